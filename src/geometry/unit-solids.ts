import { checkCounts, checkNumbers } from '../math/arguments.ts'
import { type Generator, type GeneratorOptions, generate } from './generate.ts'
import { revolve } from './lathe.ts'
import type { ReferenceMesh } from './reference-mesh.ts'
import type { Surface } from './rings.ts'

/** The shape and the fineness of a `cylinderMesh`. */
export interface CylinderOptions extends GeneratorOptions {
  /** Default: 8. */
  sides?: number
  /** Segments from base to tip; a stem that bends needs several. Default: 1. */
  rows?: number
  /** Closes both ends. Default: false. */
  caps?: boolean
  /** The tip's diameter over the base's. Default: 1. */
  tipScale?: number
}

/** The fineness of an `ellipsoidMesh`. */
export interface EllipsoidOptions extends GeneratorOptions {
  /** Default: 8. */
  sides?: number
  /** Segments from pole to pole. Default: 6. */
  rows?: number
}

const CYLINDER: Generator = {
  caller: 'cylinderMesh',
  name: 'Cylinder',
  options: ['sides', 'rows', 'caps', 'tipScale'],
  tapers: true,
  isUnit: true,
}
const ELLIPSOID: Generator = { caller: 'ellipsoidMesh', name: 'Ellipsoid', options: ['sides', 'rows'], isUnit: true }

/** A stem of diameter 1, from the origin to x = 1. */
export function cylinderMesh(options: CylinderOptions = {}): ReferenceMesh {
  return generate(CYLINDER, [], options, () => {
    const { sides = 8, rows = 1, caps = false, tipScale = 1 } = options
    checkCounts('cylinderMesh', { sides }, 3)
    checkCounts('cylinderMesh', { rows }, 1)
    checkNumbers('cylinderMesh', { tipScale }, 0)
    const profile = Array.from({ length: rows + 1 }, (_, row) => [row / rows, (1 + ((tipScale - 1) * row) / rows) / 2])
    const wall = revolve(profile, sides, 'x', false)
    if (!caps) return wall
    // The caps have rims of their own, so that the wall's normals stay square to the axis.
    const ends = revolve([profile[0], profile[rows]], sides, 'x', true)
    const discs = ends.triangles.slice(6 * sides).map((vertex) => vertex + wall.positions.length / 3)
    return { positions: wall.positions.concat(ends.positions), triangles: wall.triangles.concat(discs) }
  })
}

/** A fruit, bud or grain of diameter 1, with its poles at the origin and at x = 1. */
export function ellipsoidMesh(options: EllipsoidOptions = {}): ReferenceMesh {
  return generate(ELLIPSOID, [], options, (): Surface => {
    const { sides = 8, rows = 6 } = options
    checkCounts('ellipsoidMesh', { sides }, 3)
    checkCounts('ellipsoidMesh', { rows }, 2)
    const profile = Array.from({ length: rows - 1 }, (_, ring) => {
      const angle = (Math.PI * (ring + 1)) / rows
      return [(1 - Math.cos(angle)) / 2, Math.sin(angle) / 2]
    })
    // The centres of the two caps are drawn out into the poles.
    const surface = revolve(profile, sides, 'x', true)
    surface.positions.splice(-6, 6, 0, 0, 0, 1, 0, 0)
    return surface
  })
}
