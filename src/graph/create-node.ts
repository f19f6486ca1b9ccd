import { recordBirth } from '../components/births.ts'
import { markPlant, TOPOLOGY } from '../components/changes.ts'
import { MATERIAL_COLOR, STRAIGHT } from '../components/geometry.ts'
import { defineKernel } from '../components/kernel.ts'
import { COMPONENT, LIVING, NONE, type NodeEntity } from '../components/nodes.ts'
import { openPlant, RELIST, recordEdit } from '../components/plants.ts'
import { NO_POSE } from '../components/poses.ts'
import { appendRow, type Table } from '../components/status.ts'
import { createTree, enterTree, type Tree } from '../components/trees.ts'
import { type NodeMaker, reserveEntity, stateOf, treeOf, type World } from '../components/world.ts'
import { createEntitySource } from './entities.ts'

/**
 * The unchecked half of `addNode`, for callers that make many nodes from data they have already checked. The id must be
 * free. `isPlaced` starts a plant at the node. `revived` is the entity of a removed node, which is still held back.
 * Follow it with `announceNode` once the node has its attributes.
 */
export function createNode(
  world: World,
  parent: NodeEntity,
  table: Table,
  link: number,
  scale: number,
  index: number,
  id: number,
  isPlaced: boolean,
  revived = NONE,
): NodeEntity {
  const node = revived || makerOf(world).takeEntity()
  reserveEntity(world, node)
  recordBirth(world, node)
  const row = appendRow(world.memory, table, node)
  const { write } = makerOf(world)
  const { plants } = world
  const startsPlant = parent === NONE || isPlaced || isPlantInScene(world, parent, table.symbol)
  const plant = startsPlant ? startPlant(world, parent, node, isPlaced) : world.nodes.plant[parent]
  const before = write(
    node,
    parent,
    plant,
    table.number,
    row,
    link,
    scale,
    index,
    id,
    plants.journalLength[plant] !== RELIST,
  )
  if (before !== NONE) recordEdit(plants, plant, node, before)
  plants.size[plant]++
  markPlant(plants, plant, TOPOLOGY)
  enterTree(plants.tree[plant] as Tree, node, id)
  return node
}

/** Tells the simulation of a node made by `createNode`. */
export function announceNode(world: World, node: NodeEntity): void {
  world.registrar?.added(node)
}

/** Whether a node of this symbol starts a plant just by being under this parent. */
export function isPlantInScene(world: World, parent: NodeEntity, symbol: string): boolean {
  return world.nodes.scale[parent] === 0 && symbol === 'Plant'
}

export function startTree(world: World, root: NodeEntity): Tree {
  const tree = createTree(root)
  world.trees.add(tree)
  return tree
}

function startPlant(world: World, parent: NodeEntity, root: NodeEntity, isPlaced: boolean): number {
  const plant = openPlant(
    world.memory,
    world.plants,
    root,
    parent === NONE ? startTree(world, root) : treeOf(world, parent),
  )
  if (isPlaced) world.plants.isPlaced[plant] = 1
  return plant
}

function makerOf(world: World): NodeMaker {
  return world.maker !== undefined && world.maker.capacity === world.capacity ? world.maker : renewMaker(world)
}

function renewMaker(world: World): NodeMaker {
  const { capacity, nodes, topology, poses, geometry } = world
  const takeEntity = stateOf(world, createEntitySource)
  world.maker = { capacity, takeEntity, write: writeNode({ capacity, nodes, topology, poses, geometry }) }
  return world.maker
}

/**
 * Fills a node's columns, and makes it its parent's last child, as `appendChild` does. A dead node has already lost its mesh.
 * If `isJournaled`, it returns the node that it follows in its plant's evaluation order.
 */
const writeNode = defineKernel(
  { COMPONENT, LIVING, MATERIAL_COLOR, NONE, NO_POSE, STRAIGHT, TOPOLOGY },
  (stores: Pick<World, 'capacity' | 'nodes' | 'topology' | 'poses' | 'geometry'>, imports): NodeMaker['write'] => {
    const { COMPONENT, LIVING, MATERIAL_COLOR, NONE, NO_POSE, STRAIGHT, TOPOLOGY } = imports
    const { state, changes, id: ids, link: links, index: indices, scale: scales } = stores.nodes
    const { symbol: symbols, row: rows, plant: plantOf } = stores.nodes
    const { parent: parents, firstChild, lastChild, nextSibling, previousSibling } = stores.topology
    const { taper, curve, color } = stores.geometry
    const { kind } = stores.poses
    function lastEvaluatedChild(parent: NodeEntity, componentsOnly: boolean): NodeEntity {
      let component: NodeEntity = NONE
      for (let child = lastChild[parent]; child !== NONE; child = previousSibling[child]) {
        if (plantOf[child] !== plantOf[parent]) continue
        if ((links[child] === COMPONENT) === componentsOnly) return child
        if (!componentsOnly && component === NONE) component = child
      }
      return component
    }
    function evaluatedBefore(parent: NodeEntity, link: number): NodeEntity {
      let before = parent
      let child = lastEvaluatedChild(parent, link === COMPONENT)
      for (; child !== NONE; child = lastEvaluatedChild(child, false)) before = child
      return before
    }
    return function writeNode(node, parent, plant, symbol, row, link, scale, index, id, isJournaled) {
      const before = isJournaled ? evaluatedBefore(parent, link) : NONE
      state[node] = LIVING
      changes[node] = TOPOLOGY
      ids[node] = id
      links[node] = link
      indices[node] = index
      scales[node] = scale
      symbols[node] = symbol
      rows[node] = row
      plantOf[node] = plant
      kind[node] = NO_POSE
      taper[2 * node] = taper[2 * node + 1] = 1
      curve[node] = STRAIGHT
      color[node] = MATERIAL_COLOR
      parents[node] = parent
      firstChild[node] = lastChild[node] = nextSibling[node] = NONE
      const last = lastChild[parent]
      previousSibling[node] = last
      if (parent === NONE) return before
      if (last === NONE) firstChild[parent] = node
      else nextSibling[last] = node
      lastChild[parent] = node
      return before
    }
  },
)
