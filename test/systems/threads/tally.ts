import { addNode, bind, defineModel, defineScenario, over } from 'phytomer'

const total = defineModel({
  process: 'total',
  inputs: { area: { list: true } },
  outputs: { sum: {} },
  nodeIndependent: true,
  run(plant) {
    plant.sum = plant.area.sum()
  },
})

/** Enough plants, of four leaves each, for all their lists to be summed at once. */
export default defineScenario({
  setup(world) {
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    for (let count = 0; count < 300; count++) {
      const plant = addNode(world, scene, { symbol: 'Plant', scale: 1 })
      for (let leaf = 0; leaf < 4; leaf++) addNode(world, plant, { symbol: 'Leaf', scale: 2 })
    }
  },
  models: { Leaf: { models: [], status: { area: 1 } }, Plant: [bind(total(), { area: over('Leaf') })] },
  light: false,
  steps: 100,
})
