import { defineModel, meshArea } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { blendColors, weighColors } from '../colors.ts'
import { ramp } from '../ramp.ts'
import { BLADE, BLADE_SLENDERNESS } from './meshes.ts'

const SIZE = { Length: { unit: 'm', default: 0 }, Width: { unit: 'm', default: 0 } }
/** A blade's area over its length times its width. */
const BLADE_FILL =
  meshArea({ ...BLADE, positions: BLADE.positions.map((value, at) => (at % 3 ? value : value * BLADE_SLENDERNESS)) }) /
  BLADE_SLENDERNESS
/** Carbon in a cubic metre of stem, g. */
const STEM_DENSITY = 85_000 * CARBON_SHARE

/** The share of its final length that a stalk has. Shade draws it out thin, but it cannot be made of nothing. */
function elongation(expansion: number, carbonShare: number): number {
  return Math.min(0.6 * expansion + 0.4 * carbonShare, 2 * Math.sqrt(expansion * carbonShare))
}

/** A blade is as large as its carbon allows. It leaves the whorl upright, arches as it grows, and hangs when dead. */
export const bladeForm = defineModel({
  process: 'form',
  inputs: {
    specific_area: { unit: 'm² g⁻¹' },
    carbon: { unit: 'gC' },
    age: { unit: '°C d' },
    growth_end: { unit: '°C d' },
    lifespan: { unit: '°C d' },
    final_angle: { unit: '°' },
    floppiness: {},
    tint: {},
  },
  outputs: {
    ...SIZE,
    green_area: { unit: 'm²', default: 0 },
    withering: { default: 0 },
    YInsertionAngle: { unit: '°', default: 0 },
    Modulus: { default: 1 },
    OrganColor: { default: 0 },
  },
  nodeIndependent: true,
  run(leaf) {
    const { age, growth_end, lifespan } = leaf
    const area = (leaf.carbon / CARBON_SHARE) * leaf.specific_area
    const opening = ramp(age, 0.2 * growth_end, 1.3 * growth_end)
    const yellowing = ramp(age, lifespan - 160, lifespan)
    const withering = ramp(age, lifespan - 40, 1.35 * lifespan)
    const drying = Math.min(1, 3 * withering)
    const width = Math.sqrt(area / (BLADE_FILL * BLADE_SLENDERNESS))
    const length = BLADE_SLENDERNESS * width
    leaf.green_area = area * (1 - yellowing)
    leaf.withering = withering
    leaf.Length = length
    leaf.Width = width * (1 - 0.5 * drying)
    leaf.YInsertionAngle = 5 + (leaf.final_angle - 5) * opening + 45 * drying
    leaf.Modulus = Math.max(1e-6, 1e4 * length * length) / (leaf.floppiness * (0.45 + 0.55 * opening) + 5 * drying)
    let color = blendColors(0x3f7d2c, 0x559035, leaf.tint)
    if (opening < 1) color = weighColors(0x79ad3f, color, (256 * opening) | 0)
    if (yellowing > 0)
      color = weighColors(weighColors(color, 0xc2b23f, (256 * yellowing) | 0), 0xb59a62, (256 * drying) | 0)
    leaf.OrganColor = color
  },
})

/** An internode stands for the distance between two collars, sheath included. A starved one stays short. */
export const internodeForm = defineModel({
  process: 'form',
  inputs: {
    carbon: { unit: 'gC' },
    potential_carbon: { unit: 'gC' },
    expansion: {},
    final_length: { unit: 'm' },
    rank: {},
    girth: { unit: 'm' },
  },
  outputs: SIZE,
  nodeIndependent: true,
  run(internode) {
    internode.Length =
      internode.final_length * elongation(internode.expansion, internode.carbon / internode.potential_carbon)
    internode.Width = internode.girth * Math.max(0.3, 1.4 - 0.053 * internode.rank)
  },
})

/** The stem is as thick as its carbon allows. Its height runs to the tip of the tassel. */
export const stemForm = defineModel({
  process: 'form',
  inputs: {
    stem_carbons: { unit: 'gC', list: true },
    lengths: { unit: 'm', list: true },
    tassel_lengths: { unit: 'm', list: true },
  },
  outputs: { girth: { unit: 'm', default: 0.003 }, height: { unit: 'm', default: 0 } },
  nodeIndependent: true,
  run(plant) {
    const { tassel_lengths } = plant
    const length = plant.lengths.sum()
    const section = length > 0 ? plant.stem_carbons.sum() / (STEM_DENSITY * length) : 0
    plant.girth = Math.max(plant.girth, Math.sqrt((4 * section) / Math.PI))
    plant.height = length + (tassel_lengths.length > 0 ? tassel_lengths.get(0) : 0)
  },
})

export const tasselForm = defineModel({
  process: 'form',
  parameters: { width: 0.007, ripeColor: 0xc9ae62 },
  inputs: {
    carbon: { unit: 'gC' },
    potential_carbon: { unit: 'gC' },
    expansion: {},
    age: { unit: '°C d' },
    final_length: { unit: 'm' },
  },
  outputs: { ...SIZE, OrganColor: { default: 0 } },
  nodeIndependent: true,
  run(part, p) {
    part.Length = part.final_length * elongation(part.expansion, part.carbon / part.potential_carbon)
    part.Width = p.width * Math.sqrt(part.expansion)
    part.OrganColor = blendColors(0x9dbb5a, p.ripeColor, ramp(part.age, 200, 420))
  },
})

/** The husk reaches its length early, fills with grain, and bleaches as it ripens. */
export const earForm = defineModel({
  process: 'form',
  inputs: { carbon: { unit: 'gC' }, expansion: {} },
  outputs: { ...SIZE, OrganColor: { default: 0 } },
  nodeIndependent: true,
  run(ear) {
    const size = Math.sqrt(ear.carbon / 100)
    ear.Length = 0.29 * Math.sqrt(size)
    ear.Width = 0.034 * (Math.sqrt(size) + size)
    ear.OrganColor = blendColors(0x93bb55, 0xd9c98c, ramp(ear.expansion, 0.75, 1))
  },
})

export const silkForm = defineModel({
  process: 'form',
  inputs: { expansion: {} },
  outputs: { ...SIZE, OrganColor: { default: 0 } },
  nodeIndependent: true,
  run(silk) {
    silk.Length = 0.085 * ramp(silk.expansion, 0.005, 0.06)
    silk.Width = 0.45 * silk.Length
    silk.OrganColor = blendColors(0xdfd18a, 0x6b3a22, ramp(silk.expansion, 0.05, 0.3))
  },
})
