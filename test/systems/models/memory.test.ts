import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { bind, from, over, previous, runSimulation, startSimulation } from 'phytomer'
import { writeCsv } from 'phytomer/io'
import { describe, expect, it } from 'vitest'
import { field, formula, run, structural, total } from './scenes.ts'

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')

function bytesHeld() {
  collect()
  collect()
  return getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers
}

describe('a run with a sink', () => {
  it('hands over the rows that it would have kept, and keeps none', () => {
    const options = { models: { Leaf: [formula('y', ['x'], (x, { step }) => x * step)] }, steps: 2 }
    const chunks = []
    const { outputs } = run(field().world, {
      ...options,
      sink: (name, rows) => chunks.push([name, new TextDecoder().decode(writeCsv(rows))]),
    })
    expect(chunks).toEqual([
      ['Leaf', 'timestep,node,y,x\n1,4,1,1\n1,5,2,2\n'],
      ['Leaf', 'timestep,node,y,x\n2,4,2,1\n2,5,4,2\n'],
    ])
    expect(outputs.Leaf.rowCount).toBe(0)
  })

  it('holds no more memory after a million more rows, with organs born and dying all along', () => {
    const { world } = field(Array(50).fill(10))
    const renew = structural(
      ({ x }, _, { node, addOrgan, removeOrgan }) => {
        removeOrgan(x.node(0))
        addOrgan(node, { symbol: 'Leaf', attributes: { x: 1 } })
      },
      { inputs: { x: { list: true } } },
    )
    const models = {
      Plant: [
        bind(renew, { x: previous(over('Leaf')) }),
        bind(total(), { x: { ...over('Leaf'), policy: 'integrate' } }, { clock: { steps: 24 } }),
      ],
      Leaf: [
        bind(
          formula('x', ['total'], () => 1),
          { total: previous(from('Plant')) },
        ),
      ],
    }
    let rowCount = 0
    startSimulation(world, { models, sink: (_, rows) => (rowCount += rows.rowCount) })
    runSimulation(world, { steps: 500 })
    const before = bytesHeld()
    runSimulation(world, { steps: 2000 })
    expect(rowCount).toBe(2500 * 550)
    // Keeping the rows would take 26 MB, and a trace of each of the 100,000 dead would take 1 MB or more.
    expect(bytesHeld() - before).toBeLessThan(700_000)
  })
})
