// The scenario of samples/version-1.checkpoint. A change to its behaviour makes that file useless, so add another instead.
import {
  addNode,
  bind,
  createReferenceMesh,
  createWeather,
  defineModel,
  defineScenario,
  defineSpecies,
  from,
  over,
  placePlant,
  previous,
  reconstruct,
  setAttribute,
  setOrgan,
  sow,
} from 'phytomer'

const blade = createReferenceMesh(
  { positions: [0, 0, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, 1, 0, 0], triangles: [0, 1, 2, 1, 3, 2] },
  { name: 'blade' },
)

const sprout = defineModel({
  process: 'sprout',
  structural: true,
  parameters: { chance: 0.7 },
  inputs: { ages: { list: true } },
  outputs: { births: { default: 0 }, history: { default: [] as number[] }, stage: { default: 'seed' } },
  run(plant, { chance }, { node, step, random, addOrgan }) {
    if (random() > chance) return
    const attributes = { Width: 0.05, Phyllotaxy: 360 * random(), YInsertionAngle: 50, Offset: 0.02 * step }
    addOrgan(node, { symbol: 'Leaf', link: '+', scale: 2, index: ++plant.births, attributes })
    plant.history = [...plant.history, step]
    plant.stage = plant.ages.length > 2 ? 'leafy' : 'young'
  },
})

const age = defineModel({
  process: 'age',
  structural: true,
  outputs: { age: { default: 0 } },
  run(leaf, _, { node, random, removeOrgan }) {
    if (++leaf.age > 2 && random() < 0.2) removeOrgan(node)
  },
})

const expand = defineModel({
  process: 'expand',
  weather: ['T'],
  inputs: { reserve: {} },
  outputs: { Length: { default: 0.05 }, gain: { default: 0 }, whim: { default: 0 } },
  run(leaf, _, { weather, random }) {
    leaf.gain = 0.001 * weather.T * random() + 0.01 * leaf.reserve
    leaf.Length += leaf.gain
    leaf.whim += random()
  },
})

const store = defineModel({
  process: 'store',
  inputs: { gains: { list: true } },
  outputs: { reserve: { default: 0 } },
  run(plant) {
    for (const gain of plant.gains) plant.reserve = 0.9 * plant.reserve + gain
  },
})

const watch = defineModel({
  process: 'watch',
  inputs: { reserve: {}, whims: { list: true } },
  outputs: { seen: { default: 0 } },
  run(plant) {
    plant.seen += plant.reserve
    for (const whim of plant.whims) plant.seen += whim
  },
})

const bask = defineModel({
  process: 'bask',
  inputs: { Ra_PAR_f: { default: 0, external: true } },
  outputs: { tan: { default: 0 } },
  run(leaf) {
    leaf.tan += leaf.Ra_PAR_f
  },
})

export const shrub = defineSpecies({
  name: 'shrub',
  parameters: { chance: 0.7, period: 3, lit: false },
  geometry: { meshes: { Leaf: blade }, bending: { Leaf: { modulus: 300 } } },
  light: false,
  models: ({ chance, period, lit }) => ({
    Plant: [
      bind(sprout({ chance }), { ages: previous(over({ Leaf: 'age' })) }),
      bind(store(), { gains: { ...over({ Leaf: 'gain' }), policy: 'integrate' } }, { clock: { steps: period } }),
      bind(watch(), { reserve: { policy: 'interpolate' }, whims: { over: ['Leaf'], as: 'whim', process: 'expand' } }),
    ],
    Leaf: [
      age(),
      bind(expand(), { reserve: previous(from('Plant')) }, { streamOnly: ['whim'] }),
      ...(lit ? [bask()] : []),
    ],
  }),
})

const days = Array.from({ length: 40 }, (_, day) => day)

/** Births, deaths, chance, a lag, two rates, a stream-only output, bending, a fixed organ, a second tree and light. */
export default defineScenario({
  parameters: { plants: 2, chance: 0.7, period: 3, light: 'none' },
  setup(world, { plants, chance, period, light }) {
    sow(world, shrub({ chance, period, lit: light !== 'none' }), { count: plants, density: 30 })
    const post = addNode(world, undefined, { symbol: 'Post', attributes: { Length: 0.5, Width: 0.1, oak: true } })
    reconstruct(world, post, { meshes: { Post: blade } })
    placePlant(world, post, { position: [0.1, 0.1, 0], rotation: 1 })
    const sign = addNode(world, post, { symbol: 'Sign', link: '+' })
    setOrgan(world, sign, blade)
    setAttribute(world, sign, 'painted', new Date('2020-02-02'))
  },
  weather: createWeather(
    days.map((day) => ({
      date: Date.UTC(2021, 4, 1 + day),
      duration: 86_400,
      T: 10 + (day % 7),
      Rh: 0.5,
      Wind: 1,
      Ri_SW_f: 200 + day,
    })),
    { site: { latitude: 45 } },
  ),
  light: ({ light }) => light !== 'none' && { method: light as 'voxels' | 'projection' },
  requests: [{ name: 'gains', symbol: 'Leaf', variable: 'gain', policy: 'aggregate', clock: { steps: 4 } }],
})
