import { recordDeath } from '../components/births.ts'
import { markNode, markPlant, ORDER, TOPOLOGY } from '../components/changes.ts'
import { clearGeometry } from '../components/geometry.ts'
import { NONE, type NodeEntity, REMOVED } from '../components/nodes.ts'
import { closePlant, recordEdit } from '../components/plants.ts'
import { buryRow } from '../components/status.ts'
import { nextInPreorder, unlinkChild } from '../components/topology.ts'
import { leaveTree } from '../components/trees.ts'
import { checkNode, tableOf, treeOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'

/**
 * Removes a node and everything under it; a root takes its whole tree. Their entities are held back until the end of
 * the next tick, and using one meanwhile is an error.
 */
export function removeSubtree(world: World, start: NodeEntity): void {
  checkNode(world, start)
  const { nodes, topology, plants } = world
  const parent = topology.parent[start]
  for (let node = start; node !== NONE; node = nextInPreorder(topology, node, start)) {
    for (const observer of world.observers) observer.removed?.(node)
  }
  const tree = treeOf(world, start)
  if (tree.root === start) world.trees.delete(tree)
  const plant = nodes.plant[start]
  const sizeBefore = plants.size[plant]
  unlinkChild(topology, start)
  for (let node = start; node !== NONE; node = nextInPreorder(topology, node, start)) bury(world, node)
  if (parent === NONE || nodes.plant[parent] !== plant) return
  recordEdit(plants, plant, start, plants.size[plant] - sizeBefore)
  markNode(world, parent, TOPOLOGY & ~ORDER)
  markPlant(plants, plant, ORDER)
}

/** Like `removeSubtree`, but it refuses a root and returns the parent. */
export function prune(world: World, node: NodeEntity): NodeEntity {
  checkNode(world, node)
  const parent = world.topology.parent[node]
  if (parent === NONE) {
    throw new PhytomerError('bad-edit', `Node ${world.nodes.id[node]} is a root. Use removeSubtree to drop its tree.`)
  }
  removeSubtree(world, node)
  return parent
}

function bury(world: World, node: NodeEntity): void {
  const { nodes, plants } = world
  leaveTree(treeOf(world, node), nodes.id[node])
  buryRow(tableOf(world, node), nodes.row[node])
  clearGeometry(world.geometry, node)
  recordDeath(world, node)
  world.notes.delete(node)
  if (--plants.size[nodes.plant[node]] === 0) closePlant(plants, nodes.plant[node])
  nodes.state[node] = REMOVED
  world.heldBack[0].push(node)
}
