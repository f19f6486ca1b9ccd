import { describe, expect, it } from 'vitest'
import { runSimulationCase } from '../../scripts/cases/simulation.ts'
import { readCases } from '../support/cases.ts'
import { hasRealFiles, realFile } from '../support/real-files.ts'

const cases = readCases('simulation')
const dataFolder = realFile('')

describe.each(['generated', 'plain'])('the simulation cases, with %s loops', (loops) => {
  for (const testCase of cases) {
    it.skipIf(testCase.setup.weather?.file && !hasRealFiles)(testCase.name, () => {
      expect(() => runSimulationCase(testCase, { dataFolder, loops })).not.toThrow()
    })
  }
})

describe('the runner of simulation cases', () => {
  const model = { model: 'Process1Model', params: { a: 1 } }
  const setup = { kind: 'run', mapping: [{ symbol: 'Object', status: { var1: 2, var2: 3 }, models: [model] }] }
  const good = { setup, expect: { tables: { Object: { var3: [7] } } }, tolerance: { abs: 0.1, rel: 0 } }
  const withModel = (more) => ({ ...setup, mapping: [{ ...setup.mapping[0], models: [{ ...model, ...more }] }] })
  const run = (changes) => () => runSimulationCase({ ...good, ...changes }, { dataFolder })

  it('passes a value within the tolerance', () => {
    expect(run({ expect: { tables: { Object: { var3: [7.05] } } } })).not.toThrow()
  })

  it.each([
    ['a wrong value', { tables: { Object: { var3: [7.2] } } }, /is 7, expected 7.2/],
    ['an infinity that is not there', { tables: { Object: { var3: ['-Infinity'] } } }, /expected -Infinity/],
    ['a column of another length', { tables: { Object: { var3: [7, 7] } } }, /has 1 values/],
    ['an absent column', { tables: { Object: { var9: [null] } } }, /var9 is undefined/],
    ['an absent row', { at: [{ symbol: 'Object', node: 2, timestep: 1, values: { var3: 7 } }] }, /undefined/],
    ['a wrong count', { nodeCount: 2 }, /nodeCount is 1/],
    ['a wrong set', { toInitialise: { Object: ['var1'] } }, /expected Object: var1/],
    ['an error that does not come', { error: { code: 'cycle' } }, /there was none/],
    ['an empty expectation', {}, /expects nothing/],
  ])('fails on %s', (_, expected, message) => {
    expect(run({ expect: expected })).toThrow(message)
  })

  it.each([
    { surprise: 1 },
    { setup: { ...setup, surprise: 1 } },
    { setup: { ...setup, kind: 'surprise' } },
    { setup: withModel({ surprise: 1 }) },
    { setup: withModel({ model: 'surprise' }) },
    { setup: withModel({ params: { a: 1, surprise: 1 } }) },
    { setup: withModel({ clock: { surprise: 1 } }), expect: { error: { code: 'bad-clock' } } },
    { expect: { ...good.expect, surprise: 1 } },
  ])('fails on a key or name that it does not know (%#)', (changes) => {
    expect(run(changes)).toThrow(/surprise/)
  })
})

describe('what the format allows beyond the bundled cases', () => {
  const graph = [
    { id: 1, parent: null, link: null, symbol: 'Plant', scale: 1 },
    { id: 2, parent: 1, link: '/', symbol: 'Leaf', scale: 2, status: { z: 3 }, attributes: { list: [1] } },
    { id: 3, parent: 1, link: '/', symbol: 'Leaf', scale: 2, status: { z: 4 } },
  ]
  const sum = (input, more) => ({ model: 'Sum', process: 'sum', params: { input, output: 'y' }, ...more })
  const ramp = { model: 'Ramp', process: 'ramp', params: { output: 'x' }, map: [{ variable: 'x', as: 'k' }] }
  const call = { process: 'ramp', symbols: ['Leaf'], variable: 'x', output: 'y' }
  const total = (y) => ({ tables: { Plant: { y } } })

  it.each([
    [
      'a variable that only single nodes are given',
      { models: [sum('z', { scope: 'global', map: [{ variable: 'z', many: ['Leaf'] }] })] },
      {},
      { tables: { Plant: { y: [7] }, Leaf: { z: [3, 4] } } },
    ],
    ['a series of lists', { models: [sum('x')], series: { x: [[1, 2], [3]] } }, {}, total([3, 3])],
    [
      'a sum of a mapped variable',
      { models: [{ model: 'CallAndSum', process: 'call', params: call }] },
      { models: [ramp] },
      total([2]),
    ],
    ['a clock in months', { models: [{ ...ramp, clock: { months: 1 } }] }, {}, { error: { code: 'bad-clock' } }],
    [
      'a list where the default is a number',
      {},
      { models: [sum('list')] },
      { error: { code: 'attribute-type', mentions: ['list', 2] } },
    ],
  ])('takes %s', (_, plant, leaf, expected) => {
    const mapping = [
      { symbol: 'Plant', ...plant },
      { symbol: 'Leaf', ...leaf },
    ]
    const setup = { kind: 'run', graph, mapping, check: false }
    expect(() => runSimulationCase({ setup, expect: expected }, { dataFolder })).not.toThrow()
  })
})
