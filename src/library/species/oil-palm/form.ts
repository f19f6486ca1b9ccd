import { defineModel } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { blendColors } from '../colors.ts'
import { ramp } from '../ramp.ts'
import { COMB_FILLS, FROND_FILL, LEAFLET_SHARE, SEGMENTS, sideOf } from './frond-mesh.ts'
import { OIL_PALM_PARAMETERS } from './parameters.ts'

const METRES = { unit: 'm', default: 0 }
const SHAPE = { Length: METRES, Width: METRES, Thickness: METRES, OrganColor: { default: 0 } }
/** A petiole's length and width over the length of its rachis. */
const PETIOLE_SHARE = 0.27
const STALK_SHARE = 0.018
/** Carbon in a cubic metre of bunch, g. */
const BUNCH_DENSITY = 170_000 * CARBON_SHARE

/** A frond is as large as its carbon allows. It opens at the centre of the crown, and younger ones push it out and down. */
export const frondForm = defineModel({
  process: 'form',
  parameters: OIL_PALM_PARAMETERS,
  inputs: {
    carbon: { unit: 'gC' },
    age: { unit: '°C d' },
    growth_end: { unit: '°C d' },
    lifespan: { unit: '°C d' },
    slackness: {},
    tint: {},
    girth: { unit: 'm' },
    Offset: { unit: 'm' },
  },
  outputs: {
    ...SHAPE,
    YInsertionAngle: { unit: '°', default: 0 },
    BorderInsertionOffset: METRES,
    Modulus: { default: 1 },
    rachis_length: METRES,
    top: METRES,
    opening: { default: 0 },
    withering: { default: 0 },
    leaflet_color: { default: 0 },
  },
  nodeIndependent: true,
  run(frond, p) {
    const length = Math.sqrt(frond.carbon / (CARBON_SHARE * p.frondMass * FROND_FILL))
    const life = Math.min(1, frond.age / frond.lifespan)
    const opening = ramp(frond.age, 0.6 * frond.growth_end, 1.4 * frond.growth_end)
    const withering = ramp(life, 0.9, 1)
    // Until the trunk has lifted them, the lowest fronds have no room to hang.
    const clearance = ramp(frond.Offset, 0, length + 0.1)
    const angle = (42 + 14 * frond.slackness + 28 * clearance) * life ** 0.9 + 30 * withering * clearance
    frond.rachis_length = length
    frond.opening = opening
    frond.withering = withering
    frond.Length = PETIOLE_SHARE * length
    frond.Width = STALK_SHARE * length
    frond.Thickness = 0.6 * frond.Width
    frond.YInsertionAngle = angle
    frond.BorderInsertionOffset = 0.42 * frond.girth * ramp(life, -0.1, 0.7)
    frond.Modulus = p.rachisModulus / ((0.01 + 0.99 * ramp(life, 0.02, 0.22)) * (0.7 + 0.6 * frond.slackness))
    // The arch of the rachis is allowed for by doubling the angle. It is close for the upright fronds, which set the height.
    frond.top = frond.Offset + (frond.Length + length) * Math.cos((2 * angle * Math.PI) / 180)
    const green = blendColors(0x6f9a38, blendColors(0x355f25, 0x4b762c, frond.tint), ramp(life, 0.04, 0.3))
    frond.leaflet_color = blendColors(blendColors(green, 0x9a9a38, 2 * withering), 0x8c7048, 2 * withering - 1)
    frond.OrganColor = blendColors(blendColors(0x8aa843, 0x74822f, life), 0x8a6c40, withering)
  },
})

export const rachisForm = defineModel({
  process: 'form',
  inputs: { rachis_length: { unit: 'm' }, stalk_color: {}, place: {} },
  outputs: SHAPE,
  nodeIndependent: true,
  run(segment) {
    segment.Length = segment.rachis_length / SEGMENTS
    segment.Width = STALK_SHARE * segment.rachis_length * (1 - 0.97 * segment.place)
    segment.Thickness = 0.6 * segment.Width
    segment.OrganColor = segment.stalk_color
  },
})

/** Leaflets lie along the rachis in the spear, spread into a shallow V, and hang as they wither. */
export const leafletsForm = defineModel({
  process: 'form',
  parameters: OIL_PALM_PARAMETERS,
  inputs: { rachis_length: { unit: 'm' }, opening: {}, withering: {}, leaflet_color: {}, comb: {} },
  outputs: {
    ...SHAPE,
    XInsertionAngle: { unit: '°', default: 0 },
    Modulus: { default: 1 },
    green_area: { unit: 'm²', default: 0 },
  },
  nodeIndependent: true,
  run(leaflets, p) {
    const { rachis_length, opening, withering, comb } = leaflets
    const spread = 0.06 + 0.94 * opening
    leaflets.green_area = COMB_FILLS[comb] * rachis_length * rachis_length * spread * (1 - withering)
    leaflets.Width = LEAFLET_SHARE * rachis_length
    leaflets.Length = leaflets.Width * spread * (1 - 0.25 * withering)
    leaflets.Thickness = leaflets.Length
    leaflets.XInsertionAngle = sideOf(comb) * (65 - 47 * opening - 50 * withering)
    leaflets.Modulus = (p.leafletModulus * Math.max(0.01, leaflets.Width)) / (1 + 2 * withering)
    leaflets.OrganColor = leaflets.leaflet_color
  },
})

/** A bunch swells nearly black, and turns orange-red as it ripens. */
export const bunchForm = defineModel({
  process: 'form',
  inputs: { carbon: { unit: 'gC' }, expansion: {} },
  outputs: SHAPE,
  nodeIndependent: true,
  run(bunch) {
    bunch.Width = Math.cbrt((6 * bunch.carbon) / (1.3 * Math.PI * BUNCH_DENSITY))
    bunch.Thickness = bunch.Width
    bunch.Length = 1.3 * bunch.Width
    const reddening = blendColors(0x2a1a20, 0x8c2416, ramp(bunch.expansion, 0.35, 0.75))
    bunch.OrganColor = blendColors(reddening, 0xdb5a17, ramp(bunch.expansion, 0.75, 0.97))
  },
})

/** The palm's heights, and the carbon of the organs that it has lost, whether they fell or were pruned. */
export const palmTotals = defineModel({
  process: 'palmTotals',
  inputs: {
    tops: { unit: 'm', list: true },
    trunk_lengths: { unit: 'm', list: true },
    carbons_kept: { unit: 'gC', list: true },
    carbon_before: { unit: 'gC' },
    bunch_yield: { unit: 'g' },
    yield_before: { unit: 'g' },
  },
  outputs: { height: METRES, trunk_height: METRES, litter: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(plant) {
    plant.trunk_height = plant.trunk_lengths.sum()
    plant.height = Math.max(plant.trunk_height, ...plant.tops)
    const harvested = CARBON_SHARE * (plant.bunch_yield - plant.yield_before)
    plant.litter += plant.carbon_before - plant.carbons_kept.sum() - harvested
  },
})
