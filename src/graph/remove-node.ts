import { markNode, TOPOLOGY } from '../components/changes.ts'
import { clearGeometry } from '../components/geometry.ts'
import { NONE, type NodeEntity, REMOVED } from '../components/nodes.ts'
import { closePlant } from '../components/plants.ts'
import { buryRow } from '../components/status.ts'
import { nextInPreorder, unlinkChild } from '../components/topology.ts'
import { leaveTree } from '../components/trees.ts'
import { checkNode, tableOf, treeOf, type World } from '../components/world.ts'

/**
 * Removes a node and everything under it; a root takes its whole tree. Their entities are held back until the end of
 * the next tick, and using one meanwhile is an error.
 */
export function removeSubtree(world: World, start: NodeEntity): void {
  checkNode(world, start)
  const { nodes, topology } = world
  const parent = topology.parent[start]
  for (let node = start; node !== NONE; node = nextInPreorder(topology, node, start)) {
    for (const observer of world.observers) observer.removed?.(node)
  }
  if (parent === NONE) world.trees.delete(treeOf(world, start))
  else if (nodes.plant[parent] === nodes.plant[start]) markNode(world, parent, TOPOLOGY)
  unlinkChild(topology, start)
  for (let node = start; node !== NONE; node = nextInPreorder(topology, node, start)) bury(world, node)
}

function bury(world: World, node: NodeEntity): void {
  const { nodes, plants } = world
  leaveTree(treeOf(world, node), nodes.id[node])
  buryRow(tableOf(world, node), nodes.row[node])
  clearGeometry(world.geometry, node)
  world.notes.delete(node)
  if (--plants.size[nodes.plant[node]] === 0) closePlant(plants, nodes.plant[node])
  nodes.state[node] = REMOVED
  world.heldBack[0].push(node)
}
