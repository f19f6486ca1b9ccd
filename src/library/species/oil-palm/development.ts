import { defineModel, type ModelContext, type NodeEntity, parentOf } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { blendColors } from '../colors.ts'
import { ramp } from '../ramp.ts'
import { COMBS, SEGMENTS, sideOf } from './frond-mesh.ts'
import { OIL_PALM_PARAMETERS, type OilPalmParameters } from './parameters.ts'
import { potentialHeight } from './trunk.ts'

/** °C d that the oldest frond of a seedling has spent in the nursery. */
const NURSERY = 1500
/** The shares of a frond's life at which the bunch in its axil is set, and is ripe. */
const FLOWERING = 0.42
const RIPENESS = 0.9
/** The largest reserve for each gC of living palm. */
export const STORAGE = 0.12

/** From 0 in the nursery to 1 in an adult, quickly at first. */
function maturityAt(thermalTime: number, p: OilPalmParameters): number {
  return Math.max(0, 2 * ramp(thermalTime, -p.adulthood - 2 * NURSERY, p.adulthood) - 1) ** 1.2
}

/** Puts out a spear at each phyllochron, as old as if the step had ended when it was due. */
export const development = defineModel({
  process: 'development',
  parameters: OIL_PALM_PARAMETERS,
  inputs: {
    thermal_time: { unit: '°C d' },
    warmth: { unit: '°C d' },
    vigour: {},
    handedness: {},
    trunks: { unit: 'm', list: true },
  },
  outputs: { phytomers: { default: 0 }, next_frond: { unit: '°C d', default: -NURSERY } },
  structural: true,
  nodeIndependent: true,
  run(plant, p, context) {
    // A palm has one bud, and dies with it.
    if (plant.trunks.length === 0) return
    const stepStart = plant.thermal_time - plant.warmth
    while (plant.next_frond <= plant.thermal_time) {
      const birth = plant.next_frond
      const maturity = maturityAt(birth, p)
      const phyllochron = Math.max(1, p.phyllochron) * (0.75 + 0.25 * maturity)
      const area = p.frondArea * plant.vigour * (0.01 + 0.99 * maturity)
      addFrond(context, plant.trunks.node(0), ++plant.phytomers, {
        age: stepStart - birth,
        lifespan: p.frondCount * phyllochron * (0.6 + 0.4 * Math.sqrt(maturity)),
        potential_carbon: CARBON_SHARE * p.frondMass * area,
        growth_start: -phyllochron,
        growth_end: 3 * phyllochron,
        Offset: (plant.trunks.get(0) * potentialHeight(birth, p)) / potentialHeight(stepStart, p),
        XInsertionAngle: plant.handedness * ((plant.phytomers * p.phyllotaxy) % 360),
      })
      plant.next_frond += phyllochron
    }
  },
})

/** A frond's own mesh is its petiole. Its rachis follows it as a chain of segments. */
function addFrond(context: ModelContext, trunk: NodeEntity, index: number, schedule: Record<string, number>): void {
  const { addOrgan, random } = context
  const attributes = { ...schedule, slackness: random(), tint: random() }
  const twist = 34 * (random() - 0.5)
  let bearer = addOrgan(trunk, { symbol: 'Frond', link: '+', index, attributes })
  for (let segment = 0; segment < SEGMENTS; segment++) {
    const place = segment / SEGMENTS
    bearer = addOrgan(bearer, { symbol: 'Rachis', link: '<', attributes: { place, XEuler: twist * place } })
    for (const comb of [2 * segment, 2 * segment + 1]) {
      const attributes = {
        comb,
        prototype: COMBS[comb].name,
        ZInsertionAngle: 90 * sideOf(comb),
        Offset: 0,
        BorderInsertionOffset: 0,
      }
      addOrgan(bearer, { symbol: 'Leaflets', link: '+', attributes })
    }
  }
}

/** Once in a frond's life its axil may set a bunch. A palm that is short of carbon sets fewer. */
export const flowering = defineModel({
  process: 'flowering',
  parameters: OIL_PALM_PARAMETERS,
  inputs: {
    age: { unit: '°C d' },
    lifespan: { unit: '°C d' },
    Length: { unit: 'm' },
    thermal_time: { unit: '°C d' },
    warmth: { unit: '°C d' },
    reserve: { unit: 'gC' },
    shoot_carbon: { unit: 'gC' },
  },
  structural: true,
  run(frond, p, { addOrgan, node, random }) {
    const wait = FLOWERING * frond.lifespan - frond.age
    if (wait <= 0 || wait > frond.warmth || frond.thermal_time < p.firstFlowering) return
    if (!(random() < p.femaleShare * ramp(frond.reserve, 0, STORAGE * frond.shoot_carbon))) return
    const size = maturityAt(frond.thermal_time, p) ** 2.5 * (0.8 + 0.4 * random())
    const attributes = {
      age: -wait,
      potential_carbon: CARBON_SHARE * p.bunchMass * size,
      growth_start: 0,
      growth_end: (RIPENESS - FLOWERING) * frond.lifespan,
      Offset: 0.13 * frond.Length,
      YInsertionAngle: -24,
      XInsertionAngle: 0,
      BorderInsertionOffset: 0.08,
    }
    addOrgan(node, { symbol: 'Bunch', link: '+', attributes })
  },
})

/** Cuts the bunches that are ripe. */
export const harvest = defineModel({
  process: 'harvest',
  inputs: { ripenesses: { list: true }, bunch_carbons: { unit: 'gC', list: true } },
  outputs: { bunch_yield: { unit: 'g', default: 0 }, bunches: { default: 0 } },
  structural: true,
  nodeIndependent: true,
  run(plant, _, { removeOrgan }) {
    for (let at = 0; at < plant.ripenesses.length; at++) {
      if (plant.ripenesses.get(at) < 1) continue
      plant.bunch_yield += plant.bunch_carbons.get(at) / CARBON_SHARE
      plant.bunches++
      removeOrgan(plant.ripenesses.node(at))
    }
  },
})

/** An old frond falls, and leaves its base on the trunk. No model runs on a base, so it costs nothing from then on. */
export const frondFall = defineModel({
  process: 'frondFall',
  inputs: {
    age: { unit: '°C d' },
    lifespan: { unit: '°C d' },
    Width: { unit: 'm' },
    Offset: { unit: 'm' },
    BorderInsertionOffset: { unit: 'm' },
    XInsertionAngle: { unit: '°' },
  },
  structural: true,
  run(frond, _, { addOrgan, removeOrgan, node, random, world }) {
    if (frond.age < frond.lifespan) return
    const attributes = {
      Length: frond.Width * (3.2 + 1.2 * random()),
      Width: 3.4 * frond.Width,
      Thickness: 1.8 * frond.Width,
      Offset: frond.Offset - frond.Width,
      BorderInsertionOffset: frond.BorderInsertionOffset,
      XInsertionAngle: frond.XInsertionAngle,
      YInsertionAngle: 28 + 12 * random(),
      OrganColor: blendColors(0x7a6245, 0xb5a383, random()),
    }
    addOrgan(parentOf(world, node) as NodeEntity, { symbol: 'FrondBase', link: '+', attributes })
    removeOrgan(node)
  },
})
