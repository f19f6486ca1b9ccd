import { defineModel, defineScenario, defineSpecies, sow } from 'phytomer'
import { maize } from 'phytomer/library'

export const ageing = defineModel({
  process: 'ageing',
  parameters: { rate: 1 },
  outputs: { score: { default: 0 } },
  run(plant, { rate }) {
    plant.score += rate
  },
})

/** These are exported so that their types have to be written into a declaration file. */
export const resting = defineModel({ process: 'resting', run() {} })
export const stone = defineSpecies({ name: 'stone', parameters: { mass: 1 }, geometry: {}, models: () => ({}) })

export default defineScenario({
  parameters: { plants: 4 },
  setup(world, { plants }) {
    sow(world, maize(), { count: plants, density: 8 })
  },
  models: { Plant: [ageing({ rate: 2 })] },
  outputs: { Plant: ['score', 'height'] },
})
