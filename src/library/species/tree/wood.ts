import { defineModel } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { blendColors } from '../colors.ts'
import { ramp } from '../ramp.ts'

/** Carbon in a cylinder of wood 1 m long and 1 m across, g. */
export const WOOD_CARBON = 450_000 * CARBON_SHARE * (Math.PI / 4)
/** °C d that an internode takes to reach its length. */
export const ELONGATION = 130
/** °C d in which an old internode lays down two thirds of its ring. A new one is as quick as its elongation. */
const THICKENING = 600

/** An internode asks for the carbon that it lacks to be as thick as its pipes. */
export const woodDemand = defineModel({
  process: 'carbonDemand',
  inputs: {
    warmth: { unit: '°C d' },
    growth_start: { unit: '°C d' },
    final_length: { unit: 'm' },
    pipe_width: { unit: 'm' },
    carbon: { unit: 'gC' },
    thrift: {},
  },
  outputs: { age: { unit: '°C d', default: 0 }, demand: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(wood) {
    wood.age += wood.warmth
    const warmth = Math.max(0, Math.min(wood.warmth, wood.age - wood.growth_start))
    const lack = Math.max(0, WOOD_CARBON * wood.final_length * wood.pipe_width ** 2 - wood.carbon)
    const pace = wood.age < THICKENING ? warmth / ELONGATION : ((1 - wood.thrift) * warmth) / THICKENING
    wood.demand = (lack * pace) / (1 + pace)
  },
})

/** An internode is as thick as its carbon, which it never loses. Its bark greys as it thickens. */
export const woodForm = defineModel({
  process: 'form',
  inputs: {
    carbon: { unit: 'gC' },
    age: { unit: '°C d' },
    growth_start: { unit: '°C d' },
    final_length: { unit: 'm' },
    final_top: { unit: 'm' },
    rise: { unit: 'm' },
    narrowing: {},
  },
  outputs: {
    Length: { unit: 'm', default: 0 },
    Width: { unit: 'm', default: 0 },
    TopWidth: { unit: 'm', default: 0 },
    top: { unit: 'm', default: 0 },
    OrganColor: { default: 0 },
  },
  nodeIndependent: true,
  run(wood) {
    const elongation = ramp(wood.age, wood.growth_start, wood.growth_start + ELONGATION)
    wood.Length = wood.final_length * elongation
    wood.Width = Math.sqrt(wood.carbon / (WOOD_CARBON * wood.final_length))
    wood.TopWidth = wood.Width * wood.narrowing
    wood.top = elongation > 0 ? wood.final_top - wood.rise * (1 - elongation) : 0
    wood.OrganColor = blendColors(0x6f5038, 0x857868, ramp(wood.Width, 0, 0.08))
  },
})

/** The height of the highest wood, and as `litter` the carbon of all that has fallen, been shed or been cut off. */
export const treeTotals = defineModel({
  process: 'treeTotals',
  inputs: {
    tops: { unit: 'm', list: true },
    carbons_before: { unit: 'gC', list: true },
    shoot_carbon_before: { unit: 'gC' },
  },
  outputs: { height: { unit: 'm', default: 0 }, litter: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(tree) {
    const { tops } = tree
    let height = 0
    for (let at = 0; at < tops.length; at++) height = Math.max(height, tops.get(at))
    tree.height = height
    tree.litter += tree.shoot_carbon_before - tree.carbons_before.sum()
  },
})
