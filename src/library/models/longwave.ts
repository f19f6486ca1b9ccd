import { type Constants, defaultConstants, PhytomerError } from '../../index.ts'

/**
 * `exchange` takes the surroundings for a grey plate at air temperature, as in a chamber. `sky` lets the leaf cool under
 * a clear sky, as outdoors.
 */
export type Longwave = 'exchange' | 'sky'

/** What a black body emits, W m⁻², at a temperature in °C. */
export function blackBody(temperature: number, constants: Constants = defaultConstants): number {
  const kelvin = temperature - constants.absoluteZero
  const squared = kelvin * kelvin
  return constants.stefanBoltzmann * squared * squared
}

/** The gain of a face that sees only sky, W m⁻², from what black bodies would emit and from emissivities. */
type Gain = (leaf: number, air: number, leafEmissivity: number, airEmissivity: number) => number

const GAINS = new Map<string, Gain>([
  [
    'exchange',
    (leaf, air, leafEmissivity, airEmissivity) => (air - leaf) / (1 / leafEmissivity + 1 / airEmissivity - 1),
  ],
  ['sky', (leaf, air, leafEmissivity, airEmissivity) => leafEmissivity * (airEmissivity * air - leaf)],
])

export function longwaveGain(longwave: Longwave): Gain {
  const gain = GAINS.get(longwave)
  if (gain) return gain
  throw new PhytomerError('bad-parameter', `The parameter longwave cannot be "${longwave}". Choose exchange or sky.`)
}

/** Net long-wave gain of a leaf at `Tl` in air at `T` (°C), W m⁻². `sky_fraction` counts both faces, from 0 to 2. */
export function netLongwave(
  state: Readonly<Record<'Tl' | 'T' | 'leafEmissivity' | 'airEmissivity' | 'sky_fraction', number>> & {
    readonly longwave?: Longwave
  },
  constants: Constants = defaultConstants,
): number {
  const { Tl, T, leafEmissivity, airEmissivity, sky_fraction, longwave = 'exchange' } = state
  const gain = longwaveGain(longwave)
  return sky_fraction * gain(blackBody(Tl, constants), blackBody(T, constants), leafEmissivity, airEmissivity)
}
