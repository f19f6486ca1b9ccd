import {
  addNode,
  bind,
  createWorld,
  defineModel,
  from,
  getNumber,
  over,
  previous,
  runModels,
  startSimulation,
  tick,
} from 'phytomer'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'

const PLANTS = 1000
const LEAVES_PER_PLANT = 500
const LEAVES = PLANTS * LEAVES_PER_PLANT
const T = 22
const SOIL_WATER = 0.8
const ZERO = { default: 0 }

const ageing = defineModel({
  process: 'ageing',
  parameters: { base: 8 },
  outputs: { age: ZERO },
  weather: ['T'],
  run(leaf, { base }, { weather }) {
    leaf.age += Math.max(0, weather.T - base)
  },
})
const expansion = defineModel({
  process: 'expansion',
  parameters: { SLA: 0.02 },
  inputs: { biomass: {} },
  outputs: { area: {} },
  run(leaf, { SLA }) {
    leaf.area = SLA * leaf.biomass
  },
})
const assimilation = defineModel({
  process: 'assimilation',
  parameters: { efficiency: 0.01 },
  inputs: { area: {}, light: {}, water: {} },
  outputs: { gain: {} },
  run(leaf, { efficiency }) {
    leaf.gain = efficiency * leaf.area * leaf.light * leaf.water
  },
})
const respiration = defineModel({
  process: 'respiration',
  parameters: { rate: 0.001 },
  inputs: { biomass: {} },
  outputs: { loss: {} },
  weather: ['T'],
  run(leaf, { rate }, { weather }) {
    leaf.loss = rate * leaf.biomass * (1 + 0.05 * (weather.T - 20))
  },
})
const demand = defineModel({
  process: 'demand',
  parameters: { duration: 300 },
  inputs: { age: {} },
  outputs: { demand: {} },
  run(leaf, { duration }) {
    leaf.demand = duration / (duration + leaf.age)
  },
})
const supply = defineModel({
  process: 'supply',
  inputs: { gain: { list: true }, demand: { list: true } },
  outputs: { satisfaction: {} },
  run(plant) {
    plant.satisfaction = plant.gain.sum() / plant.demand.sum()
  },
})
const growth = defineModel({
  process: 'growth',
  inputs: { satisfaction: {}, demand: {}, loss: {} },
  outputs: { biomass: { default: 1 } },
  run(leaf) {
    leaf.biomass += leaf.satisfaction * leaf.demand - leaf.loss
  },
})
const vigour = defineModel({
  process: 'vigour',
  parameters: { memory: 0.9 },
  inputs: { biomass: {}, before: {} },
  outputs: { vigour: ZERO },
  run(leaf, { memory }) {
    leaf.vigour = memory * leaf.vigour + (leaf.biomass - leaf.before)
  },
})

const lightOf = (leaf: number): number => 100 + (leaf % 701)

function byEngine() {
  const world = createWorld()
  const scene = addNode(world, undefined, { symbol: 'Scene' })
  addNode(world, scene, { symbol: 'Soil', scale: 1 })
  let [plant, leaf] = [scene, scene]
  for (let index = 0; index < LEAVES; index++) {
    if (index % LEAVES_PER_PLANT === 0) plant = addNode(world, scene, { symbol: 'Plant', scale: 1 })
    leaf = addNode(world, plant, { symbol: 'Leaf', scale: 2, attributes: { light: lightOf(index) } })
  }
  const models = {
    Soil: { models: [], status: { water: SOIL_WATER } },
    Plant: [bind(supply(), { gain: over('Leaf'), demand: over('Leaf') })],
    Leaf: [
      ageing(),
      bind(expansion(), { biomass: previous() }),
      bind(assimilation(), { water: from('Soil') }),
      bind(respiration(), { biomass: previous() }),
      demand(),
      bind(growth(), { satisfaction: from('Plant') }),
      bind(vigour(), { before: previous({ as: 'biomass' }) }),
    ],
  }
  startSimulation(world, { models, weather: { T }, outputs: {} })
  return { step: () => tick(world, { systems: [runModels] }), last: () => getNumber(world, leaf, 'vigour') as number }
}

function byHand() {
  const [age, area, gain, loss, demand, biomass, before, vigour] = Array.from(
    { length: 8 },
    () => new Float64Array(LEAVES),
  )
  const light = Float64Array.from(age, (_, leaf) => lightOf(leaf))
  const plantOf = Int32Array.from(age, (_, leaf) => Math.floor(leaf / LEAVES_PER_PLANT))
  const satisfaction = new Float64Array(PLANTS)
  biomass.fill(1)
  const passes = [
    () => before.set(biomass),
    () => {
      for (let i = 0; i < LEAVES; i++) age[i] += Math.max(0, T - 8)
    },
    () => {
      for (let i = 0; i < LEAVES; i++) area[i] = 0.02 * biomass[i]
    },
    () => {
      for (let i = 0; i < LEAVES; i++) gain[i] = 0.01 * area[i] * light[i] * SOIL_WATER
    },
    () => {
      for (let i = 0; i < LEAVES; i++) loss[i] = 0.001 * biomass[i] * (1 + 0.05 * (T - 20))
    },
    () => {
      for (let i = 0; i < LEAVES; i++) demand[i] = 300 / (300 + age[i])
    },
    () => {
      for (let plant = 0; plant < PLANTS; plant++) {
        let offered = 0
        let wanted = 0
        for (let i = plant * LEAVES_PER_PLANT; i < (plant + 1) * LEAVES_PER_PLANT; i++) {
          offered += gain[i]
          wanted += demand[i]
        }
        satisfaction[plant] = offered / wanted
      }
    },
    () => {
      for (let i = 0; i < LEAVES; i++) biomass[i] += satisfaction[plantOf[i]] * demand[i] - loss[i]
    },
    () => {
      for (let i = 0; i < LEAVES; i++) vigour[i] = 0.9 * vigour[i] + (biomass[i] - before[i])
    },
  ]
  return {
    step() {
      for (const pass of passes) pass()
    },
    last: () => vigour[LEAVES - 1],
  }
}

/** One step of eight models over 500,000 leaves, with inputs from the soil, from the plant, in lists and lagged. */
export default async function measure(): Promise<Measurement> {
  const [ours, baseline] = [byEngine(), byHand()]
  const measurement = await race(ours.step, baseline.step, { warmUp: 30, rounds: 61 })
  checkAgreement("the last leaf's vigour", ours.last(), baseline.last(), 1e-9)
  return measurement
}
