import { describe, expect, test } from 'vitest'
import {
  addGround,
  addNode,
  computeLight,
  createWorld,
  getNumber,
  type LightOptions,
  nodesOf,
  removeSubtree,
} from '../../../src/index.ts'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { beamAt, createScene, facing, level, randomLeaves, square, sumOf, tube } from './scenes.ts'

const method = 'voxels'

describe('voxels', () => {
  test.each([
    [1, 90],
    [1, 30],
    [3, 60],
  ])('random leaves of index %i stop a beam at %i° by the law of Beer and Lambert', (lai, elevation) => {
    const { world, plot } = randomLeaves(lai, 4)
    const { PAR } = computeLight(world, { method, beams: [beamAt(elevation)], plot, periodic: true })
    const law = 1 - Math.exp((-0.5 * lai) / Math.sin((elevation * Math.PI) / 180))
    expect(Math.abs(PAR.intercepted / (48 * 16) - law)).toBeLessThan(0.02)
  })

  test.each([true, false])('seven beams of one elevation give the sum of what each does, periodic: %s', (periodic) => {
    const { world, plot } = randomLeaves(2, 1.5)
    const leaves = nodesOf(world, 'Leaf')
    const beams = Array.from({ length: 7 }, (_, at) => ({
      direction: [Math.cos(at), Math.sin(at), 0.25],
      flux: 10 + at,
    }))
    const lit = (beams) => {
      computeLight(world, { method, beams, plot, periodic })
      return leaves.map((leaf) => getNumber(world, leaf, 'Ri_PAR_f'))
    }
    const apart = beams.map((beam) => lit([beam]))
    const errors = lit(beams).map((flux, at) => Math.abs(flux - apart.reduce((sum, each) => sum + each[at], 0)))
    expect(Math.min(...apart[0])).toBeGreaterThan(0)
    expect(Math.max(...errors)).toBeLessThan(1e-9)
  })

  test.each([0, 1])('a voxel fits the leaves of many trees that all have the id %i', (id) => {
    const { world: together, matrices } = randomLeaves(3, 2)
    const apart = createWorld()
    for (const matrix of matrices) fixOrgan(apart, addNode(apart, undefined, { symbol: 'Leaf', id }), square, matrix)
    const [expected, found] = [together, apart].map((world) => computeLight(world, { method }).PAR.absorbed)
    expect(found).toBeCloseTo(expected, 6)
  })

  test('leaves and ground share all the light of a periodic plot, and all that is scattered is accounted for', () => {
    const { world, root, plot } = randomLeaves(2, 2)
    addGround(world, root, { tiles: 4, plot })
    const options = { plot, periodic: true, scattering: true, optics: { Leaf: { transparency: 0.2 } } }
    const { NIR } = computeLight(world, { method, ...options })
    expect(Math.abs(NIR.intercepted / (52 * 4) - 1)).toBeLessThan(0.01)
    expect((NIR.absorbed + NIR.escaped) / NIR.intercepted).toBeCloseTo(1, 6)
    expect(Math.abs(NIR.absorbed / computeLight(world, options).NIR.absorbed - 1)).toBeLessThan(0.05)
  })

  test('what lies under the ground is dark, and does not shade it', () => {
    const { world, root, add, read } = createScene()
    const buried = add(level(0.5, 0.5, -1, 0.3))
    const plot = { width: 1, depth: 1 }
    const [tile] = addGround(world, root, { plot })
    computeLight(world, { method, plot, periodic: true })
    expect([read(buried, 'relative_light'), read(tile, 'relative_light')]).toEqual([0, expect.closeTo(1, 6)])
  })

  test('they write the same variables as the projection, with the same areas', () => {
    const { world, add, read } = createScene()
    const leaf = add(facing(0.6, 1, 0.1, [500_000, 4_000_000, 1]))
    const stem = add([0, 0, 2, 0, 0.05, 0, -0.05, 0, 0, 500_003, 4_000_000, 0], 'Stem', tube())
    const names = ['area', 'sky_fraction', 'Ri_PAR_0_f', 'Ra_NIR_q', 'aPPFD', 'relative_light']
    const light = (options: LightOptions) => {
      computeLight(world, options)
      return [leaf, stem].flatMap((organ) => names.map((name) => read(organ, name)))
    }
    const fast = light({ method })
    const errors = light({ pixel: 0.005 }).map((exact, at) => Math.abs(fast[at] / exact - 1))
    expect(Math.max(errors[0], errors[names.length])).toBeLessThan(1e-6)
    expect(Math.max(...errors)).toBeLessThan(0.15)
  })

  test('no bit of the result depends on the order of the organs, or on what was lit before', () => {
    const { world, matrices, leaves, read } = randomLeaves(2, 0.6)
    const other = createScene()
    const stray = other.add(level(0, 0, 3, 2), 'Roof', tube())
    computeLight(other.world, { method, scattering: true })
    removeSubtree(other.world, stray)
    const reversed = matrices.toReversed().map((matrix) => other.add(matrix))
    for (const each of [world, other.world]) computeLight(each, { method, scattering: true })
    expect(reversed.toReversed().map((leaf) => other.read(leaf, 'Ra_NIR_f'))).toEqual(
      leaves.map((leaf) => read(leaf, 'Ra_NIR_f')),
    )
  })

  test('plants that are far apart are lit in a box of bounded size, and a voxel too fine for it is refused', () => {
    const { world, add } = createScene()
    const leaves = [add(level(0, 0, 1, 0.1)), add(level(900, 900, 1, 0.1))]
    computeLight(world, { method })
    expect(sumOf(world, leaves, 'relative_light')).toBeCloseTo(2, 2)
    expect(() => computeLight(world, { method, voxel: 0.01 })).toThrow(/Give a larger voxel/)
  })
})

describe.each(['projection', 'voxels'] as const)('by %s', (method) => {
  test('a bud with no mesh reads the light where its bearer is, and casts no shade', () => {
    const { world, root, add, read, plot } = randomLeaves(2, 2)
    const buds = [0, 2].map((z) =>
      Array.from({ length: 100 }, (_, at) =>
        addNode(world, add(level(0.2 * (at % 10), 0.2 * Math.floor(at / 10), z, 0), 'Twig'), {
          symbol: 'Bud',
          link: '+',
        }),
      ),
    )
    const unplaced = addNode(world, root, { symbol: 'Bud', scale: 2 })
    const options = { method, plot, periodic: true, beams: [beamAt(90)], voxel: 0.125 }
    const { PAR } = computeLight(world, { ...options, sensors: ['Bud'] })
    expect(sumOf(world, buds[0], 'relative_light') / 100).toBeCloseTo(Math.exp(-1), 1)
    expect(sumOf(world, buds[1], 'relative_light') / 100).toBeCloseTo(1, 6)
    expect([read(buds[1][0], 'area'), read(buds[1][0], 'Ra_PAR_q'), read(unplaced, 'relative_light')]).toEqual([
      0, 0, 0,
    ])
    expect(computeLight(world, options).PAR.intercepted).toBeCloseTo(PAR.intercepted, 5)
  })

  test('an organ that is not finite is named, and nothing is written', () => {
    const { world, add, read } = createScene()
    const [sound, broken] = [add(level(0, 0, 1, 0.1)), add(level(Number.NaN, 0, 1))]
    expect(() => computeLight(world, { method })).toThrow(/Leaf 3 has a size or a position that is not finite/)
    expect(read(sound, 'area')).toBeUndefined()
    fixOrgan(world, broken, square, level(5, 0, 1, 0.1))
    computeLight(world, { method })
    expect(read(broken, 'area')).toBeCloseTo(0.01, 9)
  })

  test('a world with no organ intercepts nothing', () => {
    expect(computeLight(createScene().world, { method }).PAR).toEqual({
      incident: 48,
      intercepted: 0,
      absorbed: 0,
      escaped: 0,
    })
  })
})
