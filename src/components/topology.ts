import { allocate, type Memory } from './memory.ts'
import { NONE, type NodeEntity } from './nodes.ts'

/** The tree, as columns indexed by entity that hold entities or `NONE`. */
export interface TopologyStore {
  parent: Int32Array
  firstChild: Int32Array
  lastChild: Int32Array
  nextSibling: Int32Array
  previousSibling: Int32Array
}

export function createTopologyStore(memory: Memory, capacity: number): TopologyStore {
  return {
    parent: allocate(memory, Int32Array, capacity),
    firstChild: allocate(memory, Int32Array, capacity),
    lastChild: allocate(memory, Int32Array, capacity),
    nextSibling: allocate(memory, Int32Array, capacity),
    previousSibling: allocate(memory, Int32Array, capacity),
  }
}

/** Makes a node that has no parent the last child of `parent`. */
export function appendChild(topology: TopologyStore, parent: NodeEntity, node: NodeEntity): void {
  const last = topology.lastChild[parent]
  topology.parent[node] = parent
  topology.previousSibling[node] = last
  if (last === NONE) topology.firstChild[parent] = node
  else topology.nextSibling[last] = node
  topology.lastChild[parent] = node
}

/** Puts a node that has no parent just before `sibling`. */
export function insertBefore(topology: TopologyStore, sibling: NodeEntity, node: NodeEntity): void {
  const previous = topology.previousSibling[sibling]
  topology.parent[node] = topology.parent[sibling]
  topology.previousSibling[node] = previous
  topology.nextSibling[node] = sibling
  topology.previousSibling[sibling] = node
  if (previous === NONE) topology.firstChild[topology.parent[node]] = node
  else topology.nextSibling[previous] = node
}

/** Takes a node out of its parent's children. Its own subtree stays with it. */
export function unlinkChild(topology: TopologyStore, node: NodeEntity): void {
  const parent = topology.parent[node]
  if (parent === NONE) return
  const previous = topology.previousSibling[node]
  const next = topology.nextSibling[node]
  if (previous === NONE) topology.firstChild[parent] = next
  else topology.nextSibling[previous] = next
  if (next === NONE) topology.lastChild[parent] = previous
  else topology.previousSibling[next] = previous
  topology.parent[node] = NONE
  topology.previousSibling[node] = NONE
  topology.nextSibling[node] = NONE
}

/** The node after `node` in a pre-order walk of the subtree of `start`, or `NONE` at its end. */
export function nextInPreorder(topology: TopologyStore, node: NodeEntity, start: NodeEntity): NodeEntity {
  const child = topology.firstChild[node]
  return child !== NONE ? child : nextAfterSubtree(topology, node, start)
}

/** Like `nextInPreorder`, but passes over everything under `node`. */
export function nextAfterSubtree(topology: TopologyStore, node: NodeEntity, start: NodeEntity): NodeEntity {
  const { parent, nextSibling } = topology
  for (let ancestor = node; ancestor !== start; ancestor = parent[ancestor]) {
    if (nextSibling[ancestor] !== NONE) return nextSibling[ancestor]
  }
  return NONE
}

/** Whether `node` is `start` or lies under it. It costs the lesser of the node's depth and the subtree's size. */
export function isWithin(topology: TopologyStore, node: NodeEntity, start: NodeEntity): boolean {
  let above = node
  for (let below = start; above !== NONE && below !== NONE; below = nextInPreorder(topology, below, start)) {
    if (above === start) return true
    above = topology.parent[above]
  }
  return false
}

/** The subtree of `start` in post-order, without entering the nodes that `enters` refuses. */
export function listInPostorder(
  topology: TopologyStore,
  start: NodeEntity,
  enters: (node: NodeEntity) => boolean = () => true,
): NodeEntity[] {
  const listed: NodeEntity[] = []
  for (let node = start; ; node = topology.nextSibling[node]) {
    while (enters(node) && topology.firstChild[node] !== NONE) node = topology.firstChild[node]
    listed.push(node)
    while (node !== start && topology.nextSibling[node] === NONE) {
      node = topology.parent[node]
      listed.push(node)
    }
    if (node === start) return listed
  }
}
