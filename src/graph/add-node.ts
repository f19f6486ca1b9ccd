import { writeAttributes } from '../components/new-row.ts'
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
import { type AttributeValue, ensureTable } from '../components/status.ts'
import { checkNode, treeOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { announceNode, createNode } from './create-node.ts'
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
  if (attributes) writeAttributes(world.memory, world.status, table, world.nodes.row[node], attributes)
  return node
}

/** `TEMPLATE_FIELDS` spelt out, since searching the list would slow every birth. */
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

export function duplicateId(id: number): PhytomerError {
  return new PhytomerError('duplicate-id', `The tree already has a node ${id}. Leave the id out to get a free one.`)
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
  if (Number.isInteger(value) && value >= least && value <= most) return
  throw badNode(`A ${symbol} cannot have the ${field} ${value}. Give a whole number from ${least} to ${most}.`)
}

function badNode(message: string): PhytomerError {
  return new PhytomerError('bad-node', message)
}
