import { describe, expect, it } from 'vitest'
import {
  areMeshesEqual,
  createMaterial,
  createReferenceMesh,
  cylinderMesh,
  definePrototype,
  ellipsoidMesh,
  extrudeMesh,
  laminaMesh,
  latheMesh,
  leafMesh,
  mapMesh,
  meshArea,
  PhytomerError,
  pointMaps,
  sections,
  tubeMesh,
} from '../../src/index.ts'
import { expectNear, inThrees, signedVolume } from '../support/shape-cases.ts'

const straight = [
  [0, 0, 0],
  [1, 0, 0],
]

describe('a unit cylinder', () => {
  it('is a regular prism of diameter 1 that faces outwards', () => {
    const prism = cylinderMesh({ sides: 6, rows: 3, caps: true })
    const hexagon = (3 * Math.sqrt(3)) / 8
    expectNear([signedVolume(prism), meshArea(prism)], [hexagon, 3 + 2 * hexagon])
    expect(prism.tapers).toBe(true)
  })

  it('keeps the normals of its wall square to its axis when it has caps', () => {
    const alongAxis = inThrees(cylinderMesh({ sides: 4, caps: true }).normals).map(([x]) => Math.abs(x))
    expectNear(alongAxis, [...new Array(8).fill(0), ...new Array(10).fill(1)])
  })

  it('narrows to a pyramid', () => {
    expectNear(signedVolume(cylinderMesh({ sides: 4, caps: true, tipScale: 0 })), 0.5 / 3)
  })
})

describe('a unit ellipsoid', () => {
  it('tends to the sphere of diameter 1', () => {
    const sphere = ellipsoidMesh({ sides: 96, rows: 48 })
    expectNear([signedVolume(sphere), meshArea(sphere)], [Math.PI / 6, Math.PI], 0.005)
    expectNear(sphere.bounds, { min: [0, -0.5, -0.5], max: [1, 0.5, 0.5] })
  })
})

describe('a unit leaf', () => {
  it.each(['elliptic', 'ovate', 'obovate', 'lanceolate', 'linear'])(
    'fills the unit square and faces up when %s',
    (outline) => {
      const leaf = leafMesh({ outline, columns: 2 })
      expectNear(leaf.bounds, { min: [0, -0.5, 0], max: [1, 0.5, 0] })
      for (const normal of inThrees(leaf.normals)) expectNear(normal, [0, 0, 1])
    },
  )

  it('takes its outline from widths or from a function', () => {
    expectNear(meshArea(leafMesh({ outline: [3, 3] })), 1)
    expectNear(meshArea(leafMesh({ outline: (u) => 1 - u })), 0.5)
    expect(leafMesh({ outline: (u) => Math.sin(Math.PI * u), rows: 2 }).triangles).toHaveLength(12)
  })

  it('keeps its area as it folds', () => {
    const folded = leafMesh({ outline: [1, 1], fold: 30 })
    expectNear([meshArea(folded), folded.bounds.max[2]], [1, 0.25])
  })

  it('twists and ripples about a midrib that stays straight', () => {
    const twisted = inThrees(leafMesh({ outline: [1, 1], twist: 90 }).positions)
    expectNear(twisted.at(-1), [1, 0, 0.5])
    const rippled = inThrees(leafMesh({ outline: [1, 1], rows: 4, wave: 0.1 }).positions)
    expectNear(
      [rippled[4], rippled[5]],
      [
        [0.25, 0, 0],
        [0.25, 0.5, 0.1],
      ],
    )
  })
})

describe('a reference mesh', () => {
  const triangle = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], triangles: [0, 1, 2] }

  it('replaces normals that are not numbers', () => {
    expectNear(
      createReferenceMesh(triangle, { normals: new Array(9).fill(Number.NaN) }).normals,
      [0, 0, 1, 0, 0, 1, 0, 0, 1],
    )
  })

  it('equals another only if vertices, name and material all do', () => {
    const mesh = createReferenceMesh(triangle)
    const others = [{}, { name: 'Other' }, { material: createMaterial({ shininess: 2 }) }].map((options) =>
      createReferenceMesh(triangle, options),
    )
    others.push(mapMesh(mesh, ([x, y, z]) => [2 * x, y, z]))
    expect(others.map((other) => areMeshesEqual(mesh, other))).toEqual([true, false, false, false])
  })
})

describe('a cache', () => {
  it('gives the same mesh for equal arguments, and another for any difference', () => {
    const cache = new Map()
    const green = () => createMaterial({ diffuse: [0, 1, 0, 1] })
    const first = tubeMesh(straight, { cache, sides: 5, material: green() })
    expect(tubeMesh(structuredClone(straight), { material: green(), sides: 5, cache })).toBe(first)
    expect(tubeMesh(straight, { cache, sides: 5 })).not.toBe(first)
    expect(tubeMesh(straight, { cache, sides: 5, material: green(), name: 'Other' })).not.toBe(first)
    expect(leafMesh({ cache, outline: (u) => u })).not.toBe(leafMesh({ cache, outline: (u) => 1 - u }))
  })
})

describe('a point map of your own', () => {
  it('gives a mesh with new normals and the same name and material', () => {
    const leaf = leafMesh({ name: 'Blade' })
    const upright = mapMesh(leaf, ([x, y, z]) => [x, -z, y])
    expectNear(upright.normals.slice(0, 3), [0, -1, 0])
    expect([upright.name, upright.material]).toEqual(['Blade', leaf.material])
  })
})

describe('bad input', () => {
  it.each([
    [() => tubeMesh(straight, { n_sides: 5 }), /tubeMesh has no option "n_sides"/],
    [
      () =>
        tubeMesh([
          [1, 1, 1],
          [1, 1, 1],
        ]),
      /no length/,
    ],
    [
      () =>
        tubeMesh([
          [0, 0, 0],
          [1, Number.NaN, 0],
        ]),
      /path\[1\] cannot be \[1, NaN, 0\]/,
    ],
    [() => tubeMesh(straight, { radii: [1, Infinity] }), /radii cannot be/],
    [() => tubeMesh(straight, { normals: [...straight, [0, 0, 1]] }), /one for each point/],
    [() => extrudeMesh(sections.leaflet(), straight, { caps: true }), /closed section/],
    [() => latheMesh(straight, { axis: 'w' }), /axis cannot be "w"/],
    [() => latheMesh(straight, { smoothing: 'spline' }), /rows cannot be undefined/],
    [
      () =>
        latheMesh([
          [0, 1],
          [0, 1],
        ]),
      /no length/,
    ],
    [() => cylinderMesh({ sides: 2.5 }), /whole number/],
    [() => cylinderMesh({ sides: 100_000, rows: 100_000 }), /vertices/],
    [() => leafMesh({ outline: 'round' }), /Use one of elliptic/],
    [() => leafMesh({ rows: 1 }), /enough rows/],
    [() => leafMesh({ material: [0, 1, 0] }), /createMaterial/],
    [() => laminaMesh({ widthPower: -1 }), /widthPower cannot be -1/],
    [() => mapMesh(leafMesh(), ([x, y, z]) => [x, y / x, z]), /sent \[0, 0, 0\] of mesh "Leaf"/],
    [() => pointMaps.wave({ amplitude: '1' }), /amplitude cannot be "1"/],
    [() => pointMaps.chain(), /one or more/],
    [() => createMaterial({ diffuse: [1, 0, 0] }), /4 finite numbers/],
    [() => createReferenceMesh({ vertices: [] }), /needs positions/],
    [() => definePrototype({}), /mesh or a tube/],
    [() => definePrototype({ mesh: leafMesh(), aliases: { bend: 'Bend' } }), /list of attribute names/],
  ])('is refused with a message like $1', (call, message) => {
    expect(call).toThrow(PhytomerError)
    expect(call).toThrow(message)
  })
})
