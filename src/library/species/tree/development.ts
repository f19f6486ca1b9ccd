import { defineModel, getNumber, type ModelContext, type World } from '../../../index.ts'
import { ramp } from '../ramp.ts'
import { dropPart, type Part, partsOf, surveyCrown } from './crown.ts'
import { bendBranches, budsRecorded, layPipes } from './mechanics.ts'
import { TREE_PARAMETERS, type TreeParameters } from './parameters.ts'
import { addBud, addSpray, growShoot, sprayCarbon } from './shoots.ts'
import { WOOD_CARBON } from './wood.ts'

/** gC taken from the store for a gC of shoot, with its roots and the respiration of growth. */
const PRICE = 1.7
/** Days after bud break up to which a cut is answered in the same year. */
const LAST_REGROWTH = 90
const MOST_SPROUTS = 4

const exposureOf = (world: World, bud: Part): number => getNumber(world, bud.node, 'exposure') ?? 1

/**
 * The self-organising tree of Pałubicki et al. (2009). Each spring it sheds what was in shade, and shares its store of
 * carbon among its buds by their light. A bud that is granted enough makes a shoot, and the others only leaves.
 */
export const development = defineModel({
  process: 'development',
  parameters: TREE_PARAMETERS,
  inputs: {
    springs: {},
    autumn: {},
    phase_days: { unit: 'd' },
    reserve: { unit: 'gC' },
    height: { unit: 'm' },
    stature: {},
    spread: {},
    exposures: { list: true },
  },
  outputs: { flushes: { default: 0 }, buds: { default: 1 }, thrift: { default: 0 } },
  structural: true,
  nodeIndependent: true,
  run(tree, usual, context) {
    // The wood stops thickening before it takes the carbon for next year's leaves.
    tree.thrift = 1 - ramp(tree.reserve, 0, 1 + 2 * PRICE * tree.buds * sprayCarbon(usual)) ** 3
    const isSpring = tree.flushes < tree.springs
    const isCut = tree.exposures.length < tree.buds && tree.autumn === 0 && tree.phase_days < LAST_REGROWTH
    if (!isSpring && !isCut) return
    tree.flushes = tree.springs
    const { internodeLength, branchAngle } = usual
    const p = { ...usual, internodeLength: internodeLength * tree.stature, branchAngle: branchAngle * tree.spread }
    const height = Math.max(tree.height, internodeLength)
    const foot = surveyCrown(context.world, context.node)
    const sprouts = wakeDormantBuds(context, foot, p)
    if (isSpring) shed(context, foot, sprouts, p)
    const buds = isSpring ? partsOf(foot).filter((part) => part.isBud) : sprouts
    for (const bud of buds) bud.claim ||= claimOf(context.world, bud, height)
    foot.vigour = (tree.reserve / PRICE - buds.length * sprayCarbon(p)) / internodeCarbon(height, p)
    shareVigour(foot, p)
    for (const bud of buds) {
      // Chance lets some of the weaker buds through.
      bud.vigour =
        Math.min(bud.vigour, mostVigour(bud, height, p)) * (0.75 + 0.5 * context.random()) + 0.4 * context.random()
      if (bud.vigour >= 1 && bud.bearer) growShoot(context, bud, bud.bearer, p)
      else addSpray(context, bud, 0, p)
    }
    layPipes(context.world, foot, p)
    bendBranches(context.world, foot, p)
  },
})

/** The longest shoots are upright, on a main axis, high in the crown, and at the end of a short path for water. */
function mostVigour({ path, heading, order, tip }: Part, height: number, p: TreeParameters): number {
  const supply = 1 - (path / p.longestPath) ** 2
  const standing = order === 0 ? 1 : 0.45 + 0.5 * ramp(tip[2], 0.15 * height, 0.75 * height)
  return Math.max(0.7, p.longestShoot * supply * standing * (0.65 + 0.35 * heading[2]) * 0.93 ** order)
}

/** What the store sets aside for a new internode, gC: for it, its leaves, and a start on its pipe to the ground. */
function internodeCarbon(height: number, p: TreeParameters): number {
  return sprayCarbon(p) + WOOD_CARBON * p.twigWidth ** 2 * (p.internodeLength + 0.07 * height)
}

/** Wood that has lost buds to a cut sprouts new ones, which inherit their claim. So does the foot of a tree just planted. */
function wakeDormantBuds(context: ModelContext, foot: Part, p: TreeParameters): Part[] {
  const { world, random } = context
  return partsOf(foot).flatMap((part) => {
    if (part.isBud) return []
    const lost = part.children.reduce((left, child) => left - budsRecorded(world, child), budsRecorded(world, part))
    const count = lost > 0 ? Math.min(MOST_SPROUTS, Math.ceil(lost ** (1 / 3))) : 0
    const spin = count > 0 ? 2 * Math.PI * random() : 0
    return Array.from({ length: count }, (_, at) => {
      const leads = at === 0 && part.order === 0 && !part.children.some((child) => child.isApical)
      const bud = addBud(context, part, leads ? 0 : 0.7 * p.branchAngle, spin + (2 * Math.PI * at) / count)
      bud.claim = Math.max(1, (0.3 * lost) / count)
      return bud
    })
  })
}

/** Drops buds that are in deep shade or have long been idle, and any wood that is left without one. */
function shed({ world, removeOrgan }: ModelContext, foot: Part, sprouts: readonly Part[], p: TreeParameters): void {
  const spared = new Set(sprouts)
  const parts = partsOf(foot).filter((part) => !spared.has(part))
  const best = parts.reduce((most, part) => (part.isBud ? Math.max(most, exposureOf(world, part)) : most), 0)
  const isSpent = (bud: Part): boolean =>
    exposureOf(world, bud) < p.shadeLimit * best ||
    (bud.order > 0 && (getNumber(world, bud.node, 'summers') ?? 0) > p.spurLife)
  for (const part of parts.reverse()) {
    if (part.isBud ? isSpent(part) : part.children.length === 0) dropPart(part, removeOrgan)
  }
}

/** A bud claims carbon by its light; twice as much at the end of an axis, and little in the lowest part of the tree. */
function claimOf(world: World, bud: Part, height: number): number {
  const standing = 0.01 + ramp(bud.tip[2], 0.1 * height, 0.5 * height)
  return (bud.isApical ? 2 : 1) * exposureOf(world, bud) ** 2 * standing
}

/** Claims flow down to the foot, and vigour back up, with a bias at each fork (after Borchert and Honda 1984). */
function shareVigour(foot: Part, p: TreeParameters): void {
  const parts = partsOf(foot)
  for (const part of parts.toReversed()) if (part.bearer) part.bearer.claim += part.claim
  const weightOf = ({ claim, isApical }: Part): number => claim * (isApical ? p.apicalControl : 1 - p.apicalControl)
  for (const { children, vigour } of parts) {
    const total = children.reduce((sum, child) => sum + weightOf(child), 0)
    for (const child of children) child.vigour = total > 0 ? (vigour * weightOf(child)) / total : 0
  }
}
