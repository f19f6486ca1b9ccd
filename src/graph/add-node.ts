import { markNode, TOPOLOGY } from '../components/changes.ts'
import {
  BRANCH,
  COMPONENT,
  LARGEST_ID,
  LARGEST_SCALE,
  type Link,
  NO_INDEX,
  NONE,
  type NodeEntity,
  SUCCESSOR,
} from '../components/nodes.ts'
import { openPlant, RELIST, recordEdit } from '../components/plants.ts'
import {
  type AttributeValue,
  appendRow,
  ensureColumn,
  ensureTable,
  NUMBER,
  type Table,
  writeCell,
} from '../components/status.ts'
import { appendChild } from '../components/topology.ts'
import { createTree, enterTree, type Tree } from '../components/trees.ts'
import { checkNode, treeOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { createEntity } from './entities.ts'
import { indexOfIds, nextId } from './ids.ts'
import { inheritPlant } from './observers.ts'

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

type Attributes = NonNullable<NodeTemplate['attributes']>

export const TEMPLATE_FIELDS = ['symbol', 'link', 'scale', 'index', 'id', 'attributes']

/** Adds a node as the last child of `parent` or, with no parent, as the root of a new tree. */
export function addNode(world: World, parent: NodeEntity | undefined, template: NodeTemplate): NodeEntity {
  if (parent !== undefined) checkNode(world, parent)
  const node = createFromTemplate(world, parent, template)
  const { plant } = world.nodes
  if (parent !== undefined && plant[node] !== plant[parent]) inheritPlant(world, plant[parent], world, plant[node])
  announceNode(world, node)
  return node
}

/** `addNode` without `announceNode`. */
export function createFromTemplate(world: World, parent: NodeEntity | undefined, template: NodeTemplate): NodeEntity {
  if (!hasOnlyFields(template)) checkOptions('A new node', template, TEMPLATE_FIELDS)
  // Templates come in many shapes, so each read of one is a look-up.
  const { symbol, link, scale, index, id: givenId, attributes } = template
  const tree = parent === undefined ? undefined : treeOf(world, parent)
  const id = givenId ?? (tree ? nextId(world, tree) : 1)
  checkLabel(symbol, link, scale, index, id)
  if (tree && id <= tree.idCeiling && indexOfIds(world, tree).has(id)) throw duplicateId(id)
  const table = ensureTable(world.memory, world.status, symbol)
  const ownScale = scale ?? (parent === undefined ? 0 : world.nodes.scale[parent])
  const node = createNode(world, parent ?? NONE, table, numberOfLink(link), ownScale, index ?? NO_INDEX, id, false)
  if (attributes) writeAttributes(world, table, world.nodes.row[node], attributes)
  return node
}

/** `TEMPLATE_FIELDS` spelt out, since searching the list would cost a tenth of a birth. */
function hasOnlyFields(template: NodeTemplate): boolean {
  if (typeof template !== 'object' || template === null) return false
  for (const name in template) {
    const isLabel = name === 'symbol' || name === 'link' || name === 'index' || name === 'scale' || name === 'id'
    if (!isLabel && name !== 'attributes') return false
  }
  return true
}

/** −1 for what is no link. */
function numberOfLink(link: Link | undefined): number {
  return link === '+' ? BRANCH : link === '<' ? SUCCESSOR : link === '/' || link === undefined ? COMPONENT : -1
}

/** Nodes of one symbol are mostly born with the same names in the same order, so the last one's columns are tried first. */
function writeAttributes(world: World, table: Table, row: number, attributes: Attributes): void {
  const { latest } = table
  const kind = NUMBER | 0
  let at = 0
  for (const name in attributes) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in this form, within for-in, the JIT drops the test
    if (!Object.prototype.hasOwnProperty.call(attributes, name)) continue
    const value = attributes[name]
    if (value === undefined || value === null) continue
    if (at === latest.length || latest[at].name !== name)
      latest[at] = ensureColumn(world.memory, world.status, table, name)
    const column = latest[at]
    at = (at + 1) | 0
    if (typeof value === 'number') {
      column.kinds[row] = kind
      column.values[row] = value
    } else writeCell(column, row, value)
  }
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
  revived = NONE,
): NodeEntity {
  const node = createEntity(world, revived)
  const { nodes, plants } = world
  const tree = parent === NONE ? startTree(world, node) : treeOf(world, parent)
  const startsPlant = parent === NONE || isPlaced || isPlantInScene(world, parent, table.symbol)
  const plant = startsPlant ? openPlant(world.memory, plants, node, tree) : nodes.plant[parent]
  if (isPlaced) plants.isPlaced[plant] = 1
  if (plants.journalLength[plant] !== RELIST) recordEdit(plants, plant, node, evaluatedBefore(world, parent, link))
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

/** Whether a node of this symbol starts a plant just by being under this parent. */
export function isPlantInScene(world: World, parent: NodeEntity, symbol: string): boolean {
  return world.nodes.scale[parent] === 0 && symbol === 'Plant'
}

/** The node that a new last child of `parent` will follow in its plant's evaluation order. */
function evaluatedBefore(world: World, parent: NodeEntity, link: number): NodeEntity {
  let before = parent
  let child = lastEvaluatedChild(world, parent, link === COMPONENT)
  for (; child !== NONE; child = lastEvaluatedChild(world, child, false)) before = child
  return before
}

function lastEvaluatedChild({ nodes, topology }: World, parent: NodeEntity, componentsOnly: boolean): NodeEntity {
  let component = NONE
  for (let child = topology.lastChild[parent]; child !== NONE; child = topology.previousSibling[child]) {
    if (nodes.plant[child] !== nodes.plant[parent]) continue
    if ((nodes.link[child] === COMPONENT) === componentsOnly) return child
    if (!componentsOnly && component === NONE) component = child
  }
  return component
}

export function duplicateId(id: number): PhytomerError {
  return new PhytomerError('duplicate-id', `The tree already has a node ${id}. Leave the id out to get a free one.`)
}

export function startTree(world: World, root: NodeEntity): Tree {
  const tree = createTree(root)
  world.trees.add(tree)
  return tree
}

/** Refuses a template that `createNode` could not store. */
export function checkTemplate({ symbol, link, scale, index }: NodeTemplate, id: number): void {
  checkLabel(symbol, link, scale, index, id)
}

function checkLabel(
  symbol: string,
  link: Link | undefined,
  scale: number | undefined,
  index: number | undefined,
  id: number,
): void {
  if (typeof symbol !== 'string' || symbol === '') throw badNode('A node needs a symbol, such as "Leaf".')
  if (numberOfLink(link) < 0) {
    throw badNode(`A ${symbol} cannot have the link "${link}". Use "/" (component), "<" (successor) or "+" (branch).`)
  }
  if (scale !== undefined) checkWhole(symbol, 'scale', scale, 0, LARGEST_SCALE)
  if (index !== undefined) checkWhole(symbol, 'index', index, -LARGEST_ID, LARGEST_ID)
  checkWhole(symbol, 'id', id, -LARGEST_ID, LARGEST_ID)
}

function checkWhole(symbol: string, field: string, value: number, least: number, most: number): void {
  if (!(Number.isInteger(value) && value >= least && value <= most)) throw notWhole(symbol, field, value, least, most)
}

function notWhole(symbol: string, field: string, value: number, least: number, most: number): PhytomerError {
  return badNode(`A ${symbol} cannot have the ${field} ${value}. Give a whole number from ${least} to ${most}.`)
}

function badNode(message: string): PhytomerError {
  return new PhytomerError('bad-node', message)
}
