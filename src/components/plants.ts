import { allocate, lengthenStore, type Memory } from './memory.ts'
import { NONE, type NodeEntity } from './nodes.ts'
import type { Tree } from './trees.ts'

/**
 * A plant is the unit of reconstruction, change tracking and threading: a part of a tree that is posed on its own.
 * One starts at every root, at every object placed in a scene, and at every `Plant` directly under a node of scale 0.
 * Columns are indexed by slot.
 */
export interface PlantStore {
  /** Slots in use, free ones included. */
  length: number
  /** `NONE` for a free slot. */
  root: Int32Array
  size: Int32Array
  /** The union of its nodes' change bits. */
  changes: Uint16Array
  /** Twelve numbers a plant, laid out like a pose's matrix: from the plant's own space to the world. */
  placement: Float64Array
  /** Its nodes are `size` entries of the world's evaluation order, from `orderStart`, with `orderRoom` reserved. */
  orderStart: Int32Array
  orderRoom: Int32Array
  /** How many births and deaths `journal` holds, or `RELIST` when the plant must be listed afresh. */
  journalLength: Uint8Array
  /** `JOURNAL_ROOM` pairs a plant: a new node and the one it follows, or a removed node and minus the number removed. */
  journal: Int32Array
  /** 1 for an object that was placed in a scene, whatever its symbol. */
  isPlaced: Uint8Array
  /** Whether reconstruction may update its nodes one by one: `NOT_LOCAL`, `LOCAL` or `LOCAL_BUT_ROOT`. */
  locality: Uint8Array
  /** Changes with each new plant in the slot, so that a system can tell that what it keeps for the slot is stale. */
  generation: Int32Array
  readonly tree: (Tree | undefined)[]
  readonly freeSlots: number[]
  /** The union of all plants' change bits, or more. */
  pending: number
}

/** Replaying more edits than this costs about as much as listing the plant afresh. */
export const JOURNAL_ROOM = 16
export const RELIST = 255

/** Values of `locality`. With the last, the sizes of the root, which nothing draws, are out of date. */
export const [NOT_LOCAL, LOCAL, LOCAL_BUT_ROOT] = [0, 1, 2]

const FIRST_SLOTS = 16
const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]

export function createPlantStore(memory: Memory): PlantStore {
  return {
    length: 0,
    root: allocate(memory, Int32Array, FIRST_SLOTS),
    size: allocate(memory, Int32Array, FIRST_SLOTS),
    changes: allocate(memory, Uint16Array, FIRST_SLOTS),
    placement: allocate(memory, Float64Array, 12 * FIRST_SLOTS),
    orderStart: allocate(memory, Int32Array, FIRST_SLOTS),
    orderRoom: allocate(memory, Int32Array, FIRST_SLOTS),
    journalLength: allocate(memory, Uint8Array, FIRST_SLOTS),
    journal: allocate(memory, Int32Array, 2 * JOURNAL_ROOM * FIRST_SLOTS),
    isPlaced: allocate(memory, Uint8Array, FIRST_SLOTS),
    locality: allocate(memory, Uint8Array, FIRST_SLOTS),
    generation: allocate(memory, Int32Array, FIRST_SLOTS),
    tree: [],
    freeSlots: [],
    pending: 0,
  }
}

/** Takes a slot for a plant that has no nodes yet. */
export function openPlant(memory: Memory, plants: PlantStore, root: NodeEntity, tree: Tree): number {
  const plant = plants.freeSlots.pop() ?? plants.length++
  if (plant === plants.root.length) lengthenStore(memory, plants, 2)
  plants.root[plant] = root
  plants.tree[plant] = tree
  plants.generation[plant]++
  plants.journalLength[plant] = RELIST
  plants.isPlaced[plant] = 0
  plants.locality[plant] = NOT_LOCAL
  plants.placement.set(IDENTITY, 12 * plant)
  return plant
}

/** Frees the slot of a plant that has lost its last node. */
export function closePlant(plants: PlantStore, plant: number): void {
  plants.root[plant] = NONE
  plants.changes[plant] = 0
  plants.tree[plant] = undefined
  plants.freeSlots.push(plant)
}

/** Whether a plant was given a place of its own in the world. */
export function hasOwnPlace({ isPlaced, placement }: PlantStore, plant: number): boolean {
  return isPlaced[plant] === 1 || IDENTITY.some((value, at) => placement[12 * plant + at] !== value)
}

/** Notes a birth or a death for the topology system to replay. */
export function recordEdit(plants: PlantStore, plant: number, node: NodeEntity, detail: number): void {
  const length = plants.journalLength[plant]
  if (length >= JOURNAL_ROOM) {
    plants.journalLength[plant] = RELIST
    return
  }
  plants.journal[2 * (JOURNAL_ROOM * plant + length)] = node
  plants.journal[2 * (JOURNAL_ROOM * plant + length) + 1] = detail
  plants.journalLength[plant]++
}
