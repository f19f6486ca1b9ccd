import { defineModel, PhytomerError } from '../../../index.ts'
import { INDEPENDENT } from '../declarations.ts'

/** Fluxes are per step, on the same area or plant as the light. */
const CARBON = { unit: 'gC' }
const CARBONS = { unit: 'gC', default: [-Infinity] }
const STOCK = { unit: 'gC', default: 0 }
const PHOTONS = { unit: 'µmol m⁻² s⁻¹' }

/** Growth in proportion to absorbed light, by a radiation-use `efficiency`. */
export const rueGrowth = defineModel({
  process: 'growth',
  name: 'toy.rueGrowth',
  parameters: { efficiency: Number },
  inputs: { aPPFD: PHOTONS },
  outputs: { biomass_increment: CARBON, biomass: STOCK },
  nodeIndependent: true,
  run(crop, { efficiency }) {
    crop.biomass_increment = efficiency * crop.aPPFD
    crop.biomass += crop.biomass_increment
  },
})

/**
 * Growth from assimilation less respiration. By default `Rg` is that of PlantSimEngine.jl, which subtracts a mass from
 * a pure number; `corrected` gives the form that conserves carbon.
 */
export const assimilationGrowth = defineModel({
  process: 'growth',
  name: 'toy.assimilationGrowth',
  parameters: { LUE: 0.2, Rm_factor: 0.5, Rg_cost: 1.2, corrected: false },
  inputs: { aPPFD: PHOTONS },
  outputs: { carbon_assimilation: CARBON, Rm: CARBON, Rg: CARBON, biomass_increment: CARBON, biomass: STOCK },
  nodeIndependent: true,
  run(crop, { LUE, Rm_factor, Rg_cost, corrected }) {
    crop.carbon_assimilation = LUE * crop.aPPFD
    crop.Rm = Rm_factor * crop.carbon_assimilation
    const net = crop.carbon_assimilation - crop.Rm
    crop.Rg = corrected ? net * (1 - 1 / Rg_cost) : 1 - net / Rg_cost
    crop.biomass_increment = net - crop.Rg
    crop.biomass += crop.biomass_increment
  },
})

/** Assimilation in proportion to light, by a light-use efficiency `LUE`, and to soil water from 0 to 1. */
export const assimilation = defineModel({
  process: 'carbon_assimilation',
  name: 'toy.assimilation',
  parameters: { LUE: 0.2 },
  inputs: { aPPFD: PHOTONS, soil_water_content: {} },
  outputs: { carbon_assimilation: CARBON },
  ...INDEPENDENT,
  run(leaf, { LUE }) {
    leaf.carbon_assimilation = leaf.aPPFD * LUE * leaf.soil_water_content
  },
})

/** The carbon that builds `optimal_biomass` gC in `development_duration` °C d. The demand never ends. */
export const carbonDemand = defineModel({
  process: 'carbon_demand',
  name: 'toy.carbonDemand',
  parameters: { optimal_biomass: Number, development_duration: Number },
  inputs: { TT: { unit: '°C d' } },
  outputs: { carbon_demand: CARBON },
  ...INDEPENDENT,
  run(organ, p) {
    organ.carbon_demand = (organ.TT * p.optimal_biomass) / p.development_duration
  },
})

/** The upkeep of an organ's living share `P_alive`, which grows `Q10` times for each 10 °C above `T_ref`. */
export const maintenanceRespiration = defineModel({
  process: 'maintenance_respiration',
  name: 'toy.maintenanceRespiration',
  parameters: { Q10: Number, Rm_base: Number, T_ref: Number, P_alive: Number, nitrogen_content: Number },
  inputs: { carbon_biomass: STOCK },
  outputs: { Rm: CARBON },
  weather: ['T'],
  ...INDEPENDENT,
  run(organ, p, { weather }) {
    const atReference = organ.carbon_biomass * p.P_alive * p.nitrogen_content * p.Rm_base
    organ.Rm = atReference * p.Q10 ** ((weather.T - p.T_ref) / 10)
  },
})

/** A plant's maintenance respiration, as the sum over its organs. */
export const plantRespiration = defineModel({
  process: 'maintenance_respiration',
  name: 'toy.plantRespiration',
  inputs: { Rm_organs: CARBONS },
  outputs: { Rm: CARBON },
  ...INDEPENDENT,
  run(plant) {
    plant.Rm = plant.Rm_organs.sum()
  },
})

/** Shares a plant's net carbon among its organs by their demand. A surplus is lost, and a deficit shrinks them. */
export const carbonAllocation = defineModel({
  process: 'carbon_allocation',
  name: 'toy.carbonAllocation',
  inputs: { carbon_assimilation: CARBONS, Rm: CARBON, carbon_demand: CARBONS },
  outputs: { carbon_offer: CARBON, carbon_allocation: CARBONS },
  stepIndependent: true,
  run(plant) {
    const { carbon_demand: demands, carbon_allocation: shares } = plant
    plant.carbon_offer = plant.carbon_assimilation.sum() - plant.Rm
    const demand = demands.sum()
    const given = Math.min(demand, plant.carbon_offer)
    // A list kept on the plant itself starts with one element.
    if (shares.length !== demands.length) shares.assign(Array.from(demands))
    for (let organ = 0; organ < demands.length; organ++) {
      shares.set(organ, demand > 0 ? (given * demands.get(organ)) / demand : 0)
    }
  },
})

/** Turns allocated carbon into biomass, at a `construction_cost` in gC gC⁻¹. */
export const carbonBiomass = defineModel({
  process: 'carbon_biomass',
  name: 'toy.carbonBiomass',
  parameters: { construction_cost: Number },
  inputs: { carbon_allocation: CARBON },
  outputs: { carbon_biomass_increment: CARBON, carbon_biomass: STOCK, growth_respiration: CARBON },
  nodeIndependent: true,
  run(organ, { construction_cost }) {
    organ.carbon_biomass_increment = organ.carbon_allocation / construction_cost
    organ.carbon_biomass += organ.carbon_biomass_increment
    organ.growth_respiration = organ.carbon_allocation - organ.carbon_biomass_increment
  },
})

/** Soil water from 0 to 1, drawn at each step among `values` from the run's seed. */
export const soilWater = defineModel({
  process: 'soil_water',
  name: 'toy.soilWater',
  parameters: { values: [0.5] as ArrayLike<number> },
  outputs: { soil_water_content: {} },
  ...INDEPENDENT,
  run(soil, { values }, { random }) {
    if (!(values.length > 0))
      throw new PhytomerError('bad-parameter', 'Give toy.soilWater a list of values to draw from.')
    soil.soil_water_content = values[Math.floor(random() * values.length)]
  },
})
