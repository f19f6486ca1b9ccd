import { isMainThread } from 'node:worker_threads'
import {
  addNode,
  bind,
  cylinderMesh,
  defineModel,
  defineScenario,
  defineSpecies,
  from,
  over,
  previous,
  roots,
  setAttribute,
  sow,
} from 'phytomer'

const drink = defineModel({
  process: 'drink',
  inputs: { uptakes: { list: true } },
  outputs: { water: { default: 1 } },
  nodeIndependent: true,
  run(soil, _, { random }) {
    soil.water = Math.max(0.1, soil.water + 0.1 * random() - 1e-4 * soil.uptakes.sum())
  },
})

const elongate = defineModel({
  process: 'elongate',
  parameters: { fault: '' },
  inputs: { water: {}, share: { default: 1 }, Ra_PAR_f: { default: 0, external: true } },
  outputs: { Length: { default: 0.01 }, Width: { default: 0.01 }, uptake: { default: 0 }, age: { default: 0 } },
  nodeIndependent: true,
  run(shoot, { fault }, { random, step }) {
    shoot.uptake = shoot.water * random() * (shoot.share + 1e-3 * shoot.Ra_PAR_f)
    shoot.Length += 0.02 * shoot.uptake
    shoot.age++
    if (fault === 'throw' && step === 6 && shoot.uptake > 0.2) throw new Error('wilted')
    if (fault === 'exit' && step === 6 && !isMainThread) process.exit(3)
  },
})

const allocate = defineModel({
  process: 'allocate',
  inputs: { lengths: { list: true } },
  outputs: { shares: { list: true }, total: { default: 0 } },
  nodeIndependent: true,
  run(plant, _, context) {
    plant.total = plant.lengths.sum()
    for (let at = 0; at < plant.shares.length; at++)
      plant.shares.set(at, context.random() + plant.lengths.get(at) / plant.total)
  },
})

const renew = defineModel({
  process: 'renew',
  inputs: { ages: { list: true } },
  structural: true,
  run({ ages }, _, { world, node, random, addOrgan, removeOrgan }) {
    // Helpers must hear of a new text on an old row too.
    if (ages.length > 1 && random() < 0.2)
      setAttribute(world, ages.node(1), 'InsertionMode', random() < 0.5 ? 'CENTER' : 'BORDER')
    if (ages.length > 0 && ages.get(0) > 3 && random() < 0.6) removeOrgan(ages.node(0))
    const attributes = { YInsertionAngle: 60 * random(), InsertionMode: random() < 0.5 ? 'CENTER' : 'BORDER', share: 1 }
    if (random() < 0.7) addOrgan(node, { symbol: 'Shoot', link: '+', scale: 2, attributes })
  },
})

let served = 0

/** It counts its calls, so the order of the plants matters. */
const queue = defineModel({
  process: 'queue',
  outputs: { place: { default: 0 } },
  run(plant, _, { step }) {
    plant.place = step * (served++ % 300)
  },
})

const tuft = defineSpecies({
  name: 'tuft',
  parameters: { fault: '' },
  geometry: { meshes: { Shoot: cylinderMesh() }, bending: { Shoot: { modulus: 40 } } },
  light: { variables: ['Ra_PAR_f', 'sky_fraction'], scattering: true },
  models: ({ fault }) => ({
    Plant: [
      bind(renew(), { ages: previous(over({ Shoot: 'age' })) }),
      bind(allocate(), { lengths: over({ Shoot: 'Length' }), shares: over({ Shoot: 'share' }) }),
      queue(),
    ],
    Shoot: [bind(elongate({ fault }), { water: previous(from('Soil')), share: previous() })],
  }),
})

export default defineScenario({
  parameters: { fault: '' },
  steps: 24,
  setup(world, { fault }) {
    if (fault === 'setup' && !isMainThread) throw new Error('no seed')
    sow(world, tuft({ fault }), { count: 300, density: 50 })
    addNode(world, roots(world)[0], { symbol: 'Soil', scale: 1 })
  },
  models: { Soil: [bind(drink(), { uptakes: over({ Shoot: 'uptake' }) })] },
  outputs: { Plant: ['total', 'place'], Shoot: ['Length'], Soil: ['water'] },
})
