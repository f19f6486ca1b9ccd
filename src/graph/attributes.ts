import { markNode, STRUCTURE } from '../components/changes.ts'
import type { NodeEntity } from '../components/nodes.ts'
import { ABSENT, type AttributeValue, ensureColumn, NUMBER, readCell, writeCell } from '../components/status.ts'
import { checkNode, tableOf, type World } from '../components/world.ts'

/** A node's attribute or model variable, or `undefined` if it has none of that name. */
export function getAttribute(world: World, node: NodeEntity, name: string): AttributeValue | undefined {
  checkNode(world, node)
  const column = tableOf(world, node).columns.get(name)
  return column && readCell(column, world.nodes.row[node])
}

/** A node's attribute if it is a number, otherwise `undefined`. */
export function getNumber(world: World, node: NodeEntity, name: string): number | undefined {
  const value = getAttribute(world, node, name)
  return typeof value === 'number' ? value : undefined
}

/** A copy of all of a node's attributes. The record has no prototype, so any name is an ordinary one. */
export function getAttributes(world: World, node: NodeEntity): Record<string, AttributeValue> {
  checkNode(world, node)
  const attributes: Record<string, AttributeValue> = Object.create(null)
  for (const column of tableOf(world, node).columns.values()) {
    const value = readCell(column, world.nodes.row[node])
    if (value !== undefined) attributes[column.name] = value
  }
  return attributes
}

/** A copy of a node's later measurements, the `*` rows of an MTG, in file order. Each has only the cells given. */
export function observationsOf(world: World, node: NodeEntity): Record<string, AttributeValue>[] {
  checkNode(world, node)
  const observations = world.notes.get(node)?.observations ?? []
  return observations.map((cells) => Object.setPrototypeOf(Object.fromEntries(structuredClone(cells)), null))
}

/** Sets a node's attribute, or removes it if the value is `undefined`. Geometry that depends on it follows. */
export function setAttribute(world: World, node: NodeEntity, name: string, value: AttributeValue | undefined): void {
  checkNode(world, node)
  const table = tableOf(world, node)
  const row = world.nodes.row[node]
  let column = table.columns.get(name)
  if (!column) {
    if (value === undefined) return
    column = ensureColumn(world.memory, world.status, table, name)
  }
  const kind = column.kinds[row]
  if (kind === NUMBER && typeof value === 'number') {
    if (Object.is(column.values[row], value)) return
    column.values[row] = value
    if (column.watch !== 0) markNode(world, node, column.watch)
    return
  }
  writeCell(column, row, value ?? undefined)
  const cameOrWent = (kind === ABSENT) !== (column.kinds[row] === ABSENT)
  if (column.watch !== 0) markNode(world, node, cameOrWent ? column.watch | STRUCTURE : column.watch)
}
