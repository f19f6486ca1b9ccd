import type { NodeEntity } from '../components/nodes.ts'
import { ABSENT, type Column, ensureColumn, readCell, writeCell } from '../components/status.ts'
import { tableOf, type World } from '../components/world.ts'

function isRecord(value: object): value is Record<string, unknown> {
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** A copy of lists, dates, maps and records, all the way down. Meshes and instances of classes are shared. */
export function copyValue<Value>(value: Value, copies?: Map<object, unknown>): Value {
  if (typeof value !== 'object' || value === null || 'triangles' in value) return value
  if (value instanceof Date || ArrayBuffer.isView(value)) return structuredClone(value)
  if (value instanceof Set) return new Set(value) as Value
  const known = copies ?? new Map<object, unknown>()
  if (known.has(value)) return known.get(value) as Value
  if (value instanceof Map) {
    const map = new Map()
    known.set(value, map)
    for (const [key, item] of value) map.set(key, copyValue(item, known))
    return map as Value
  }
  if (!Array.isArray(value) && !isRecord(value)) return value
  const copy = Array.isArray(value) ? [...value] : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value))
  known.set(value, copy)
  for (const key of Object.keys(copy)) copy[key] = copyValue(copy[key], known)
  return copy
}

/** Equality by content, under which NaN equals NaN. */
export function sameValue(first: unknown, second: unknown, pairs?: Map<object, object>): boolean {
  if (first === second || Object.is(first, second)) return true
  if (typeof first !== 'object' || typeof second !== 'object' || first === null || second === null) return false
  if (isRecord(first) ? !isRecord(second) : first.constructor !== second.constructor) return false
  if (first instanceof Date) return Object.is(Number(first), Number(second))
  const underWay = pairs ?? new Map<object, object>()
  if (underWay.get(first) === second) return true
  underWay.set(first, second)
  const [these, those] = [entriesOf(first), entriesOf(second)]
  if (these.size !== those.size) return false
  for (const [key, item] of these) if (!those.has(key) || !sameValue(item, those.get(key), underWay)) return false
  return true
}

function entriesOf(value: object): Map<unknown, unknown> {
  return new Map(value instanceof Map || value instanceof Set ? value.entries() : Object.entries(value))
}

/** Gives a node, in any world, its own copy of each value in one row of some columns. The caller marks the change. */
export function copyRow(columns: Iterable<Column>, row: number, into: World, node: NodeEntity): void {
  const table = tableOf(into, node)
  for (const column of columns) {
    if (column.kinds[row] === ABSENT) continue
    const target = ensureColumn(into.memory, into.status, table, column.name)
    target.real ||= column.real
    writeCell(target, into.nodes.row[node], copyValue(readCell(column, row)))
  }
}
