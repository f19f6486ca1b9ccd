import type { Constants } from './constants.ts'

/** Pressure of water vapour in saturated air, kPa, at a temperature in °C (Buck 1981). */
export function saturationPressure(temperature: number): number {
  return 0.61375 * Math.exp((17.502 * temperature) / (temperature + 240.97))
}

interface Derivation {
  readonly from: readonly string[]
  readonly formula: (constants: Constants, first: number, second: number) => number
}

/** What stands in for a variable that the weather does not give: kPa, µmol mol⁻¹, mm and s. */
export const DEFAULTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ P: 101.325, Ca: 400, Precipitations: 0, duration: 1 }),
)

/** In order: a variable may use those above it, whether they were derived or given. */
export const DERIVATIONS: ReadonlyMap<string, Derivation> = new Map(
  Object.entries<Derivation>({
    T: { from: ['Tmin', 'Tmax'], formula: (_, Tmin, Tmax) => (Tmin + Tmax) / 2 },
    es: { from: ['T'], formula: (_, T) => saturationPressure(T) },
    e: { from: ['T', 'Rh'], formula: (_, T, Rh) => Rh * saturationPressure(T) },
    VPD: { from: ['es', 'e'], formula: (_, es, e) => es - e },
    rho: { from: ['T', 'P'], formula: (c, T, P) => (1000 * P) / (c.dryAirGasConstant * (T - c.absoluteZero)) },
    lambda: { from: ['T'], formula: (c, T) => c.latentHeat - 2365 * T },
    gamma: {
      from: ['lambda', 'P'],
      formula: (c, lambda, P) => (c.airSpecificHeat * P) / (c.waterToAirMolarMass * lambda),
    },
    // Of a clear sky (Brutsaert 1975). The coefficient is for a pressure in pascals.
    emissivity: { from: ['e', 'T'], formula: (c, e, T) => 0.642 * ((1000 * e) / (T - c.absoluteZero)) ** (1 / 7) },
    Delta: { from: ['T'], formula: (_, T) => (saturationPressure(T + 0.1) - saturationPressure(T)) / 0.1 },
  }),
)

/** A column from the others, or undefined if one that it needs is absent. */
export function deriveColumn(
  columns: Readonly<Record<string, Float64Array>>,
  name: string,
  constants: Constants,
): Float64Array | undefined {
  const derivation = DERIVATIONS.get(name)
  if (!derivation?.from.every((source) => columns[source])) return undefined
  const [first, second = first] = derivation.from.map((source) => columns[source])
  return first.map((value, row) => derivation.formula(constants, value, second[row]))
}
