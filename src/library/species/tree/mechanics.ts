import { getNumber, setAttribute, type Vector3, type World } from '../../../index.ts'
import { compass, moved, type Part, partsOf, unit } from './crown.ts'
import type { TreeParameters } from './parameters.ts'

/** N m⁻³ of green wood, and N m⁻² of fresh leaves. */
const WOOD_WEIGHT = 8000
const LEAF_WEIGHT = 1.8
/** m. Thicker wood is drawn round, and thinner wood with three sides. */
const LIMB_WIDTH = 0.02
/** Radians in one year at one internode, beyond which the formula for small deflections fails. */
const SHARPEST_BEND = 0.15

/** The buds on a part when the tree last grew. */
export function budsRecorded(world: World, part: Part): number {
  return part.isBud ? 1 : (getNumber(world, part.node, 'buds') ?? 0)
}

/** Each new internode adds a pipe to all the wood below it, and the pipes of lost branches stay (Shinozaki et al. 1964). */
export function layPipes(world: World, foot: Part, p: TreeParameters): void {
  const added = new Map<Part, number>()
  for (const part of partsOf(foot).reverse()) {
    if (part.isBud) continue
    const { node, bearer, children } = part
    const before = getNumber(world, node, 'pipes')
    const fresh = children.reduce((sum, child) => sum + (added.get(child) ?? 0), before === undefined ? 1 : 0)
    const pipes = (before ?? 0) + fresh
    added.set(part, fresh)
    setAttribute(world, node, 'pipes', pipes)
    const buds = children.reduce((sum, child) => sum + budsRecorded(world, child), 0)
    setAttribute(world, node, 'buds', buds)
    if (!bearer) continue
    const flare = 1 + 0.45 * Math.exp(-bearer.path / 0.3)
    const width = p.twigWidth * flare * pipes ** (1 / p.pipeExponent)
    const next = Math.max(0.6 * width, ...children.map((child) => getNumber(world, child.node, 'pipe_width') ?? 0))
    setAttribute(world, node, 'pipe_width', width)
    setAttribute(world, node, 'narrowing', next / width)
    if (width > LIMB_WIDTH) setAttribute(world, node, 'GeometryPrototype', 'Limb')
  }
}

/**
 * Bends each internode as a beam under the moment that it has gained. The year's ring then sets the bend, so branches
 * sink as they age (Fournier et al. 1991).
 */
export function bendBranches(world: World, foot: Part, p: TreeParameters): void {
  const parts = partsOf(foot)
  const bends = weigh(world, parts, p)
  // A tilt is a level vector: the way that an upright part would lean, and by how many radians.
  const tilts = new Map<Part, Vector3>()
  for (const part of parts) {
    const { node, bearer, heading } = part
    if (!bearer) continue
    const tilt = moved(tilts.get(bearer) ?? [0, 0, 0], unit([heading[0], heading[1], 0]), bends.get(part) ?? 0)
    tilts.set(part, tilt)
    const turned = moved(heading, tilt, heading[2])
    turned[2] -= tilt[0] * heading[0] + tilt[1] * heading[1]
    // A branch that meets the ground lies on it.
    turned[2] = Math.max(turned[2], -bearer.tip[2])
    part.heading = unit(turned)
    part.tip = moved(bearer.tip, part.heading, part.length)
    for (const [name, angle] of Object.entries(compass(part.heading))) setAttribute(world, node, name, angle)
    if (part.isBud) continue
    setAttribute(world, node, 'final_top', part.tip[2])
    setAttribute(world, node, 'rise', part.tip[2] - bearer.tip[2])
  }
}

/** Radians by which each internode gives way: its new moment times its length, over its rigidity. */
function weigh(world: World, parts: readonly Part[], p: TreeParameters): Map<Part, number> {
  const bends = new Map<Part, number>()
  // The sum of weight times position in x and y, then the weight, of all that a part bears.
  const loads = new Map<Part, Vector3>()
  for (const part of parts.toReversed()) {
    const { node, bearer, heading, tip, length } = part
    if (!bearer) continue
    const width = getNumber(world, node, 'pipe_width') ?? 0
    const weight = part.isBud ? LEAF_WEIGHT * p.sprayArea : WOOD_WEIGHT * (Math.PI / 4) * width ** 2 * length
    const load = moved(loads.get(part) ?? [0, 0, 0], [tip[0], tip[1], 1], weight)
    loads.set(bearer, moved(loads.get(bearer) ?? [0, 0, 0], load, 1))
    if (part.isBud) continue
    const moment = (load[0] - load[2] * bearer.tip[0]) * heading[0] + (load[1] - load[2] * bearer.tip[1]) * heading[1]
    const gained = moment - (getNumber(world, node, 'moment') ?? 0)
    if (gained <= 0) continue
    setAttribute(world, node, 'moment', moment)
    bends.set(part, Math.min(SHARPEST_BEND, (gained * length) / (p.woodModulus * (Math.PI / 64) * width ** 4)))
  }
  return bends
}
