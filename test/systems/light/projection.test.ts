import { describe, expect, test } from 'vitest'
import { addGround, computeLight, type LightOptions, removeSubtree } from '../../../src/index.ts'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { beamAt, createScene, facing, level, randomLeaves, square } from './scenes.ts'

const unitTile = { periodic: true, plot: { width: 1, depth: 1 }, pixel: 0.05 }
const sunny = { date: '2021-05-01T09:00', duration: 3600, Ri_SW_f: 700 }

function twoPlates(options: LightOptions) {
  const scene = createScene()
  const [upper, lower] = [scene.add(level(0.5, 0.5, 2), 'Roof'), scene.add(level(0.5, 0.5, 1))]
  computeLight(scene.world, { ...unitTile, ...options })
  return (name: string) => [scene.read(upper, name), scene.read(lower, name)]
}

const near = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits))

describe('closed forms', () => {
  test('an open level plate gets all the flux of any sky, and absorbs what it does not scatter', () => {
    const { world, add, read } = createScene()
    const plate = add(level(500_000, 4_000_000, 3, 0.5))
    computeLight(world, { weather: sunny, latitude: 50, sun: 'own' })
    const names = ['sky_fraction', 'relative_light', 'Ri_PAR_0_f', 'Ra_NIR_f', 'Ra_PAR_q', 'Ra_SW_f', 'aPPFD']
    const expected = [1, 1, 336, 72.8, 285.6 * 0.25 * 3600, 358.4, 285.6 * 4.57]
    expect(names.map((name, at) => read(plate, name) / expected[at])).toEqual(near(Array(7).fill(1), 7))
  })

  test('a tilted plate gets each beam by the cosine law, on either face', () => {
    const { world, add, read } = createScene()
    const matrix = facing(0.3, 4, 0.4, [0, 0, 1])
    const plate = add(matrix)
    const beams = [beamAt(20), beamAt(85, 50)]
    computeLight(world, { beams })
    const expected = beams.reduce(
      (sum, { direction: [x, y, z], flux }) =>
        sum + (flux * Math.abs(matrix[6] * x + matrix[7] * y + matrix[8] * z)) / z,
      0,
    )
    expect(read(plate, 'Ri_PAR_0_f')).toBeCloseTo(0.48 * expected, 9)
  })

  test('of two plates that fill a plot, the lower gets only what goes through the upper', () => {
    expect(twoPlates({})('Ri_PAR_0_f')).toEqual(near([48, 0]))
    expect(twoPlates({ optics: { Roof: { transparency: 0.25 } } })('Ri_PAR_0_f')).toEqual(near([36, 12]))
  })

  test('they pass scattered light to and fro as a geometric series', () => {
    const optics = { Roof: { NIR: 0.9 }, Leaf: { NIR: 0.6 } }
    const upper = 52 / (1 - (0.9 * 0.6) / 4)
    expect(twoPlates({ scattering: true, scatteringTolerance: 1e-13, optics })('Ri_NIR_f')).toEqual(
      near([upper, 0.45 * upper]),
    )
  })

  test('a square shades the one below by the overlap of their shadows, across many bands of pixels', () => {
    const { world, add, read } = createScene()
    add(level(0, 0, 1.5))
    const lower = add(level(0, 0, 1))
    computeLight(world, {
      beams: [{ direction: [0.4, -1, 1], flux: 100 }],
      pixel: 0.001,
      variables: ['relative_light'],
    })
    expect(read(lower, 'relative_light')).toBeCloseTo(1 - 0.8 * 0.5, 6)
  })

  test('crossing plates each shade the lower half of the other', () => {
    const { world, add, read } = createScene()
    const plates = [0, Math.PI].map((azimuth) => add(facing(0.8, azimuth, 1, [0, 0, 1])))
    computeLight(world, { sectors: 1 })
    expect(plates.map((plate) => read(plate, 'sky_fraction'))).toEqual(near([0.4, 0.4]))
  })

  test.each([
    [1, 90],
    [1, 60],
    [1, 30],
    [3, 90],
    [3, 60],
    [3, 30],
  ])('random leaves of index %i stop a beam at %i° by the law of Beer and Lambert', (lai, elevation) => {
    const { world, plot } = randomLeaves(lai, 4)
    const { PAR } = computeLight(world, { beams: [beamAt(elevation)], plot, periodic: true, variables: [] })
    const law = 1 - Math.exp((-0.5 * lai) / Math.sin((elevation * Math.PI) / 180))
    expect(Math.abs(PAR.intercepted / (48 * 16) - law)).toBeLessThan(0.01)
  })

  test.each([
    [6, 0.5571],
    [16, 0.5334],
    [46, 0.5306],
  ])('random leaves of index 1 stop the share of an overcast sky of %i sectors that the law gives', (sectors, law) => {
    const { world, plot } = randomLeaves(1, 4)
    const { PAR } = computeLight(world, { sectors, plot, periodic: true, variables: [] })
    expect(Math.abs(PAR.intercepted / (48 * 16) - law)).toBeLessThan(0.01)
  })
})

describe('a periodic plot', () => {
  test('with ground keeps every ray, and accounts for all that is scattered', () => {
    const { world, root, plot } = randomLeaves(2, 1)
    addGround(world, root, { tiles: 9, plot })
    const options = { plot, periodic: true, scattering: true, optics: { Leaf: { transparency: 0.3 } } }
    const { NIR } = computeLight(world, { ...options, areaCorrection: false })
    expect([NIR.intercepted, NIR.absorbed + NIR.escaped]).toEqual(near([52, 52]))
    expect(Math.abs(computeLight(world, options).NIR.intercepted / 52 - 1)).toBeLessThan(0.001)
  })

  test('gives each organ the same when shifted by whole pixels, or tiled two by two', () => {
    const light = (scene: ReturnType<typeof randomLeaves>, width: number) => {
      computeLight(scene.world, { plot: { width, depth: width }, periodic: true, sectors: 6 })
      return scene.leaves.map((leaf) => scene.read(leaf, 'Ri_PAR_f'))
    }
    const expected = near(light(randomLeaves(1, 1), 1), 7)
    expect(light(randomLeaves(1, 1, 0.05, [-3.17, 0.45, 0]), 1)).toEqual(expected)
    const tiled = randomLeaves(1, 1)
    for (const [x, y] of [
      [1, 0],
      [0, 1],
      [1, 1],
    ]) {
      for (const matrix of tiled.matrices) tiled.add([...matrix.slice(0, 9), matrix[9] + x, matrix[10] + y, matrix[11]])
    }
    expect(light(tiled, 2)).toEqual(expected)
  })
})

test('kept projections are dropped when an organ moves or goes, or a setting changes', () => {
  const { world, add, read } = createScene()
  const [roof, leaf] = [add(level(0, 0, 2), 'Roof'), add(level(0, 0, 1))]
  const lit = (options: LightOptions = {}) => {
    computeLight(world, { sectors: 1, ...options })
    return read(leaf, 'sky_fraction')
  }
  expect(lit()).toBe(0)
  expect(lit({ optics: { Roof: { transparency: 0.2 } } })).toBeCloseTo(0.2, 9)
  fixOrgan(world, roof, square, level(0.5, 0, 2))
  expect(lit()).toBeCloseTo(0.5, 9)
  fixOrgan(world, roof, square, level(5, 0, 2))
  expect([lit(), lit(unitTile)]).toEqual(near([1, 0]))
  removeSubtree(world, roof)
  expect(lit(unitTile)).toBeCloseTo(1, 9)
})

test('a scene in the wrong unit is refused, with advice', () => {
  const { world, add } = createScene()
  add(level(0, 0, 0, 3000))
  expect(() => computeLight(world)).toThrow(/in metres, give a larger pixel/)
})
