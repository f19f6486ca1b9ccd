import { bind, from } from '../../../src/systems/models/bind.ts'
import { defineModel } from '../../../src/systems/models/define-model.ts'

// Compiled, never run: an expected error that does not come fails the compilation.

export const growth = defineModel({
  process: 'growth',
  parameters: { rate: 1, cost: Number },
  inputs: { light: { unit: 'W' }, demands: { list: true }, isAwake: { default: true } },
  outputs: { mass: { default: 0 }, stage: { default: 'seed' }, shares: { default: [0] } },
  weather: ['T'],
  calls: { shape: { queries: ['slope'] }, repair: { symbols: ['Leaf'] } },
  run(organ, p, { weather, calls }) {
    organ.mass += organ.isAwake ? p.rate * p.cost * organ.light * weather.T * calls.shape.slope() : organ.demands.sum()
    organ.stage = organ.stage.toUpperCase()
    organ.shares.set(0, 1)
    for (const leaf of calls.repair.nodes()) calls.repair.run(leaf)
    // @ts-expect-error a misspelt output
    organ.mas = 1
    // @ts-expect-error a misspelt input
    organ.mass = organ.ligth
    // @ts-expect-error a misspelt parameter
    organ.mass = p.rat
    // @ts-expect-error weather that was not declared
    organ.mass = weather.Wind
    // @ts-expect-error a call that was not declared
    calls.form.run()
    // @ts-expect-error a write to an input
    organ.light = 1
    // @ts-expect-error a write to a list that is an input
    organ.demands.set(0, 1)
    // @ts-expect-error a list for a number
    organ.mass = organ.demands
    // @ts-expect-error a number for text
    organ.stage = 1
  },
})

bind(growth({ cost: 1 }), { light: from('Scene') })
// @ts-expect-error a misspelt binding
bind(growth({ cost: 1 }), { ligth: from('Scene') })
// @ts-expect-error a parameter with no default is left out
growth({ rate: 2 })
// @ts-expect-error a misspelt parameter
growth({ cost: 1, rat: 2 })
