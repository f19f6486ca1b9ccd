import { allocate, lengthen, type Memory } from './memory.ts'
import { NONE, type NodeEntity, type NodeStore } from './nodes.ts'

/**
 * A world's nodes in the order of their making. Entities, rows and instances are given out in about that order, so a
 * loop that follows it goes straight through memory, even when plants grow side by side.
 */
export interface Births {
  /** `NONE` where a node has died. */
  nodes: Int32Array
  length: number
  deaths: number
}

interface Registered {
  readonly memory: Memory
  readonly nodes: NodeStore
  readonly births: Births
}

export function createBirths(memory: Memory, room: number): Births {
  return { nodes: allocate(memory, Int32Array, room), length: 0, deaths: 0 }
}

export function recordBirth(world: Registered, node: NodeEntity): void {
  const { births } = world
  if (births.length === births.nodes.length) makeRoom(world)
  world.nodes.birth[node] = births.length
  births.nodes[births.length++] = node
}

export function recordDeath({ nodes, births }: Registered, node: NodeEntity): void {
  births.nodes[nodes.birth[node]] = NONE
  births.deaths++
}

function makeRoom({ memory, nodes, births }: Registered): void {
  const { nodes: list, length } = births
  if (4 * births.deaths < length) {
    births.nodes = lengthen(memory, list, 2 * length)
    return
  }
  births.length = births.deaths = 0
  for (let at = 0; at < length; at++) {
    if (list[at] === NONE) continue
    nodes.birth[list[at]] = births.length
    list[births.length++] = list[at]
  }
}
