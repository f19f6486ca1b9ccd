import type { Ranges } from '../check-parameters.ts'

/** Typical of a temperate hybrid, and calibrated on no experiment. */
export const MAIZE_PARAMETERS = {
  /** °C. Development stops below it (Jones and Kiniry 1986). */
  baseTemperature: 8,
  /** °C d from sowing to the first leaf, give or take half a phyllochron from plant to plant. */
  emergence: 60,
  /** °C d between two leaves (Birch et al. 1998). */
  phyllochron: 42,
  /** °C d from sowing to the end of grain filling. */
  maturity: 1700,
  /** Leaves of an average plant; each has one more or one fewer at random. */
  leafCount: 17,
  /** m², of the largest leaf with carbon to spare. The others follow the bell curve of Dwyer and Stewart (1986). */
  largestLeafArea: 0.07,
  /** m² g⁻¹ of dry matter, of an adult leaf. */
  specificLeafArea: 0.02,
  /** Degrees from the stem at a grown leaf's collar. */
  leafAngle: 27,
  /** m, of the longest internode. */
  internodeLength: 0.185,
  /** g of dry matter in an ear with carbon to spare. */
  earMass: 420,
  /** g of dry matter in a seed. */
  seedMass: 0.3,
  /** gC per MJ of absorbed PAR in dim light: the quantum yield of C4 leaves (Ehleringer and Pearcy 1983). */
  lightEfficiency: 3.4,
  /** gC m⁻² d⁻¹ that photosynthesis tends to in ever stronger light. */
  leafCapacity: 38,
  /** Plants differ in size by up to this share either way. */
  variation: 0.06,
}

export type MaizeParameters = typeof MAIZE_PARAMETERS

export const MAIZE_RANGES: Ranges<MaizeParameters> = {
  baseTemperature: 'any',
  emergence: 'notNegative',
  earMass: 'notNegative',
  lightEfficiency: 'notNegative',
  leafAngle: 'angle',
  variation: 'share',
}
