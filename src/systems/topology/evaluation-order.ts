import { ORDER } from '../../components/changes.ts'
import { allocate, doubledToHold } from '../../components/memory.ts'
import { COMPONENT, NONE } from '../../components/nodes.ts'
import { JOURNAL_ROOM, RELIST } from '../../components/plants.ts'
import type { World } from '../../components/world.ts'

/** Lists a plant's nodes depth first, each node's components before its other children. */
export function listInEvaluationOrder(world: World, plant: number): void {
  const edits = world.plants.journalLength[plant]
  if (edits === RELIST || edits === 0) listAfresh(world, plant)
  else replayJournal(world, plant, edits)
  world.plants.journalLength[plant] = 0
}

/** Shifts entries of the old list, which lie side by side, where a walk would visit nodes scattered in memory. */
function replayJournal(world: World, plant: number, edits: number): void {
  const { plants } = world
  const { journal } = plants
  const first = 2 * JOURNAL_ROOM * plant
  let listed = plants.size[plant]
  let mostListed = listed
  for (let edit = first + 2 * (edits - 1); edit >= first; edit -= 2) {
    listed -= Math.min(journal[edit + 1], 1)
    mostListed = Math.max(mostListed, listed)
  }
  if (mostListed > plants.orderRoom[plant]) makeRoom(world, plant, mostListed, listed)
  const { order } = world
  let end = plants.orderStart[plant] + listed
  for (let edit = first; edit < first + 2 * edits; edit += 2) {
    const node = journal[edit]
    const detail = journal[edit + 1]
    if (detail > 0) {
      // Most births are near the end, where a loop is quicker than a call.
      let at = end++
      for (; order[at - 1] !== detail; at--) order[at] = order[at - 1]
      order[at] = node
      world.nodes.changes[node] &= ~ORDER
    } else {
      let at = plants.orderStart[plant]
      while (order[at] !== node) at++
      for (end += detail; at < end; at++) order[at] = order[at - detail]
    }
  }
}

function listAfresh(world: World, plant: number): void {
  const { nodes, topology, plants } = world
  if (plants.size[plant] > plants.orderRoom[plant]) makeRoom(world, plant, plants.size[plant], 0)
  const { order } = world
  const { link, changes, plant: plantOf } = nodes
  const { lastChild, previousSibling } = topology
  // The stack grows down from the end of the plant's own stretch. A node is on it or listed, never both, so they fit.
  const end = plants.orderStart[plant] + plants.size[plant]
  let listed = plants.orderStart[plant]
  let top = end
  order[--top] = plants.root[plant]
  while (top < end) {
    const node = order[top++]
    order[listed++] = node
    changes[node] &= ~ORDER
    let hasComponents = false
    for (let child = lastChild[node]; child !== NONE; child = previousSibling[child]) {
      if (link[child] === COMPONENT) hasComponents = true
      else if (plantOf[child] === plant) order[--top] = child
    }
    if (!hasComponents) continue
    for (let child = lastChild[node]; child !== NONE; child = previousSibling[child]) {
      if (link[child] === COMPONENT && plantOf[child] === plant) order[--top] = child
    }
  }
}

/** Moves a plant and its first `kept` entries to a new stretch. Only a plant that has grown before gets spare room. */
function makeRoom(world: World, plant: number, needed: number, kept: number): void {
  const { plants } = world
  const entries = world.order.subarray(plants.orderStart[plant], plants.orderStart[plant] + kept)
  const room = Math.ceil(needed * (plants.orderRoom[plant] === 0 ? 1 : 1.5))
  plants.orderRoom[plant] = 0
  if (world.orderLength + room > world.order.length) repack(world, room)
  world.order.set(entries, world.orderLength)
  plants.orderStart[plant] = world.orderLength
  plants.orderRoom[plant] = room
  world.orderLength += room
}

/** Copies the stretches in use to a new list that has room to spare, leaving the abandoned ones behind. */
function repack(world: World, extra: number): void {
  const { root, orderStart, orderRoom, length } = world.plants
  let needed = extra
  for (let plant = 0; plant < length; plant++) {
    if (root[plant] === NONE) orderRoom[plant] = 0
    needed += orderRoom[plant]
  }
  const order = allocate(world.memory, Int32Array, doubledToHold(world.order.length, 1.25 * needed))
  world.orderLength = 0
  for (let plant = 0; plant < length; plant++) {
    order.set(world.order.subarray(orderStart[plant], orderStart[plant] + orderRoom[plant]), world.orderLength)
    orderStart[plant] = world.orderLength
    world.orderLength += orderRoom[plant]
  }
  world.order = order
  world.memory.layout++
}
