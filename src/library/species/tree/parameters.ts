import type { Ranges } from '../check-parameters.ts'

/** Typical of a young lime (Tilia) in a temperate climate, and calibrated on no experiment. */
export const TREE_PARAMETERS = {
  /** °C. Development stops below it. */
  baseTemperature: 5,
  /** °C d from the end of the winter's rest to bud break. */
  budBreak: 120,
  /** °C. The leaves turn once the last two weeks have been cooler than this. */
  autumnTemperature: 15,
  /** g of dry matter in store when the tree is planted. */
  plantingReserve: 80,
  /** m, of the average length of wood between two buds. */
  internodeLength: 0.2,
  /** Internodes in the longest shoot of a year. */
  longestShoot: 5,
  /** m of wood from the ground at which shoots all but stop, for want of water (Ryan and Yoder 1997). */
  longestPath: 13.5,
  /** Degrees between a side shoot and its bearer. */
  branchAngle: 54,
  /** The weight of an axis against its branch: 0.5 is even, and more makes a spire (Pałubicki et al. 2009). */
  apicalControl: 0.54,
  /** Radians, roughly, by which a vigorous level shoot turns upwards at each internode. */
  gravitropism: 0.16,
  /** A bud dies with less than this share of the light on the tree's best one (after Sprugel 2002). */
  shadeLimit: 0.24,
  /** Years that a side bud goes on bearing leaves if it makes no shoot. */
  spurLife: 5,
  /** m, the diameter of a twig with one bud. */
  twigWidth: 0.006,
  /** Diameters to this power add up at a fork: 2 in the pipe model of Shinozaki et al. (1964), and 3 for Murray (1927). */
  pipeExponent: 2.4,
  /** Pa, Young's modulus of green wood. */
  woodModulus: 7e9,
  /** m² of leaves in the spray of one bud, with carbon to spare. */
  sprayArea: 0.052,
  /** m² g⁻¹ of dry matter. */
  specificLeafArea: 0.018,
  /** gC per MJ of absorbed PAR in dim light. */
  lightEfficiency: 1.6,
  /** gC m⁻² d⁻¹ that photosynthesis tends to in ever stronger light. */
  leafCapacity: 4,
  /** Trees differ in internode length, branch angle and time of bud break by up to this share either way. */
  variation: 0.12,
}

export type TreeParameters = typeof TREE_PARAMETERS

export const TREE_RANGES: Ranges<TreeParameters> = {
  baseTemperature: 'any',
  autumnTemperature: 'any',
  gravitropism: 'any',
  branchAngle: 'angle',
  apicalControl: 'share',
  shadeLimit: 'share',
  variation: 'share',
}
