import { LINKS, LIVING, type Link, NO_INDEX, NONE, type NodeEntity } from '../components/nodes.ts'
import { checkNode, tableOf, treeOf, type World } from '../components/world.ts'

/** Whether an entity is a living node of this world. */
export function isNode(world: World, entity: number): boolean {
  return world.nodes.state[entity] === LIVING
}

/** A node's id: unique in its tree, and never given to another node during a run. */
export function idOf(world: World, node: NodeEntity): number {
  checkNode(world, node)
  return world.nodes.id[node]
}

/** A node's symbol, such as `Leaf`. */
export function symbolOf(world: World, node: NodeEntity): string {
  checkNode(world, node)
  return tableOf(world, node).symbol
}

/** How a node joins its parent. */
export function linkOf(world: World, node: NodeEntity): Link {
  checkNode(world, node)
  return LINKS[world.nodes.link[node]]
}

/** A node's scale: 0 is the scene, and larger is finer. */
export function scaleOf(world: World, node: NodeEntity): number {
  checkNode(world, node)
  return world.nodes.scale[node]
}

/** The number in a node's label, if it has one. */
export function indexOf(world: World, node: NodeEntity): number | undefined {
  checkNode(world, node)
  const index = world.nodes.index[node]
  return index === NO_INDEX ? undefined : index
}

/** A node's parent; a root has none. */
export function parentOf(world: World, node: NodeEntity): NodeEntity | undefined {
  checkNode(world, node)
  const parent = world.topology.parent[node]
  return parent === NONE ? undefined : parent
}

/** A node's children, in stored order. */
export function childrenOf(world: World, node: NodeEntity): NodeEntity[] {
  checkNode(world, node)
  const { firstChild, nextSibling } = world.topology
  const children: NodeEntity[] = []
  for (let child = firstChild[node]; child !== NONE; child = nextSibling[child]) children.push(child)
  return children
}

/** The other children of a node's parent, in order; a root has no such list. */
export function siblingsOf(world: World, node: NodeEntity): NodeEntity[] | undefined {
  const parent = parentOf(world, node)
  return parent === undefined ? undefined : childrenOf(world, parent).filter((child) => child !== node)
}

/** The child of the same parent that comes just after a node. */
export function nextSiblingOf(world: World, node: NodeEntity): NodeEntity | undefined {
  checkNode(world, node)
  return world.topology.nextSibling[node] || undefined
}

/** The child of the same parent that comes just before a node. */
export function previousSiblingOf(world: World, node: NodeEntity): NodeEntity | undefined {
  checkNode(world, node)
  return world.topology.previousSibling[node] || undefined
}

/** Whether a node has no children. It need not be a botanical leaf. */
export function isTerminal(world: World, node: NodeEntity): boolean {
  checkNode(world, node)
  return world.topology.firstChild[node] === NONE
}

/** The root of a node's tree. */
export function rootOf(world: World, node: NodeEntity): NodeEntity {
  checkNode(world, node)
  return treeOf(world, node).root
}

/** The root of every tree in the world, oldest tree first. */
export function roots(world: World): NodeEntity[] {
  return Array.from(world.trees, (tree) => tree.root)
}
