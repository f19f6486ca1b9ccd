import { LINKS, type Link, type NodeEntity } from '../components/nodes.ts'
import { appendChild, insertBefore, isWithin } from '../components/topology.ts'
import { enterTree, leaveTree, type Tree } from '../components/trees.ts'
import { checkNode, tableOf, treeOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { checkTemplate } from './add-node.ts'
import { startTree } from './create-node.ts'
import { checkIdRoom, indexOfIds, nextId } from './ids.ts'
import { detach, settle, splitPlant } from './relink.ts'
import { listSubtree } from './traverse.ts'

/** How a moved node joins its new parent. */
export interface MoveOptions {
  /** Default: the link that the node has. */
  link?: Link
  /** The child of the new parent that the node goes before. Default: it goes last. */
  before?: NodeEntity
}

/**
 * Moves a node and its subtree under another parent, in any tree of the world; with no parent, it becomes a tree of its
 * own. In another tree a node keeps its id if that is free, and otherwise gets a new one.
 */
export function moveNode(
  world: World,
  node: NodeEntity,
  parent: NodeEntity | undefined,
  options: MoveOptions = {},
): void {
  checkMove(world, node, parent, options)
  const { nodes, plants, topology } = world
  const from = treeOf(world, node)
  const wasRoot = from.root === node
  if (options.link) nodes.link[node] = LINKS.indexOf(options.link)
  detach(world, node)
  if (parent === undefined) {
    if (!wasRoot) changeTree(world, node, startTree(world, node)).header = structuredClone(from.header)
  } else {
    if (treeOf(world, parent) !== from) changeTree(world, node, treeOf(world, parent))
    if (wasRoot) world.trees.delete(from)
    if (wasRoot && nodes.scale[parent] === 0) plants.isPlaced[nodes.plant[node]] = 1
    if (options.before === undefined) appendChild(topology, parent, node)
    else insertBefore(topology, options.before, node)
  }
  settle(world, node)
}

function checkMove(world: World, node: NodeEntity, parent: NodeEntity | undefined, options: MoveOptions): void {
  checkNode(world, node)
  checkOptions('moveNode', options, ['link', 'before'])
  const { id } = world.nodes
  const { link, before } = options
  checkTemplate({ symbol: tableOf(world, node).symbol, link }, id[node])
  if (before !== undefined) {
    checkNode(world, before)
    if (before === node || world.topology.parent[before] !== parent) {
      throw new PhytomerError('bad-edit', `Node ${id[before]} is not another child of the new parent of ${id[node]}.`)
    }
  }
  if (parent === undefined) return
  checkNode(world, parent)
  const tree = treeOf(world, parent)
  if (tree !== treeOf(world, node)) checkIdRoom(world, tree, treeOf(world, node).size, treeOf(world, node).idCeiling)
  else if (parent !== world.topology.parent[node] && isWithin(world.topology, parent, node)) {
    throw new PhytomerError('bad-edit', `Node ${id[node]} cannot go under node ${id[parent]}, which is in its subtree.`)
  }
}

/** Hands a detached subtree to another tree. */
function changeTree(world: World, start: NodeEntity, to: Tree): Tree {
  const { nodes, plants } = world
  const from = treeOf(world, start)
  if (plants.root[nodes.plant[start]] !== start) splitPlant(world, start)
  const moved = listSubtree(world, start)
  const ceiling = to.size === 0 ? -Infinity : nextId(world, to) - 1
  const isFree = (id: number): boolean => id > ceiling || (!world.retiresIds && !indexOfIds(world, to).has(id))
  const renumbered = moved.filter((node) => !isFree(nodes.id[node]))
  const kept = moved.filter((node) => isFree(nodes.id[node]))
  for (const node of moved) {
    leaveTree(from, nodes.id[node])
    plants.tree[nodes.plant[node]] = to
  }
  for (const node of kept) enterTree(to, node, nodes.id[node])
  for (const node of renumbered) {
    nodes.id[node] = to.idCeiling + 1
    enterTree(to, node, nodes.id[node])
  }
  return to
}
