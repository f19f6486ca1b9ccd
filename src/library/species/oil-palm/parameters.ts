import type { Ranges } from '../check-parameters.ts'

/** Typical of a tenera palm on a good site, and calibrated on no experiment. A tropical year has about 3,650 °C d. */
export const OIL_PALM_PARAMETERS = {
  /** °C. Development stops below it (Corley and Tinker 2016), and is fastest from 10 °C above it. */
  baseTemperature: 15,
  /** °C d between two fronds of an adult: about 24 a year (Corley and Tinker 2016). A young palm is faster. */
  phyllochron: 150,
  /** Degrees round the trunk from one frond to the next. Each palm turns left or right at random. */
  phyllotaxy: 137.5,
  /** Fronds that an adult keeps, spears included. */
  frondCount: 40,
  /** m², of an adult's frond with carbon to spare. */
  frondArea: 9.5,
  /** g of dry matter for each m² of leaflets, with their rachis and petiole. */
  frondMass: 420,
  /** cm², Young's modulus over the load of an old frond's rachis. */
  rachisModulus: 110_000,
  /** The same for leaflets 1 m long. */
  leafletModulus: 9000,
  /** °C d from planting until fronds and bunches have their adult size. */
  adulthood: 30_000,
  /** m, of a grown trunk under its frond bases. */
  trunkDiameter: 0.68,
  /** m for each 1,000 °C d that the trunk rises once it has widened, with carbon to spare. */
  trunkRise: 0.15,
  /** °C d from planting to the first flowers. */
  firstFlowering: 6500,
  /** The share of axils that bear a bunch when the palm's reserve is full. */
  femaleShare: 0.7,
  /** g of dry matter in an adult's bunch with carbon to spare. Fresh, it weighs about twice as much. */
  bunchMass: 11_000,
  /** g of dry matter in a seedling from the nursery. */
  seedlingMass: 2500,
  /** gC per MJ of absorbed PAR in dim light. */
  lightEfficiency: 2.6,
  /** gC m⁻² d⁻¹ that photosynthesis tends to in ever stronger light. */
  leafCapacity: 10,
  /** Palms differ in the size of their fronds and in their rise by up to this share either way. */
  variation: 0.12,
}

export type OilPalmParameters = typeof OIL_PALM_PARAMETERS

export const OIL_PALM_RANGES: Ranges<OilPalmParameters> = {
  baseTemperature: 'any',
  phyllotaxy: 'notNegative',
  rachisModulus: 'notNegative',
  leafletModulus: 'notNegative',
  trunkRise: 'notNegative',
  firstFlowering: 'notNegative',
  bunchMass: 'notNegative',
  lightEfficiency: 'notNegative',
  femaleShare: 'chance',
  variation: 'share',
}
