import { addComponent, addEntity } from 'bitecs'
import { markNode, TOPOLOGY } from '../components/changes.ts'
import { clearGeometry } from '../components/geometry.ts'
import {
  COMPONENT,
  LARGEST_ID,
  LARGEST_SCALE,
  LINKS,
  LIVING,
  type Link,
  NO_INDEX,
  NONE,
  type NodeEntity,
} from '../components/nodes.ts'
import { openPlant } from '../components/plants.ts'
import { NO_POSE } from '../components/poses.ts'
import {
  type AttributeValue,
  appendRow,
  ensureColumn,
  ensureTable,
  type Table,
  writeCell,
} from '../components/status.ts'
import { appendChild } from '../components/topology.ts'
import { createTree, enterTree, type Tree } from '../components/trees.ts'
import { checkNode, reserveEntity, stateOf, treeOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { watchHostRemovals } from './host-removals.ts'
import { indexOfIds, nextId } from './ids.ts'

/** A node to be made. */
export interface NodeTemplate {
  symbol: string
  /** Default: `/`. */
  link?: Link
  /** Default: the parent's, or 0 for a root. */
  scale?: number
  index?: number
  /** Default: one more than the largest in the tree. */
  id?: number
  attributes?: Readonly<Record<string, AttributeValue | undefined>>
}

/** Adds a node as the last child of `parent` or, with no parent, as the root of a new tree. */
export function addNode(world: World, parent: NodeEntity | undefined, template: NodeTemplate): NodeEntity {
  if (parent !== undefined) checkNode(world, parent)
  const tree = parent === undefined ? undefined : treeOf(world, parent)
  const id = template.id ?? (tree ? nextId(world, tree) : 1)
  checkTemplate(template, id)
  if (tree && id <= tree.idCeiling && indexOfIds(world, tree).has(id)) {
    throw new PhytomerError('duplicate-id', `The tree already has a node ${id}. Leave the id out to get a free one.`)
  }
  const { symbol, link, index = NO_INDEX, attributes } = template
  const scale = template.scale ?? (parent === undefined ? 0 : world.nodes.scale[parent])
  const table = ensureTable(world.memory, world.status, symbol)
  const node = createNode(world, parent ?? NONE, table, link ? LINKS.indexOf(link) : COMPONENT, scale, index, id, false)
  for (const name of attributes ? Object.keys(attributes) : []) {
    const value = attributes?.[name] ?? undefined
    if (value === undefined) continue
    writeCell(ensureColumn(world.memory, world.status, table, name), world.nodes.row[node], value)
  }
  announceNode(world, node)
  return node
}

/**
 * The unchecked half of `addNode`, for callers that make many nodes from data they have already checked. The id must be
 * free. `isPlaced` starts a plant at the node. Follow it with `announceNode` once the node has its attributes.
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
): NodeEntity {
  const node = createEntity(world)
  const { nodes, plants } = world
  const tree = parent === NONE ? startTree(world, node) : treeOf(world, parent)
  const startsPlant = parent === NONE || isPlaced || (nodes.scale[parent] === 0 && table.symbol === 'Plant')
  const plant = startsPlant ? openPlant(world.memory, plants, node, tree) : nodes.plant[parent]
  nodes.id[node] = id
  nodes.link[node] = link
  nodes.index[node] = index
  nodes.scale[node] = scale
  nodes.symbol[node] = table.number
  nodes.row[node] = appendRow(world.memory, table, node)
  nodes.plant[node] = plant
  plants.size[plant]++
  enterTree(tree, node, id)
  if (parent !== NONE) appendChild(world.topology, parent, node)
  markNode(world, node, TOPOLOGY)
  return node
}

/** Tells the systems of a node made by `createNode`. */
export function announceNode(world: World, node: NodeEntity): void {
  for (const observer of world.observers) observer.added?.(node)
}

function createEntity(world: World): NodeEntity {
  if (world.isAdopted) stateOf(world, watchHostRemovals)
  const node = addEntity(world.ecs)
  reserveEntity(world, node)
  addComponent(world.ecs, node, world.nodeTag)
  const { nodes, topology } = world
  nodes.state[node] = LIVING
  nodes.changes[node] = 0
  topology.parent[node] = NONE
  topology.firstChild[node] = NONE
  topology.lastChild[node] = NONE
  topology.nextSibling[node] = NONE
  topology.previousSibling[node] = NONE
  world.poses.kind[node] = NO_POSE
  clearGeometry(world.geometry, node)
  return node
}

function startTree(world: World, root: NodeEntity): Tree {
  const tree = createTree(root)
  world.trees.add(tree)
  return tree
}

/** Refuses a template that `createNode` could not store. */
export function checkTemplate({ symbol, link, scale, index }: NodeTemplate, id: number): void {
  if (typeof symbol !== 'string' || symbol === '') throw badNode('A node needs a symbol, such as "Leaf".')
  if (link !== undefined && !LINKS.includes(link)) {
    throw badNode(`A ${symbol} cannot have the link "${link}". Use "/" (component), "<" (successor) or "+" (branch).`)
  }
  if (scale !== undefined) checkWhole(symbol, 'scale', scale, 0, LARGEST_SCALE)
  if (index !== undefined) checkWhole(symbol, 'index', index, -LARGEST_ID, LARGEST_ID)
  checkWhole(symbol, 'id', id, -LARGEST_ID, LARGEST_ID)
}

function checkWhole(symbol: string, field: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return
  throw badNode(`A ${symbol} cannot have the ${field} ${value}. Give a whole number from ${least} to ${most}.`)
}

function badNode(message: string): PhytomerError {
  return new PhytomerError('bad-node', message)
}
