import { allocate, type Memory } from './memory.ts'

/** A node is its bitecs entity id. It is valid while the node lives; to refer to a node for longer, keep its id. */
export type NodeEntity = number

/** How a node joins its parent: `/` as a component, `<` as a successor, `+` as a branch. */
export type Link = '/' | '<' | '+'

/** No node. bitecs numbers entities from 1, so a fresh column already says "none". */
export const NONE = 0

export const COMPONENT = 0
export const SUCCESSOR = 1
export const BRANCH = 2
export const LINKS: readonly Link[] = ['/', '<', '+']

export const NO_INDEX = -(2 ** 31)
export const LARGEST_ID = 2 ** 31 - 1
export const LARGEST_SCALE = 2 ** 16 - 1

/** Values of `state`. Zero is an entity that is not a node. */
export const LIVING = 1
export const REMOVED = 2

/** What each node is. Columns are indexed by entity. */
export interface NodeStore {
  state: Uint8Array
  id: Int32Array
  link: Uint8Array
  index: Int32Array
  scale: Uint16Array
  /** The symbol's number, which is also that of its status table. */
  symbol: Int32Array
  /** The node's row in that table. */
  row: Int32Array
  /** The node's slot in the plant store. */
  plant: Int32Array
  /** The node's place in the world's order of birth. */
  birth: Int32Array
  /** Bits of `changes.ts` that no system has dealt with yet. */
  changes: Uint16Array
}

export function createNodeStore(memory: Memory, capacity: number): NodeStore {
  return {
    state: allocate(memory, Uint8Array, capacity),
    id: allocate(memory, Int32Array, capacity),
    link: allocate(memory, Uint8Array, capacity),
    index: allocate(memory, Int32Array, capacity),
    scale: allocate(memory, Uint16Array, capacity),
    symbol: allocate(memory, Int32Array, capacity),
    row: allocate(memory, Int32Array, capacity),
    plant: allocate(memory, Int32Array, capacity),
    birth: allocate(memory, Int32Array, capacity),
    changes: allocate(memory, Uint16Array, capacity),
  }
}
