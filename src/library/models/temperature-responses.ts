import { type Constants, defaultConstants } from '../../index.ts'

/** A rate at `T` from its value `k` at `T0`, both in kelvin. The activation energy `Ea` is in J mol⁻¹. */
export function arrhenius(
  k: number,
  Ea: number,
  T: number,
  T0: number,
  constants: Constants = defaultConstants,
): number {
  return k * Math.exp((Ea * (T - T0)) / (constants.gasConstant * T * T0))
}

/**
 * The same with a decline in the heat (Medlyn et al. 2002), from a deactivation energy `Hd` in J mol⁻¹ and an entropy
 * `dS` in J mol⁻¹ K⁻¹.
 */
export function peakedArrhenius(
  k: number,
  Ea: number,
  Hd: number,
  dS: number,
  T: number,
  T0: number,
  constants: Constants = defaultConstants,
): number {
  const R = constants.gasConstant
  const decline = (1 + Math.exp((T0 * dS - Hd) / (R * T0))) / (1 + Math.exp((T * dS - Hd) / (R * T)))
  return arrhenius(k, Ea, T, T0, constants) * decline
}
