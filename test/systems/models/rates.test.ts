import {
  bind,
  createWorld,
  defineModel,
  from,
  over,
  previous,
  runSimulation,
  simulate,
  startSimulation,
  tableRows,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { column, field, formula, run, structural, total } from './scenes.ts'

const ramp = formula('x', [], ({ step }) => step)
const reader = (binding, clock = { steps: 3 }) =>
  bind(
    formula('y', ['x'], (x) => x),
    { x: binding },
    { clock },
  )
const weather = { T: [10, 20, 60, 0, 0, 3], Ri_PAR_f: 100, Precipitations: 1, duration: 100 }

describe('a slower model', () => {
  it.each([
    [{}, 3, 6],
    [{ policy: 'integrate' }, 6, 15],
    [{ policy: 'aggregate' }, 2, 5],
    [{ policy: 'aggregate', reducer: 'min' }, 1, 4],
    [{ policy: 'integrate', reducer: 'durationSum' }, 600, 1500],
    [{ policy: 'aggregate', reducer: (values, seconds) => values[1] * seconds.length }, 6, 15],
    [previous({ policy: 'integrate' }), 2, 5],
  ])('reads through %o, holds its output, and leaves the source alone', (binding, first, second) => {
    const table = simulate({ models: [ramp, reader(binding)], weather })
    expect(column(table, 'y')).toEqual([0, 0, first, first, first, second])
    expect(column(table, 'x')).toEqual([1, 2, 3, 4, 5, 6])
  })

  it('fires from step 1 when its clock is in seconds', () => {
    const table = simulate({ models: [ramp, reader({ policy: 'integrate' }, { seconds: 300 })], weather })
    expect(column(table, 'y')).toEqual([1, 1, 1, 9, 9, 9])
  })

  it.each([
    ['T', 30, 1],
    ['Tmax', 60, 3],
    ['Precipitations', 3, 3],
    ['duration', 300, 300],
    ['Ri_PAR_q', 0.03, 0.03],
  ])('sees %s reduced over its window', (name, first, second) => {
    const model = formula('y', [], ({ weather }) => weather[name], { weather: [name], clock: { steps: 3 } })
    const { y } = simulate({ models: [model], weather }).values
    expect([y[2], y[5]]).toEqual([expect.closeTo(first, 12), expect.closeTo(second, 12)])
  })

  it('integrates a newborn from its birth, and forgets the dead', () => {
    const { world, leaves } = field([2])
    const edit = structural((_, __, { step, node, addOrgan, removeOrgan }) => {
      if (step === 3) addOrgan(node, { symbol: 'Leaf' })
      if (step === 2) removeOrgan(leaves[0])
    })
    const daily = bind(total(), { x: { ...over('Leaf'), policy: 'integrate' } }, { clock: { steps: 4 } })
    const { outputs } = run(world, { models: { Plant: [edit, daily], Leaf: [ramp] }, steps: 4 })
    expect(outputs.Plant.values.total[3]).toBe(1 + 2 + 3 + 4 + (3 + 4))
  })

  it('draws a warning if no model runs at every step', () => {
    const { warnings } = startSimulation(createWorld(), { models: { Leaf: [bind(ramp, {}, { clock: { steps: 2 } })] } })
    expect(warnings.map(({ code }) => code)).toEqual(['no-base-rate'])
  })
})

describe('a request', () => {
  it('has no value until its producer has run, and goes on when the run is continued', () => {
    const { world } = field([1])
    const requests = [{ name: 'held', symbol: 'Leaf', variable: 'x' }]
    run(world, { models: { Leaf: [bind(ramp, {}, { clock: { steps: 2 } })] }, requests, steps: 2 })
    const { held } = runSimulation(world, { steps: 2 }).requests
    expect(tableRows(held).map(({ value }) => value)).toEqual([undefined, 2, 2, 4])
  })
})

describe('samples', () => {
  it('come only from the nodes on which a callee was run', () => {
    const { world } = field([2])
    const chooser = defineModel({
      process: 'chooser',
      calls: { y: { symbols: ['Leaf'] } },
      run(_, __, { calls, step }) {
        if (step !== 2) calls.y.run(calls.y.nodes()[0])
      },
    })
    const request = { symbol: 'Leaf', variable: 'y' }
    const { requests } = run(world, {
      models: { Plant: [chooser()], Leaf: [formula('y', [], ({ step }) => 10 * step)] },
      steps: 3,
      requests: [
        { ...request, name: 'sum', policy: 'integrate', clock: { steps: 3 } },
        { ...request, name: 'held' },
      ],
    })
    const valuesOf = (table) => tableRows(table).map(({ value }) => value ?? null)
    expect(valuesOf(requests.sum)).toEqual([40, null])
    expect(valuesOf(requests.held)).toEqual([10, null, 10, null, 30, null])
  })

  it('stop when the node that wrote them to another scale is gone', () => {
    const { world } = field([1])
    const shed = structural((_, __, { step, node, removeOrgan }) => step === 3 && removeOrgan(node))
    const models = { Plant: [reader({ policy: 'integrate' })], Leaf: [shed, bind(ramp, { x: from('Plant') })] }
    expect(column(run(world, { models, steps: 3 }).outputs.Plant, 'y')).toEqual([0, 0, 3])
  })
})

it('allows uneven rows under a clock that is no slower than the first of them', () => {
  const models = [bind(ramp, {}, { clock: { seconds: 60 } })]
  expect(column(simulate({ models, weather: { duration: [60, 120] } }), 'x')).toEqual([1, 2])
})
