import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  addInternode,
  addLeaf,
  addNode,
  addPhytomer,
  areaOf,
  boundsOf,
  childrenOf,
  createWorld,
  cylinderMesh,
  definePrototype,
  descendants,
  ellipsoidMesh,
  getAttribute,
  growOrgan,
  idOf,
  leafMesh,
  maps,
  mergeIntoComplexes,
  mergeMeshes,
  meshArea,
  meshBounds,
  organArea,
  organMesh,
  placeObject,
  pointMaps,
  reconstruct,
  referenceMeshesOf,
  setAttribute,
  setOrgan,
  transformOrgan,
} from '../../../src/index.ts'
import { expectNear } from '../../support/shape-cases.ts'

const square = leafMesh({ outline: [1, 1], rows: 12 })
const stem = cylinderMesh({ sides: 4 })

/** An upright stem of 1 m internodes, each with a leaf of 0.5 m by 0.1 m. */
function shoot(phytomers, options = {}, world = createWorld()) {
  const plant = addNode(world, undefined, { symbol: 'Plant', scale: 1 })
  const leaves = []
  const internodes = []
  for (let rank = 0; rank < phytomers; rank++) {
    const { internode, leaf } = addPhytomer(world, internodes.at(-1) ?? plant, {
      scale: 2,
      internode: { length: 1, width: 0.1, link: rank === 0 ? '/' : '<' },
      leaf: { length: 0.5, width: 0.1, yInsertionAngle: 60, xInsertionAngle: 137.5 * rank },
    })
    internodes.push(internode)
    leaves.push(leaf)
  }
  reconstruct(world, plant, { meshes: { Internode: stem, Leaf: square }, ...options })
  return { world, plant, internodes, leaves }
}

describe('bounds and areas', () => {
  it('follow growth with no call to rebuild', () => {
    const { world, plant, internodes, leaves } = shoot(3)
    expectNear(areaOf(world, plant, { symbol: 'Leaf' }), 0.15)
    growOrgan(world, leaves[0], { length: 0.5, width: 0.1 })
    growOrgan(world, internodes[1], { length: 2 })
    expectNear([organArea(world, leaves[0]), areaOf(world, plant, { symbol: 'Leaf' })], [0.2, 0.3])
    expectNear(boundsOf(world, plant, { symbol: 'Internode' }), { min: [-0.05, -0.05, 0], max: [0.05, 0.05, 5] })
  })

  it('are absent and zero without geometry', () => {
    const { world, plant } = shoot(1)
    expect([boundsOf(world, plant, { depth: 1 }), organMesh(world, plant), organArea(world, plant)]).toEqual([
      undefined,
      undefined,
      0,
    ])
  })

  it('equal those of the merged triangles, under any shear and taper', () => {
    const real = fc.integer({ min: -20, max: 20 }).map((value) => value / 10)
    const triple = (item) => fc.tuple(item, item, item)
    const organ = fc.record({
      mesh: fc.constantFrom(stem, square, ellipsoidMesh(), leafMesh({ fold: 20, twist: 40, tapers: true })),
      rows: triple(triple(real)),
      shift: triple(real),
      taper: fc.oneof(
        fc.tuple(real, real),
        real.map((factor) => [factor, factor]),
      ),
    })
    fc.assert(
      fc.property(fc.array(organ, { minLength: 1, maxLength: 20, size: 'max' }), (organs) => {
        const world = createWorld()
        const root = addNode(world, undefined, { symbol: 'Plant' })
        for (const { mesh, rows, shift, taper } of organs) {
          setOrgan(world, addLeaf(world, root), mesh, { transformation: maps.affine(rows, shift), taper })
        }
        const merged = mergeMeshes(world, root)
        expectNear([areaOf(world, root), boundsOf(world, root)], [meshArea(merged), meshBounds(merged)])
      }),
    )
  })

  it('measure a bent leaf as it is drawn', () => {
    const straight = shoot(8)
    const { world, plant } = shoot(8, { bending: { Leaf: { modulus: 2000 } }, unit: 'm' })
    const merged = mergeMeshes(world, plant)
    expectNear([areaOf(world, plant), boundsOf(world, plant)], [meshArea(merged), meshBounds(merged)])
    expect(boundsOf(world, plant).max[2]).toBeLessThan(boundsOf(straight.world, straight.plant).max[2] - 0.05)
  })
})

describe('a prototype', () => {
  const twisted = () =>
    definePrototype({
      mesh: square,
      parameters: { twist: 0 },
      aliases: { twist: ['Twist'] },
      intrinsic: ({ twist }) => pointMaps.twistRoll({ twist }),
    })

  it('shares one mesh between organs with equal parameters, whatever their size', () => {
    const { world, plant, leaves } = shoot(6, { meshes: { Leaf: twisted() } })
    growOrgan(world, leaves[0], { length: 1 })
    expect(referenceMeshesOf(world, plant)).toHaveLength(1)
    setAttribute(world, leaves[1], 'Twist', 90)
    setAttribute(world, leaves[2], 'GeometryPrototypeOverrides', { twist: 90 })
    const [flat, turned] = referenceMeshesOf(world, plant)
    expect(referenceMeshesOf(world, plant)).toHaveLength(2)
    expectNear([flat.bounds.max[2], turned.bounds.max[2]], [0, 0.5])
  })

  it('keeps sharing the meshes in use while a parameter runs through many values', () => {
    const { world, plant, leaves } = shoot(3, { meshes: { Leaf: twisted() } })
    for (let step = 600; step >= 0; step--) {
      setAttribute(world, leaves[0], 'Twist', step)
      expect(referenceMeshesOf(world, plant)).toHaveLength(step === 0 ? 1 : 2)
    }
  })

  it('rebuilds a tube when its organ grows, from no size at all', () => {
    const tube = definePrototype({
      tube: () => ({
        path: [
          [0, 0, 0],
          [1, 0, 0],
        ],
        sides: 4,
      }),
    })
    const { world, internodes } = shoot(1, { meshes: { Internode: tube } })
    growOrgan(world, internodes[0], { length: -1 })
    expectNear(organArea(world, internodes[0]), 0, 1e-8)
    growOrgan(world, internodes[0], { length: 3, width: 0.1 })
    expectNear(organArea(world, internodes[0]), 3 * 4 * 0.1 * Math.SQRT2)
  })

  it('sees the node when it asks to', () => {
    const perNode = definePrototype({ mesh: (_, node) => leafMesh({ name: `Leaf of ${node}` }), perNode: true })
    const { world, plant, leaves } = shoot(2, { meshes: { Leaf: perNode } })
    expect(referenceMeshesOf(world, plant).map(({ name }) => name)).toEqual(leaves.map((leaf) => `Leaf of ${leaf}`))
  })

  it('names the organ whose parameter it cannot use', () => {
    const { world, plant, leaves } = shoot(1, { meshes: { Leaf: twisted() } })
    setAttribute(world, leaves[0], 'Twist', Number.NaN)
    expect(() => areaOf(world, plant)).toThrow(/Leaf 3: .*twist cannot be NaN/)
    setAttribute(world, leaves[0], 'Twist', 0)
    expectNear(areaOf(world, plant), 0.05)
  })
})

describe('an organ changed by hand', () => {
  it.each([
    ['an affine map', maps.place({ scale: [1, 2, 3], rotate: [1, 2, 3], translate: [4, 5, 6] })],
    ['a function', ([x, y, z]) => [x, y + z * z, z]],
  ])('moves every vertex of a bent leaf by %s, and stays so', (_, map) => {
    const { world, plant, internodes, leaves } = shoot(2, { bending: { Leaf: { modulus: 2000 } }, unit: 'm' })
    const { positions } = organMesh(world, leaves[1])
    const expected = Array.from({ length: positions.length / 3 }, (_, at) =>
      map([...positions.subarray(3 * at, 3 * at + 3)]),
    ).flat()
    transformOrgan(world, leaves[1], map)
    transformOrgan(world, plant, map)
    growOrgan(world, internodes[0], { length: 1 })
    addLeaf(world, internodes[1], { length: 0.1, width: 0.1 })
    expectNear(organMesh(world, leaves[1]).positions, expected)
  })

  it('is left as it was by a map that fails', () => {
    const { world, leaves } = shoot(1)
    const before = organMesh(world, leaves[0])
    expect(() => transformOrgan(world, leaves[0], () => [0, 0, Number.NaN])).toThrow(/three finite numbers/)
    expect(organMesh(world, leaves[0])).toEqual(before)
  })

  it('loses its mesh without moving what it bears', () => {
    const { world, internodes } = shoot(3)
    const above = mergeMeshes(world, internodes[1])
    setOrgan(world, internodes[0], undefined)
    setAttribute(world, internodes[0], 'GeometryPrototype', 'Leaf')
    expect(organMesh(world, internodes[0])).toBeUndefined()
    expectNear(mergeMeshes(world, internodes[1]).positions, [...above.positions])
  })
})

describe('merging into complexes', () => {
  it.each(['nodes', 'geometry'])('keeps the picture of a reconstructed plant when it removes %s', (remove) => {
    const { world, plant } = shoot(4, { bending: { Leaf: { modulus: 2000 } }, unit: 'm' })
    const before = [areaOf(world, plant), boundsOf(world, plant), boundsOf(world, plant, { symbol: 'Leaf' })]
    mergeIntoComplexes(world, plant, { from: 'Internode', into: 'Plant', remove })
    expectNear([areaOf(world, plant), boundsOf(world, plant), boundsOf(world, plant, { symbol: 'Leaf' })], before)
    expect(referenceMeshesOf(world, plant).map(({ name }) => name)).toEqual(['Plant1', 'Leaf'])
  })
})

describe('placing an object', () => {
  it('moves a growing plant, from any of its organs, and numbers it after the scene', () => {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene', id: 40 })
    const { plant, internodes, leaves } = shoot(1, {}, world)
    expect(placeObject(world, leaves[0], { scene, position: [5, 0, 0], scale: 2 })).toBe(plant)
    placeObject(world, plant, { position: [0, 3, 0] })
    growOrgan(world, internodes[0], { length: 1 })
    expectNear(boundsOf(world, scene, { symbol: 'Internode' }), { min: [-0.1, 2.9, 0], max: [0.1, 3.1, 4] })
    expect(descendants(world, scene).map((node) => idOf(world, node))).toEqual([41, 42, 43])
    expect(getAttribute(world, plant, 'pos')).toEqual([0, 3, 0])
  })

  it('takes an object out of one scene and into another', () => {
    const world = createWorld()
    const [first, second] = [1, 10].map((id) => addNode(world, undefined, { symbol: 'Scene', id }))
    const rock = addNode(world, first, { symbol: 'Rock', scale: 1 })
    setOrgan(world, rock, square)
    placeObject(world, rock, { position: [1, 0, 0] })
    placeObject(world, rock, { scene: second, rotation: Math.PI })
    expect([childrenOf(world, first), childrenOf(world, second), idOf(world, rock)]).toEqual([[], [rock], 11])
    expectNear(boundsOf(world, second), { min: [0, -0.5, 0], max: [1, 0.5, 0] })
  })

  it('refuses a scene, or a bad value, and changes nothing', () => {
    const { world, plant } = shoot(1)
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    expect(() => placeObject(world, scene)).toThrow(/is a scene/)
    expect(() => placeObject(world, plant, { scene, rotation: Number.NaN })).toThrow(/rotation cannot be NaN/)
    expect([childrenOf(world, scene), getAttribute(world, plant, 'pos')]).toEqual([[], undefined])
  })
})

describe('the growth calls', () => {
  it('add nothing when an option is unknown or not a number', () => {
    const { world, leaves } = shoot(1)
    expect(() => addInternode(world, leaves[0], { lenght: 1 })).toThrow(/no option "lenght"/)
    expect(() => addPhytomer(world, leaves[0], { leaf: { width: Number.NaN } })).toThrow(/width cannot be NaN/)
    expect(childrenOf(world, leaves[0])).toEqual([])
  })
})
