import {
  addNode,
  bind,
  defineModel,
  from,
  getAttribute,
  idOf,
  over,
  poseOf,
  previous,
  reconstruct,
  roots,
  runSimulation,
  setAttribute,
  simulate,
  startSimulation,
  stopSimulation,
  tableRows,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { column, failureOf, field, formula, run, total } from './scenes.ts'

describe.each(['generated', 'plain'])('variables, with %s loops', (loops) => {
  it('run many objects at once, each from its own values', () => {
    const models = [formula('y', ['x', 'k'], (x, k) => k * x)]
    const table = simulate({ models, status: { k: 2 }, series: { x: [1, 2] }, objects: [{}, { k: 10 }], loops })
    expect(column(table, 'node')).toEqual([1, 2, 1, 2])
    expect(column(table, 'y')).toEqual([2, 10, 4, 20])
  })

  it('hold flags and text, and lag them', () => {
    const stage = defineModel({
      process: 'stage',
      outputs: { stage: { default: 'seed' }, isRipe: { default: false } },
      run(organ, _, { step }) {
        organ.stage = `V${step}`
        organ.isRipe = !organ.isRipe
      },
    })
    const echo = defineModel({
      process: 'echo',
      inputs: { stage: { default: '' }, isRipe: { default: false } },
      outputs: { echo: { default: '' } },
      run(organ) {
        organ.echo = `${organ.stage} ${organ.isRipe}`
      },
    })
    const models = [stage(), bind(echo(), { stage: previous(), isRipe: previous() })]
    const table = simulate({ models, steps: 3, loops })
    expect(table.values.isRipe).toEqual([true, false, true])
    expect(table.values.echo).toEqual(['seed false', 'V1 true', 'V2 false'])
  })

  describe('that are lists', () => {
    const layers = defineModel({
      process: 'layers',
      outputs: { water: { default: [1, 2] } },
      run({ water }, _, { step }) {
        if (step === 1) water.set(0, water.get(0) + 10)
        else water.assign([...water, water.sum()])
      },
    })

    it('are copied for each node and for each row', () => {
      const table = simulate({ models: [layers()], objects: [{}, {}, { water: [0] }], steps: 2, loops })
      expect(table.values.water).toEqual([[11, 2], [11, 2], [10], [11, 2, 13], [11, 2, 13], [10, 10]])
    })

    it('stay out of a flat table unless they are named', () => {
      expect(tableRows(simulate({ models: [layers()], loops }))).toEqual([{ timestep: 1, node: 1 }])
      expect(tableRows(simulate({ models: [layers()], outputs: ['water'], loops }))[0].water).toEqual([11, 2])
    })

    it('can be lagged', () => {
      const models = [layers(), bind(total(), { x: previous({ as: 'water' }) })]
      expect(column(simulate({ models, steps: 3, loops }), 'total')).toEqual([3, 13, 26])
    })

    it('can be read as they were and written anew under one name', () => {
      const rotate = defineModel({
        process: 'rotate',
        inputs: { x: { list: true } },
        outputs: { x: { list: true } },
        run({ x }) {
          for (let index = 0; index < x.length; index++) x.set(index, x.get((index + 1) % x.length))
        },
      })
      const models = { Plant: [bind(rotate(), { x: previous(over('Leaf')) })], Leaf: [] }
      expect(column(run(field([3]).world, { models, steps: 2, loops }).outputs.Leaf, 'x')).toEqual([2, 3, 1, 3, 1, 2])
    })

    it('follow a chain of bindings, to read and to write', () => {
      const double = formula('x', [], () => 0, {
        outputs: { x: { list: true }, y: {} },
        run(scene) {
          scene.x.assign(Array.from(scene.x, (x) => 2 * x))
          scene.y = scene.x.sum()
        },
      })
      const models = {
        Scene: [bind(double, { x: over('Plant') })],
        Plant: [bind(total(), { x: over('Leaf') })],
        Leaf: [],
      }
      const { outputs } = run(field([1, 2]).world, { models, loops })
      expect([column(outputs.Scene, 'y'), column(outputs.Plant, 'total')]).toEqual([[12], [2, 10]])
    })

    it('can be scoped by a function', () => {
      const { world } = field([2, 1])
      const scope = (_, node) => idOf(world, node) % 2
      const models = { Plant: [bind(total(), { x: over('Leaf') }, { scope })], Leaf: [formula('y', ['x'], () => 0)] }
      // Plants are nodes 3 and 6, and the leaves with x of 1, 2 and 3 are nodes 4, 5 and 7.
      expect(column(run(world, { models, loops }).outputs.Plant, 'total')).toEqual([5, 1])
    })

    it('refuse an index that they lack', () => {
      const models = [formula('y', ['x'], (x) => x.get(2), { inputs: { x: { list: true } } })]
      expect(failureOf(() => simulate({ models, status: { x: [1, 2] }, loops })).code).toBe('bad-index')
    })

    it('sum to the same number whatever their length', () => {
      const counts = [0, 1, 3, 4, 5, 8, 11]
      const models = { Plant: [bind(total(), { x: over('Leaf') })], Leaf: [formula('y', ['x'], (x) => x)] }
      const { outputs } = run(field(counts).world, { models, loops })
      expect(column(outputs.Plant, 'total')).toEqual([0, 1, 9, 26, 55, 140, 297])
    })

    it('keep their members while a callee reads its own of the same symbol', () => {
      const { world, scene } = field([1, 2])
      const survey = formula(
        'seen',
        ['x'],
        (x, { calls }) => {
          for (const plant of calls.total.nodes()) calls.total.run(plant)
          return x.sum()
        },
        { inputs: { x: { list: true } }, calls: { total: { symbols: ['Plant'] } } },
      )
      const below = (model) => [bind(model, { x: over('Leaf') }, { scope: 'subtree' })]
      run(world, {
        models: { Scene: below(survey), Plant: below(total()), Leaf: [formula('y', ['x'], () => 0)] },
        loops,
      })
      expect(getAttribute(world, scene, 'seen')).toBe(6)
    })
  })

  it('are rounded to single precision when stored so, with arithmetic still double', () => {
    const models = [formula('y', ['x'], (x) => x / 3), formula('z', ['y'], (y) => y * 3 - 0.1)]
    const [row] = tableRows(simulate({ models, status: { x: 0.1 }, storage: 'float32', loops }))
    const y = Math.fround(Math.fround(0.1) / 3)
    expect([row.y, row.z]).toEqual([y, Math.fround(y * 3 - 0.1)])
  })

  it('are the attributes of their nodes, both ways, and stay when the run stops', () => {
    const { world, leaves } = field([1])
    const simulation = startSimulation(world, { models: { Leaf: [formula('y', ['x'], (x) => 2 * x)] }, loops })
    tick(world)
    setAttribute(world, leaves[0], 'x', 5)
    setAttribute(world, leaves[0], 'y', undefined)
    tick(world)
    stopSimulation(world)
    setAttribute(world, leaves[0], 'x', 9)
    tick(world)
    expect(getAttribute(world, leaves[0], 'y')).toBe(10)
    expect(column(simulation.outputs.Leaf, 'y')).toEqual([2, 10])
  })

  it('move the geometry that rests on them, from the step in which they are first computed', () => {
    const { world, leaves } = field([1])
    reconstruct(world, roots(world)[0])
    const lengthAt = (step) => [-Infinity, 2, 2, 5][step - 1]
    const grow = formula('Length', [], ({ step }) => lengthAt(step), { outputs: { Length: {} } })
    startSimulation(world, { models: { Leaf: [grow] }, loops })
    tick(world)
    expect(getAttribute(world, leaves[0], 'Length')).toBeUndefined()
    for (const step of [2, 3, 4]) {
      tick(world)
      const { base, tip } = poseOf(world, leaves[0])
      expect(Math.hypot(...tip.map((value, axis) => value - base[axis]))).toBeCloseTo(lengthAt(step), 12)
    }
  })

  it('are null for a species that lacks them', () => {
    const { world, plants } = field([1, 1])
    setAttribute(world, plants[1], 'species', 'pea')
    const models = [
      { symbol: 'Leaf', models: [formula('y', ['x'], (x) => x)] },
      { symbol: 'Leaf', species: 'pea', models: [formula('z', ['x'], (x) => -x)] },
    ]
    const rows = tableRows(run(world, { models, loops }).outputs.Leaf)
    expect(rows.map(({ y, z }) => [y, z])).toEqual([
      [1, undefined],
      [undefined, -2],
    ])
  })

  it('stay right when a long run outgrows its columns', () => {
    const { world, plants, leaves } = field([4000])
    const gain = formula('y', ['y', 'rate'], (y, rate) => y + rate)
    const models = { Plant: { models: [], status: { rate: 2 } }, Leaf: [bind(gain, { rate: from('Plant') })] }
    run(world, { models, outputs: {}, steps: 260, loops })
    const late = Array.from({ length: 200 }, () => addNode(world, plants[0], { symbol: 'Leaf' }))
    runSimulation(world, { steps: 5 })
    expect([leaves[0], leaves[3999], late[199]].map((leaf) => getAttribute(world, leaf, 'y'))).toEqual([530, 530, 10])
  })
})
