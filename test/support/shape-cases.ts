import { expect } from 'vitest'
import { PhytomerError } from '../../src/index.ts'

/** A flat list of coordinates or indices as a list of triples. */
export const inThrees = (flat) =>
  Array.from({ length: flat.length / 3 }, (_, at) => [...flat.slice(3 * at, 3 * at + 3)])

const BOUNDS = { gt: 'toBeGreaterThan', lt: 'toBeLessThan', le: 'toBeLessThanOrEqual' }

/** Lists must match in full, records on the keys that `expected` has, and numbers within `tolerance`. */
export function expectNear(actual, expected, tolerance = 1e-9, path = 'result') {
  if (typeof expected === 'number')
    expect(Math.abs(actual - expected), `${path}: ${actual} for ${expected}`).toBeLessThanOrEqual(tolerance)
  else if (expected === null || typeof expected !== 'object') expect(actual ?? null, path).toBe(expected)
  else {
    if ('length' in expected) expect(actual?.length, `${path}.length`).toBe(expected.length)
    for (const [key, value] of Object.entries(expected)) {
      if (key in BOUNDS) expect(actual, path)[BOUNDS[key]](value)
      else expectNear(actual[key], value, tolerance, `${path}.${key}`)
    }
  }
}

/** Runs one case of pose.json or geometry.json. */
export function checkCase(testCase, operation) {
  if (testCase.expect.error) expect(() => operation(testCase.input)).toThrow(PhytomerError)
  else expectNear(operation(testCase.input), testCase.expect, testCase.tolerance ?? 0)
}

/** The volume that a closed mesh encloses, which is negative if it faces inwards. */
export function signedVolume({ positions, triangles }) {
  const vertices = inThrees(positions)
  return inThrees(triangles).reduce((sum, corners) => {
    const [a, b, c] = corners.map((corner) => vertices[corner])
    return (
      sum +
      [0, 1, 2].reduce(
        (dot, i) => dot + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
        0,
      ) /
        6
    )
  }, 0)
}
