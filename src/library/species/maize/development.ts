import { defineModel, type ModelContext, type NodeEntity } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { ramp } from '../ramp.ts'
import { MAIZE_PARAMETERS, type MaizeParameters } from './parameters.ts'

/** The ear is borne this many phytomers below the tassel. */
const EAR_DEPTH = 7
const TASSEL_BRANCHES = 9
/** gC. Two sums of a plant's carbon may differ by this much. */
const ROUNDING = 1e-10

interface Bud {
  readonly rank: number
  readonly leafCount: number
  readonly vigour: number
}

/** Adds a phytomer at each phyllochron, an ear on one of them, and the tassel after the last. */
export const development = defineModel({
  process: 'development',
  parameters: MAIZE_PARAMETERS,
  inputs: {
    thermal_time: { unit: '°C d' },
    emergence: { unit: '°C d' },
    leaf_count: {},
    vigour: {},
    ranks: { list: true },
  },
  outputs: { phytomers: { default: 0 } },
  structural: true,
  nodeIndependent: true,
  run(plant, p, context) {
    const due = Math.min(plant.leaf_count, 1 + Math.floor((plant.thermal_time - plant.emergence) / p.phyllochron))
    if (plant.phytomers >= due) return
    const stem = plant.ranks
    // A plant that has lost its apex makes no more phytomers.
    if (stem.length < plant.phytomers) return
    let apex = stem.length > 0 ? stem.node(stem.length - 1) : context.node
    while (plant.phytomers < due) {
      const bud = { rank: ++plant.phytomers, leafCount: plant.leaf_count, vigour: plant.vigour }
      apex = addPhytomer(context, apex, bud, p)
      if (bud.rank === Math.max(1, bud.leafCount - EAR_DEPTH)) addEar(context, apex, bud, p)
      if (bud.rank === bud.leafCount) addTassel(context, apex)
    }
  },
})

function addPhytomer({ addOrgan, random }: ModelContext, apex: NodeEntity, bud: Bud, p: MaizeParameters): NodeEntity {
  const { rank, leafCount, vigour } = bud
  const growthTime = 70 + 130 * ramp(rank, 1, 10)
  const length = p.internodeLength * vigour * (0.15 + 0.85 * ramp(rank, 2, 9) - 0.25 * ramp(rank, 10, leafCount + 1e-9))
  const adulthood = Math.min(1, rank / 11)
  const internode = addOrgan(apex, {
    symbol: 'Internode',
    link: rank === 1 ? '/' : '<',
    scale: 2,
    index: rank,
    attributes: {
      rank,
      final_length: length,
      potential_carbon: CARBON_SHARE * 50 * length * adulthood * adulthood * adulthood,
      growth_start: 0.25 * growthTime,
      growth_end: 1.15 * growthTime,
      YEuler: 2.4 * (random() - 0.5) + (rank % 2 ? 1.2 : -1.2),
      ZEuler: 2 * (random() - 0.5),
    },
  })
  const fromLargest = rank - 0.67 * leafCount
  const area = p.largestLeafArea * vigour * Math.exp((0.000731 * fromLargest - 0.0344) * fromLargest * fromLargest)
  // The first leaves are twice as thin as the adult ones.
  const specificArea = p.specificLeafArea * (2 - ramp(rank, 2, 12))
  addOrgan(internode, {
    symbol: 'Leaf',
    link: '+',
    index: rank,
    attributes: {
      specific_area: specificArea,
      potential_carbon: (CARBON_SHARE * area) / specificArea,
      growth_start: -0.15 * growthTime,
      growth_end: growthTime,
      lifespan: 260 + 112 * rank + 80 * (random() - 0.5),
      final_angle: p.leafAngle * (1.35 - (0.5 * rank) / leafCount) + 12 * (random() - 0.5),
      floppiness: (1.75 - rank / leafCount) * (0.6 + 0.9 * random()),
      tint: random(),
      Phyllotaxy: 180 * (rank % 2) + 55 * (random() - 0.5),
      InsertionMode: 'CENTER',
    },
  })
  return internode
}

function addEar({ addOrgan, random }: ModelContext, internode: NodeEntity, bud: Bud, p: MaizeParameters): void {
  const silking = (EAR_DEPTH + 4) * p.phyllochron
  const ear = addOrgan(internode, {
    symbol: 'Ear',
    link: '+',
    attributes: {
      potential_carbon: CARBON_SHARE * p.earMass * bud.vigour,
      growth_start: silking - 120,
      growth_end: Math.max(silking, p.maturity - p.emergence - bud.rank * p.phyllochron),
      YInsertionAngle: 17 + 8 * random(),
      Phyllotaxy: 180 * (bud.rank % 2),
    },
  })
  addOrgan(ear, { symbol: 'Silk', link: '<', attributes: { Length: 0, Width: 0 } })
}

function addTassel({ addOrgan, random }: ModelContext, apex: NodeEntity): void {
  const add = (bearer: NodeEntity, symbol: string, link: '<' | '+', length: number, more = {}): NodeEntity =>
    addOrgan(bearer, {
      symbol,
      link,
      attributes: { final_length: length, potential_carbon: 0.3, growth_start: 90, growth_end: 260, ...more },
    })
  const peduncle = add(apex, 'Peduncle', '<', 0.17)
  add(peduncle, 'Tassel', '<', 0.3, { Modulus: 20_000 })
  for (let branch = 0; branch < TASSEL_BRANCHES; branch++) {
    const shape = { YInsertionAngle: 15 + 35 * random(), Modulus: 700 + 1500 * random(), InsertionMode: 'CENTER' }
    add(peduncle, 'Tassel', '+', 0.16 + 0.09 * random(), shape)
  }
}

/** Drops the oldest leaf once it has withered. */
export const leafFall = defineModel({
  process: 'leafFall',
  inputs: { witherings: { list: true } },
  structural: true,
  nodeIndependent: true,
  run(plant, _, { removeOrgan }) {
    if (plant.witherings.length > 0 && plant.witherings.get(0) >= 1) removeOrgan(plant.witherings.node(0))
  },
})

/** What the shoot has been given and no longer holds has fallen or been pruned. */
export const litter = defineModel({
  process: 'litter',
  inputs: { shoot_growth: { unit: 'gC' }, shoot_carbon: { unit: 'gC' } },
  outputs: { litter: { unit: 'gC', default: 0 } },
  nodeIndependent: true,
  run(plant) {
    const lost = plant.shoot_growth - plant.shoot_carbon
    if (lost > plant.litter + ROUNDING) plant.litter = lost
  },
})
