import { defineModel } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { ramp } from '../ramp.ts'
import { OIL_PALM_PARAMETERS, type OilPalmParameters } from './parameters.ts'

/** Carbon in a cubic metre of trunk, g. */
const TRUNK_DENSITY = 150_000 * CARBON_SHARE
/** °C d from planting in which the trunk widens. It starts to rise halfway through. */
const WIDENING = 12_000

/** m. A palm has no cambium: its trunk takes its whole width while it is still a bulb on the ground. */
export function trunkWidth(thermalTime: number, p: OilPalmParameters): number {
  return p.trunkDiameter * (0.1 + 0.9 * ramp(thermalTime, -0.15 * WIDENING, WIDENING))
}

/** m, with carbon to spare. */
export function potentialHeight(thermalTime: number, p: OilPalmParameters): number {
  const rising = Math.max(0, thermalTime - WIDENING / 2)
  const timeAtFullSpeed = rising < WIDENING ? rising ** 2 / (2 * WIDENING) : rising - WIDENING / 2
  return 0.9 * trunkWidth(thermalTime, p) + (p.trunkRise * timeAtFullSpeed) / 1000
}

const carbonPerMetre = (width: number): number => (TRUNK_DENSITY * Math.PI * width * width) / 4

export const trunkDemand = defineModel({
  process: 'carbonDemand',
  parameters: OIL_PALM_PARAMETERS,
  inputs: { thermal_time: { unit: '°C d' }, stature: {} },
  outputs: { potential_carbon: { unit: 'gC', default: 0 }, demand: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(trunk, p) {
    const time = trunk.thermal_time
    const potential = trunk.stature * potentialHeight(time, p) * carbonPerMetre(trunkWidth(time, p))
    trunk.demand = potential - trunk.potential_carbon
    trunk.potential_carbon = potential
  },
})

/** The trunk is as tall as its carbon allows. */
export const trunkForm = defineModel({
  process: 'form',
  parameters: OIL_PALM_PARAMETERS,
  inputs: { thermal_time: { unit: '°C d' }, carbon: { unit: 'gC' } },
  outputs: { Length: { unit: 'm', default: 0 }, Width: { unit: 'm', default: 0 } },
  nodeIndependent: true,
  run(trunk, p) {
    trunk.Width = trunkWidth(trunk.thermal_time, p)
    trunk.Length = Math.max(trunk.Length, trunk.carbon / carbonPerMetre(trunk.Width))
  },
})
