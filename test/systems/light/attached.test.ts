import { expect, test, vi } from 'vitest'
import {
  attachLight,
  computeLight,
  createWeather,
  defineModel,
  runSimulation,
  type SimulationOptions,
  setAttribute,
  setOrgan,
  startSimulation,
  tick,
  updateInstances,
} from '../../../src/index.ts'
import { project } from '../../../src/systems/light/projection/project.ts'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { createScene, level, square } from './scenes.ts'

vi.mock('../../../src/systems/light/projection/project.ts', { spy: true })

const eye = defineModel({
  process: 'seeing',
  inputs: { Ri_PAR_f: { default: 0, external: true } },
  outputs: { seen: { default: 0 } },
  run(leaf) {
    leaf.seen = leaf.Ri_PAR_f
  },
})

function litPlate(options: Partial<SimulationOptions>) {
  const scene = createScene()
  const plate = scene.add(level(0, 0, 1))
  const simulation = startSimulation(scene.world, { models: { Leaf: [eye()] }, ...options })
  attachLight(scene.world, { method: 'projection', pixel: 0.1 })
  return { ...scene, plate, simulation }
}

const days = (Ri_SW_f: number[], options = {}) =>
  createWeather(
    Ri_SW_f.map((value, day) => ({ date: `2021-06-0${day + 1}`, duration: 86_400, Ri_SW_f: value })),
    { site: { latitude: 45 }, ...options },
  )

test('each step is lit by its own weather and constants, and models read it in the next', () => {
  const { world, plate, read, simulation } = litPlate({ weather: days([100, 300, 0]), constants: { parFraction: 0.5 } })
  const steps = [1, 2, 3].map(() => {
    tick(world)
    return ['seen', 'Ri_PAR_f', 'Ra_PAR_q'].map((name) => Math.round(read(plate, name)))
  })
  expect(steps).toEqual([
    [0, 50, 0.85 * 50 * 86_400],
    [50, 150, 0.85 * 150 * 86_400],
    [150, 0, 0],
  ])
  expect(simulation.warnings).toEqual([])
})

test('a still scene is projected once for all steps, and its own sun once a step', () => {
  const { world } = litPlate({ weather: days([100, 300, 200, 250]) })
  vi.mocked(project).mockClear()
  runSimulation(world, { steps: 2 })
  expect(project).toHaveBeenCalledTimes(16)
  attachLight(world, { method: 'projection', pixel: 0.1, sun: 'own' })
  runSimulation(world)
  expect(project).toHaveBeenCalledTimes(18)
})

test('daily radiation under 45 is taken as MJ m⁻², which is said once, unless its unit is given', () => {
  const guessed = litPlate({ weather: days([20, 8.64]) })
  const told = litPlate({ weather: days([20, 8.64], { radiationUnit: 'W/m2' }) })
  for (const { world } of [guessed, told]) runSimulation(world)
  expect(guessed.read(guessed.plate, 'Ri_PAR_f')).toBeCloseTo(48, 9)
  expect(guessed.simulation.warnings.map(({ code }) => code)).toEqual(['daily-radiation'])
  expect(told.read(told.plate, 'Ri_PAR_f')).toBeCloseTo(0.48 * 8.64, 9)
  expect(told.simulation.warnings).toEqual([])
})

test('weather that does not place the sun is warned of, and weather with no radiation refused at once', () => {
  const onWarning = vi.fn()
  computeLight(createScene().world, { weather: days([100, 200], { site: {} }), onWarning })
  expect(onWarning).toHaveBeenCalledExactlyOnceWith({ code: 'no-sun', message: expect.stringMatching(/no latitude/) })
  expect(() => litPlate({ weather: { T: 20 } })).toThrow(/row 1 has no radiation/)
})

test('with no simulation, light rests while nothing changes, follows edits, and can be switched off', () => {
  const { world, add, read } = createScene()
  const [roof, plate] = [add(level(0, 0, 2), 'Roof'), add(level(0, 0, 1))]
  attachLight(world, { method: 'projection', sectors: 1 })
  const afterTick = (node = plate) => {
    tick(world)
    return Math.round(read(node, 'Ri_PAR_f'))
  }
  expect([afterTick(), afterTick()]).toEqual([0, 0])
  setAttribute(world, plate, 'Ri_PAR_f', -1)
  expect(afterTick()).toBe(-1)
  fixOrgan(world, roof, square, level(0.5, 0, 2))
  updateInstances(world)
  expect(afterTick()).toBe(24)
  setOrgan(world, roof, undefined)
  expect([afterTick(), afterTick(roof)]).toEqual([48, 0])
  attachLight(world, false)
  add(level(0, 0, 3))
  expect(afterTick()).toBe(48)
})
