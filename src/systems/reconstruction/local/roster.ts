import { STRETCH } from '../../../components/kernel.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { type Bender, benderOf } from '../../bending/bend-node.ts'
import type { Redraw } from '../../instances/redraw-slid.ts'
import type { Binding } from '../binding.ts'
import { type Pass, placementScale } from '../pass.ts'
import type { JointStore } from '../state.ts'
import type { Style } from '../style.ts'

/** The `offset` of a plant that is not in the sweep, or has dropped out of it. */
export const IDLE = 0

// Bits of `flags`.
export const TAPERS = 1
export const ARCHES = 2
/** A width is all that its section takes. */
export const ROUND = 4

/** What the loops of a sweep look up by a plant's `offset` plus a node's symbol. The first entry of each is not used. */
export interface Recipes {
  readonly styles: Style[]
  readonly bindings: Binding[]
  readonly lengths: (Float64Array | undefined)[]
  readonly widths: (Float64Array | undefined)[]
  readonly flags: number[]
}

/** Constants of the loop that moves nodes, for sweeps in which nothing but lengths has changed. */
export interface Shortcuts {
  readonly redraw: Redraw | undefined
  /** Most organs are of two symbols, the stems and the leaves. */
  readonly firstRecipe: number
  readonly firstLengths: Float64Array
  readonly secondRecipe: number
  readonly secondLengths: Float64Array
}

export const NO_SHORTCUTS: Shortcuts = {
  redraw: undefined,
  firstRecipe: -1,
  firstLengths: new Float64Array(0),
  secondRecipe: -1,
  secondLengths: new Float64Array(0),
}

/** The plants of a sweep, and the arrays that it works on. Each thread has its own. */
export interface Roster extends Pick<World, 'capacity' | 'nodes' | 'poses' | 'geometry' | 'plants'> {
  readonly joints: JointStore
  readonly bender: Bender
  readonly recipes: Recipes
  readonly enlisted: Int32Array
  /** By plant: where its style's recipes start, and the lengths in the world for one of its units. */
  readonly offsets: Int32Array
  readonly scales: Float64Array
  /** By plant: 1 if its z axis is exactly the world's. */
  readonly upright: Uint8Array
  readonly picked: Int32Array
  /** The nodes of a stretch that one loop hands to the next. */
  readonly handed: Int32Array
  readonly shortcuts: Shortcuts
}

const createHolder = (): { roster?: Roster } => ({})

export function rosterOf({ world, joints }: Pass): Roster {
  const holder = stateOf(world, createHolder)
  const { capacity, nodes, poses, geometry, plants } = world
  const bender = benderOf(world)
  if (holder.roster?.bender === bender) return holder.roster
  const slots = plants.root.length
  holder.roster = {
    ...{ capacity, nodes, poses, geometry, plants, joints, bender },
    recipes: { styles: [], bindings: [], lengths: [], widths: [], flags: [] },
    enlisted: new Int32Array(slots),
    offsets: new Int32Array(slots),
    scales: new Float64Array(slots),
    upright: new Uint8Array(slots),
    picked: new Int32Array(STRETCH + 1),
    handed: new Int32Array(STRETCH),
    shortcuts: NO_SHORTCUTS,
  }
  return holder.roster
}

/** Adds the recipes of a style, whose bindings are up to date, at an offset. It returns the next one. */
export function addRecipes(
  { styles, bindings, lengths, widths, flags }: Recipes,
  style: Style,
  offset: number,
): number {
  for (let at = offset === 1 ? 0 : offset; at < offset + style.bindings.length; at++) {
    const binding = style.bindings[Math.max(at - offset, 0)]
    styles[at] = style
    bindings[at] = binding
    lengths[at] = binding.usualLengths
    widths[at] = binding.usualWidths
    flags[at] =
      (binding.tapers ? TAPERS : 0) | (binding.arch ? ARCHES : 0) | (binding.hasHeights || binding.hasTops ? 0 : ROUND)
  }
  return offset + style.bindings.length
}

export function notePlacement({ plants: { placement }, scales, upright }: Roster, plant: number, style: Style): void {
  const up = 12 * plant + 6
  scales[plant] = placementScale(placement, plant) * style.metresPerUnit
  upright[plant] = placement[up] === 0 && placement[up + 1] === 0 && placement[up + 2] === 1 ? 1 : 0
}

/** Readies a pass for the stages to work on a node of an enlisted plant. */
export function enterPlant(pass: Pass, { recipes, offsets, scales }: Roster, plant: number): void {
  pass.style = recipes.styles[offsets[plant]]
  pass.bindings = pass.style.bindings
  pass.scale = scales[plant]
}
