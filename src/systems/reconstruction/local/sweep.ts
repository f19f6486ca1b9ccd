import { ANGLE, BEND, DRAW, LOOK, SECTION, STRUCTURE } from '../../../components/changes.ts'
import { inStretches, STRETCH } from '../../../components/kernel.ts'
import { LOCAL_BUT_ROOT, NOT_LOCAL } from '../../../components/plants.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { beginPass, type Pass } from '../pass.ts'
import { RECONSTRUCTION, styleOfPlant } from '../state.ts'
import { bindingsOf, type Style } from '../style.ts'
import { finishNodes } from './finish.ts'
import { LOST, READY, takeInEdits } from './locality.ts'
import { moveNodes } from './move.ts'
import { pickNodes } from './pick.ts'
import { watchRoots } from './root.ts'
import { addRecipes, IDLE, notePlacement, type Roster, rosterOf } from './roster.ts'
import { withShortcuts } from './shortcuts.ts'
import { turnNode } from './turn.ts'
import { widenNode, widenNodes } from './widen.ts'

/** Once the plants hold this share of the world's nodes, it is quicker to pick theirs out of the order of birth. */
const SWEEP_SHARE = 1 / 32

/** From this share on, picking them out costs more than passing over the others. */
const WHOLE_SHARE = 3 / 4

type Update = (list: Int32Array, from: number, to: number) => void

/** The plants that a sweep has enlisted: how many, their nodes, and the union of their marks. */
interface Muster {
  count: number
  size: number
  marks: number
}

/**
 * Updates the changed local plants of a range of slots, and bends them if asked. What it cannot do it leaves marked, to be
 * done plant by plant. It makes no curve and, while threads share it, numbers no mesh.
 */
export function sweepLocalPlants(world: World, from: number, to: number, bends: boolean): void {
  const { plants, births } = world
  const mask = bends ? RECONSTRUCTION | BEND : RECONSTRUCTION
  let first = from
  while (first < to && !isDue(world, first, mask)) first++
  if (first === to) return
  stateOf(world, watchRoots)
  const pass = beginPass(world, first, styleOfPlant(world, first) as Style)
  pass.isLocal = true
  const roster = rosterOf(pass)
  const { count, size, marks } = enlistPlants(pass, roster, first, to, mask)
  if (count === 0) return
  const update = updaterOf(pass, roster, marks, bends)
  const sweeps = size >= SWEEP_SHARE * births.length
  if (size >= WHOLE_SHARE * births.length) update(births.nodes, 0, births.length)
  else if (sweeps) updatePicked(world, roster, update)
  for (let at = 0; at < count; at++) {
    const plant = roster.enlisted[at]
    if (!sweeps) update(world.order, plants.orderStart[plant] + 1, plants.orderStart[plant] + plants.size[plant])
    if (roster.offsets[plant] === IDLE) giveUp(world, plant)
    roster.offsets[plant] = IDLE
  }
  plants.pending |= bends ? DRAW : DRAW | BEND
}

function isDue({ plants }: World, plant: number, mask: number): boolean {
  return (plants.changes[plant] & mask) !== 0 && plants.locality[plant] !== NOT_LOCAL
}

function enlistPlants(pass: Pass, roster: Roster, from: number, to: number, mask: number): Muster {
  const { world } = pass
  const { plants } = world
  const offsetOfStyle = new Map<Style, number>()
  const muster = { count: 0, size: 0, marks: 0 }
  let offset = IDLE
  let nextOffset = 1
  for (let plant = from; plant < to; plant++) {
    if (!isDue(world, plant, mask)) continue
    const style = styleOfPlant(world, plant) as Style
    if (style !== pass.style || offset === IDLE) {
      pass.style = style
      pass.bindings = bindingsOf(world, style)
      offset = offsetOfStyle.get(style) ?? nextOffset
      if (offset === nextOffset) nextOffset = addRecipes(roster.recipes, style, offset)
      offsetOfStyle.set(style, offset)
    }
    if (!staysLocal(pass, plant)) continue
    roster.enlisted[muster.count++] = plant
    roster.offsets[plant] = offset
    notePlacement(roster, plant, style)
    muster.size += plants.size[plant]
    muster.marks |= plants.changes[plant]
    plants.changes[plant] &= ~mask
  }
  return muster
}

function staysLocal(pass: Pass, plant: number): boolean {
  const { plants, nodes } = pass.world
  const root = plants.root[plant]
  if (nodes.changes[root] & (STRUCTURE | ANGLE | LOOK)) return false
  const outcome = plants.changes[plant] & STRUCTURE ? takeInEdits(pass, plant) : READY
  if (outcome === LOST) giveUp(pass.world, plant)
  if (outcome !== READY) return false
  nodes.changes[root] &= ~(RECONSTRUCTION | BEND)
  plants.locality[plant] = LOCAL_BUT_ROOT
  return true
}

/** Its result goes through a part of a list in which bearers come first, and updates the nodes of enlisted plants. */
function updaterOf(pass: Pass, roster: Roster, marks: number, bends: boolean): Update {
  const [widen, turn, finish] = [widenNodes(roster), turnNode(roster), finishNodes(roster)]
  const move = moveNodes(marks & (STRUCTURE | SECTION | ANGLE | LOOK) ? roster : withShortcuts(pass.world, roster))
  const widens = (marks & (STRUCTURE | SECTION)) !== 0
  let list = roster.picked
  const updateStretch = (first: number, end: number): void => {
    for (let left = widens ? widen(list, first, end) : 0; left > 0; ) widenNode(pass, roster, roster.handed[--left])
    finish(move(pass, turn, list, first, end), bends)
  }
  return (nodes, from, to) => {
    list = nodes
    inStretches(from, to, updateStretch)
  }
}

function updatePicked({ births }: World, roster: Roster, update: Update): void {
  const pick = pickNodes(roster)
  for (let at = 0; at < births.length; ) {
    at = pick(births.nodes, at, Math.min(at + 4 * STRETCH, births.length))
    update(roster.picked, 0, roster.picked[STRETCH])
  }
}

/** Leaves a plant, of which a part may have been updated, to be posed afresh as a whole. */
function giveUp({ plants, nodes, order }: World, plant: number): void {
  const start = plants.orderStart[plant]
  for (let at = start; at < start + plants.size[plant]; at++) nodes.changes[order[at]] |= ANGLE | DRAW | BEND
  plants.changes[plant] |= STRUCTURE | ANGLE | DRAW | BEND
  plants.locality[plant] = NOT_LOCAL
}
