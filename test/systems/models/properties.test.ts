import fc from 'fast-check'
import { addNode, bind, createWorld, from, over, previous, setAttribute, simulate, tableRows } from 'phytomer'
import { describe, expect, it } from 'vitest'
import { formula, run, structural, total } from './scenes.ts'

describe('shuffling the models', () => {
  /** Each reads some earlier ones as they are now, and any ones as they were. */
  const wiring = fc.array(fc.tuple(fc.array(fc.nat(), { maxLength: 3 }), fc.nat(), fc.integer({ min: 1, max: 3 })), {
    minLength: 2,
    maxLength: 8,
  })

  function modelsOf(wires) {
    return wires.map(([sources, lagged, period], index) => {
      const inputs = [...new Set(sources.map((source) => (index === 0 ? 'x' : `v${source % index}`)))]
      const mix = (...values) => values.slice(0, -1).reduce((sum, value) => Math.sin(sum) + value, index)
      const lag = { [`lag${index}`]: previous({ as: `v${lagged % wires.length}` }) }
      return bind(formula(`v${index}`, [...inputs, `lag${index}`], mix), lag, { clock: { steps: period } })
    })
  }

  it('changes no result', () => {
    const shuffled = wiring.chain((wires) =>
      fc.tuple(fc.constant(wires), fc.shuffledSubarray([...wires.keys()], { minLength: wires.length })),
    )
    const rowsOf = (models, loops) => tableRows(simulate({ models, series: { x: [1, 5, 2, 7, 3, 4] }, loops }))
    fc.assert(
      fc.property(shuffled, ([wires, order]) => {
        const models = modelsOf(wires)
        expect(
          rowsOf(
            order.map((index) => models[index]),
            'plain',
          ),
        ).toEqual(rowsOf(models, 'generated'))
      }),
    )
  })
})

describe('plants that share nothing', () => {
  const models = {
    Plant: [
      structural((_, __, { node, addOrgan, random }) => {
        if (random() < 0.7) addOrgan(node, { symbol: 'Leaf', scale: 2, attributes: { x: random() } })
      }),
      bind(total(), { x: over('Leaf') }),
      bind(
        formula('weekly', ['all'], (all) => all.sum(), { inputs: { all: { list: true } } }),
        { all: { ...over({ Leaf: 'x' }), policy: 'integrate' } },
        { clock: { steps: 4 } },
      ),
    ],
    Leaf: [
      structural((_, __, { node, removeOrgan, random }) => random() < 0.1 && removeOrgan(node)),
      bind(
        formula('x', ['x', 'total'], (x, sum, { random }) => x + random() / (1 + sum)),
        { total: previous(from('Plant')) },
      ),
    ],
  }

  function histories(seeds) {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    for (const seed of seeds) {
      const plant = addNode(world, scene, { symbol: 'Plant', scale: 1, attributes: { seed } })
      setAttribute(world, plant, 'total', 0)
    }
    const rows = tableRows(
      run(world, { models, steps: 24, outputs: { Plant: ['seed', 'total', 'weekly'] } }).outputs.Plant,
    )
    return seeds.map((seed) => rows.filter((row) => row.seed === seed).map(({ total, weekly }) => [total, weekly]))
  }

  it('grow together exactly as they do apart', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.nat(1e6), { minLength: 2, maxLength: 5 }), (seeds) => {
        const together = histories(seeds)
        expect(together).toEqual(seeds.flatMap((seed) => histories([seed])))
        expect(together[0]).not.toEqual(together[1])
      }),
      { numRuns: 30 },
    )
  })
})
