import { bind, defineModel, from, type Model, over, previous } from '../../index.ts'
import { ramp } from './ramp.ts'

const SECONDS_A_DAY = 86_400
/** The hours of a day in which a leaf has most of its light, as a share of all 24. */
const BRIGHT_SHARE = 0.45
/** Grams of carbon in a gram of dry matter. */
export const CARBON_SHARE = 0.44

/** Degree-days above a base, up to a ceiling, until the plant has matured (Bonhomme 2000). */
const thermalTime = defineModel({
  process: 'thermalTime',
  parameters: { baseTemperature: 8, optimalTemperature: 30, maturity: Infinity },
  outputs: {
    warmth: { unit: '°C d', default: 0 },
    thermal_time: { unit: '°C d', default: 0 },
    active_days: { unit: 'd', default: 0 },
  },
  weather: ['T', 'duration'],
  nodeIndependent: true,
  run(plant, p, { weather }) {
    const days = weather.duration / SECONDS_A_DAY
    const degrees = Math.max(0, Math.min(weather.T, p.optimalTemperature) - p.baseTemperature)
    plant.warmth = Math.min(degrees * days, p.maturity - plant.thermal_time)
    plant.thermal_time += plant.warmth
    // Photosynthesis is at its full rate from 12 °C above the base, and stops with development.
    plant.active_days = plant.warmth > 0 ? days * Math.min(1, degrees / 12) : 0
  },
})

/** An organ asks for its potential carbon along an S-shaped curve of its thermal age. */
const carbonDemand = defineModel({
  process: 'carbonDemand',
  inputs: {
    warmth: { unit: '°C d' },
    potential_carbon: { unit: 'gC' },
    growth_start: { unit: '°C d' },
    growth_end: { unit: '°C d' },
  },
  outputs: { age: { unit: '°C d', default: 0 }, expansion: { default: 0 }, demand: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(organ) {
    organ.age += organ.warmth
    const expansion = ramp(organ.age, organ.growth_start, organ.growth_end)
    organ.demand = organ.potential_carbon * (expansion - organ.expansion)
    organ.expansion = expansion
  },
})

/** Gross photosynthesis as a rectangular hyperbola of the leaf's own absorbed light (Thornley 1976). */
const assimilation = defineModel({
  process: 'assimilation',
  parameters: { efficiency: 3.5, capacity: 24 },
  inputs: {
    Ra_PAR_f: { unit: 'W m⁻²', default: 0, external: true },
    green_area: { unit: 'm²' },
    active_days: { unit: 'd' },
  },
  outputs: { assimilation: { unit: 'gC', default: 0 } },
  weather: ['duration'],
  nodeIndependent: true,
  run(leaf, p, { weather }) {
    // `capacity` is a whole day's, night included, so a step that lies in the daytime has a higher one.
    const capacity = p.capacity / Math.min(1, Math.max(BRIGHT_SHARE, weather.duration / SECONDS_A_DAY))
    const limitedByLight = p.efficiency * leaf.Ra_PAR_f * (SECONDS_A_DAY / 1e6)
    const rate = (limitedByLight * capacity) / (limitedByLight + capacity)
    leaf.assimilation = rate * leaf.green_area * leaf.active_days
  },
})

/**
 * One pool of carbon pays for maintenance, then meets the same share of every demand (Marcelis 1996), with the costs
 * of growth and maintenance of McCree (1970) and Thornley (1970).
 */
const carbonAllocation = defineModel({
  process: 'carbonAllocation',
  parameters: { maintenance: 0.006, growthCost: 0.3, rootShare: 0.15, mobilisation: 0.2, storage: 0.25 },
  inputs: {
    assimilations: { unit: 'gC', list: true },
    demands: { unit: 'gC', list: true },
    shoot_carbon: { unit: 'gC' },
    active_days: { unit: 'd' },
  },
  outputs: {
    satisfaction: { default: 1 },
    reserve: { unit: 'gC', default: 0 },
    sugar: { unit: 'gC', default: 0 },
    root_carbon: { unit: 'gC', default: 0 },
    shoot_growth: { unit: 'gC', default: 0 },
    assimilated: { unit: 'gC', default: 0 },
    respired: { unit: 'gC', default: 0 },
  },
  weather: ['T', 'duration'],
  nodeIndependent: true,
  run(plant, p, { weather }) {
    const income = plant.assimilations.sum()
    const living = plant.shoot_carbon + plant.root_carbon
    const upkeep = p.maintenance * living * plant.active_days * Math.exp((Math.LN2 * (weather.T - 25)) / 10)
    const maintenance = Math.min(upkeep, income + plant.reserve)
    // In steps shorter than a day, income waits in the reserve as `sugar`, so that growth goes on through the night.
    const starch = Math.max(0, plant.reserve - plant.sugar)
    const released = (plant.sugar + income) * Math.min(1, weather.duration / SECONDS_A_DAY)
    const sugar = plant.sugar + income - released
    const available = Math.max(0, released - maintenance + starch * Math.min(1, p.mobilisation * plant.active_days))
    const demand = plant.demands.sum()
    const price = (1 + p.rootShare) * (1 + p.growthCost)
    plant.satisfaction = demand > 0 ? Math.min(1, available / (demand * price)) : 1
    const growth = demand * plant.satisfaction
    const left = Math.max(0, plant.reserve + income - maintenance - growth * price)
    // A full store takes no more, and the surplus is burnt.
    const stored = Math.min(left, sugar + Math.max(starch, p.storage * living))
    plant.reserve = stored
    plant.sugar = Math.min(sugar, stored)
    plant.shoot_growth += growth
    plant.root_carbon += growth * p.rootShare
    plant.assimilated += income
    plant.respired += maintenance + growth * (1 + p.rootShare) * p.growthCost + left - stored
  },
})

const organGrowth = defineModel({
  process: 'organGrowth',
  inputs: { demand: { unit: 'gC' }, satisfaction: {} },
  outputs: { carbon: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(organ) {
    organ.carbon += organ.demand * organ.satisfaction
  },
})

const plantTotals = defineModel({
  process: 'plantTotals',
  inputs: {
    carbons: { unit: 'gC', list: true },
    green_areas: { unit: 'm²', list: true },
    root_carbon: { unit: 'gC' },
    reserve: { unit: 'gC' },
  },
  outputs: {
    shoot_carbon: { unit: 'gC', default: 0 },
    biomass: { unit: 'g', default: 0 },
    leaf_area: { unit: 'm²', default: 0 },
  },
  nodeIndependent: true,
  run(plant) {
    plant.shoot_carbon = plant.carbons.sum()
    plant.biomass = (plant.shoot_carbon + plant.root_carbon + plant.reserve) / CARBON_SHARE
    plant.leaf_area = plant.green_areas.sum()
  },
})

/** The organs that feed and that draw on a `carbonEconomy`, and the parameters of its models. */
export interface CarbonEconomyOptions {
  /** The symbols that assimilate. A model of yours gives each its `green_area`, m². Default: `Leaf`. */
  leaves?: readonly string[]
  /** The symbols that take carbon to grow. */
  sinks: readonly string[]
  /** `baseTemperature` and `optimalTemperature`, °C; `maturity`, the thermal time at which all stops, °C d. */
  thermalTime?: Parameters<typeof thermalTime>[0]
  /** `efficiency` in dim light, gC MJ⁻¹; `capacity` in full light, gC m⁻² d⁻¹. */
  assimilation?: Parameters<typeof assimilation>[0]
  /**
   * `maintenance` at 25 °C, d⁻¹; `growthCost`, gC respired per gC built; `rootShare`, root growth per shoot growth;
   * `mobilisation` of the reserve, d⁻¹; `storage`, the largest reserve per gC of living plant.
   */
  allocation?: Parameters<typeof carbonAllocation>[0]
}

/** Models that are bound to one another, to be listed under a species' symbols. */
export interface CarbonEconomy {
  /** For `Plant`: `thermal_time`, `reserve`, `assimilated`, `respired`, `biomass` and `leaf_area`. */
  plant: Model[]
  /** For each leaf symbol. */
  assimilation: Model
  /** For each sink: `age`, `expansion` and `demand`, from its `potential_carbon`, `growth_start` and `growth_end`. */
  demand: Model
  /** For each sink: the `carbon` that it has been given. */
  growth: Model
}

/** Thermal time, photosynthesis leaf by leaf, respiration and allocation, which the built-in species share. */
export function carbonEconomy({ leaves = ['Leaf'], sinks, ...parameters }: CarbonEconomyOptions): CarbonEconomy {
  return {
    plant: [
      thermalTime(parameters.thermalTime),
      bind(carbonAllocation(parameters.allocation), {
        assimilations: { ...over(...leaves), as: 'assimilation' },
        demands: { ...over(...sinks), as: 'demand' },
        shoot_carbon: previous(),
      }),
      bind(plantTotals(), {
        carbons: { ...over(...sinks), as: 'carbon' },
        green_areas: { ...over(...leaves), as: 'green_area' },
      }),
    ],
    assimilation: bind(assimilation(parameters.assimilation), { green_area: previous(), active_days: from('Plant') }),
    demand: bind(carbonDemand(), { warmth: from('Plant') }),
    growth: bind(organGrowth(), { satisfaction: from('Plant') }),
  }
}
