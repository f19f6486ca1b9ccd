import { addNode, defineModel, defineScenario } from 'phytomer'

const STEPS = 300

const respire = defineModel({
  process: 'respire',
  parameters: { failsAt: 0 },
  inputs: { mass: {} },
  outputs: { respiration: {} },
  weather: ['T'],
  stepIndependent: true,
  run(leaf, { failsAt }, { weather, step }) {
    if (failsAt > 0 && step >= failsAt) throw new Error('too hot')
    leaf.respiration = leaf.mass * 2 ** (weather.T / 10)
  },
})

const series = (value: (step: number) => number) => Array.from({ length: STEPS }, (_, step) => value(step))

export default defineScenario({
  parameters: { failsAt: 0 },
  setup(world) {
    addNode(world, addNode(world, undefined, { symbol: 'Leaf' }), { symbol: 'Leaf' })
  },
  weather: { T: series((step) => step % 30), Rh: 0.5, Wind: 1, duration: 3600 },
  models: ({ failsAt }) => [{ symbol: 'Leaf', models: [respire({ failsAt })], series: { mass: series(Math.sqrt) } }],
})
