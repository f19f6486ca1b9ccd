import { checkOptions } from '../options.ts'
import { checkRange } from './check-range.ts'

/** The physical constants that models receive. A run may override any of them. */
export interface Constants {
  /** °C. */
  readonly absoluteZero: number
  /** J mol⁻¹ K⁻¹. */
  readonly gasConstant: number
  /** J kg⁻¹ K⁻¹. */
  readonly dryAirGasConstant: number
  /** Of heat in air at 0 °C, m² s⁻¹. */
  readonly heatDiffusivity: number
  /** J kg⁻¹ K⁻¹. */
  readonly airSpecificHeat: number
  /** Molar mass of water over that of dry air. */
  readonly waterToAirMolarMass: number
  /** Of the vaporisation of water at 0 °C, J kg⁻¹. */
  readonly latentHeat: number
  /** W m⁻² K⁻⁴. */
  readonly stefanBoltzmann: number
  /** Boundary-layer conductance to water vapour over that to heat. */
  readonly boundaryWaterOverHeat: number
  /** Stomatal conductance to water vapour over that to CO₂. */
  readonly stomatalWaterOverCO2: number
  /** Boundary-layer conductance to heat over that to CO₂. */
  readonly boundaryHeatOverCO2: number
  /** kg mol⁻¹. */
  readonly waterMolarMass: number
  /** Photons in a joule of photosynthetically active radiation (PAR), µmol J⁻¹. */
  readonly joulesToMicromoles: number
  /** Share of PAR in short-wave energy. The rest is near infrared (NIR). */
  readonly parFraction: number
}

/** The constants in force unless a run overrides them. */
export const defaultConstants: Constants = Object.freeze({
  absoluteZero: -273.15,
  gasConstant: 8.314,
  dryAirGasConstant: 287.0586,
  heatDiffusivity: 21.2e-6,
  airSpecificHeat: 1013,
  waterToAirMolarMass: 0.622,
  latentHeat: 2.501e6,
  stefanBoltzmann: 5.670373e-8,
  boundaryWaterOverHeat: 1.075,
  stomatalWaterOverCO2: 1.57,
  boundaryHeatOverCO2: 1.32,
  waterMolarMass: 0.018,
  joulesToMicromoles: 4.57,
  parFraction: 0.48,
})

/** The defaults with some replaced; the very object `defaultConstants` if none is. */
export function resolveConstants(overrides: Partial<Constants> = defaultConstants): Constants {
  if (overrides === defaultConstants) return defaultConstants
  checkOptions('constants', overrides, Object.keys(defaultConstants))
  const changed = Object.entries(overrides).filter(
    ([name, value]) => value !== undefined && value !== defaultConstants[name as keyof Constants],
  )
  for (const [name, value] of changed) checkRange(`The constant ${name}`, value)
  return changed.length === 0
    ? defaultConstants
    : Object.freeze({ ...defaultConstants, ...Object.fromEntries(changed) })
}
