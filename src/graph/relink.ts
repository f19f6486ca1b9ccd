import { LOOK, markNode, TOPOLOGY } from '../components/changes.ts'
import { COMPONENT, NONE, type NodeEntity } from '../components/nodes.ts'
import { closePlant, hasOwnPlace, NOT_LOCAL, openPlant, RELIST } from '../components/plants.ts'
import { appendChild, nextAfterSubtree, nextInPreorder, unlinkChild } from '../components/topology.ts'
import { tableOf, treeOf, type World } from '../components/world.ts'
import { isPlantInScene } from './create-node.ts'
import { inheritPlant, observersOf } from './observers.ts'

/** Makes a node the last child of a node of the same tree that is not under it. */
export function reattach(world: World, node: NodeEntity, parent: NodeEntity): void {
  detach(world, node)
  appendChild(world.topology, parent, node)
  settle(world, node)
}

export function detach(world: World, node: NodeEntity): void {
  const parent = world.topology.parent[node]
  if (parent !== NONE) markRelinked(world, parent)
  unlinkChild(world.topology, node)
}

/** Follows any change of a node's parent or label: puts it in the right plant, marks it and tells the systems. */
export function settle(world: World, node: NodeEntity): void {
  const { nodes, plants } = world
  const parent = world.topology.parent[node]
  const isPlantRoot = plants.root[nodes.plant[node]] === node
  const startsPlant =
    parent === NONE ||
    isPlantInScene(world, parent, tableOf(world, node).symbol) ||
    (isPlantRoot && hasOwnPlace(plants, nodes.plant[node]) && leavesPlantWhole(world, parent, nodes.link[node]))
  if (!startsPlant) transplant(world, node, nodes.plant[parent])
  else if (!isPlantRoot) splitPlant(world, node)
  if (parent !== NONE) markRelinked(world, parent)
  markRelinked(world, node)
  for (const observer of world.observers) observer.moved?.(node)
}

/** Whether a placed plant stays one under this parent. As a branch or a successor of an organ, it is a graft. */
export function leavesPlantWhole(world: World, parent: NodeEntity, link: number): boolean {
  return link === COMPONENT || world.nodes.scale[parent] === 0
}

/** Starts a plant at a node that was inside one, with the same placement and settings. */
export function splitPlant(world: World, node: NodeEntity): number {
  const plant = openPlant(world.memory, world.plants, node, treeOf(world, node))
  inheritPlant(world, world.nodes.plant[node], world, plant)
  transplant(world, node, plant)
  return plant
}

export function markRelinked(world: World, node: NodeEntity): void {
  markNode(world, node, TOPOLOGY)
  world.plants.journalLength[world.nodes.plant[node]] = RELIST
  world.plants.locality[world.nodes.plant[node]] = NOT_LOCAL
  treeOf(world, node).revision++
}

/** Moves a node, and what is under it in the same plant, to another plant. */
function transplant(world: World, start: NodeEntity, to: number): void {
  const { nodes, plants, topology } = world
  const from = nodes.plant[start]
  if (from === to) return
  for (const observer of observersOf(world)) observer.leaving?.(start)
  markRelinked(world, plants.root[from])
  for (let node = start; node !== NONE; ) {
    if (nodes.plant[node] !== from) {
      node = nextAfterSubtree(topology, node, start)
      continue
    }
    nodes.plant[node] = to
    plants.size[from]--
    plants.size[to]++
    markNode(world, node, TOPOLOGY | LOOK)
    node = nextInPreorder(topology, node, start)
  }
  if (plants.size[from] === 0) closePlant(plants, from)
}
