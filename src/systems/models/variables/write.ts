import { markNode, STRUCTURE } from '../../../components/changes.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import {
  ABSENT,
  type AttributeValue,
  BOXED,
  type Column,
  NUMBER,
  readCell,
  writeBox,
  writeCell,
} from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'

export const UNSET = Number.NEGATIVE_INFINITY

/** Stores a number, and marks the node if a system watches the column and the value is new. */
export function writeNumber(world: World, column: Column, row: number, node: NodeEntity, value: number): void {
  const { values, watch } = column
  if (column.kinds[row] !== NUMBER || value === UNSET) {
    changePresence(world, column, row, node, value)
    return
  }
  const before = values[row]
  values[row] = value
  const after = values[row]
  // Every NaN differs from itself, yet is no news.
  if (watch !== 0 && after !== before && !(Number.isNaN(after) && Number.isNaN(before))) markNode(world, node, watch)
}

/** Completes the storing of a new number that was put straight in a column's values. */
export function noteChange(world: World, column: Column, row: number, node: NodeEntity): void {
  const value = column.values[row]
  if (column.kinds[row] !== NUMBER || value === UNSET) changePresence(world, column, row, node, value)
  else if (column.watch !== 0) markNode(world, node, column.watch)
}

/** To the systems that watch a column, a number that is unset is absent. */
function changePresence(world: World, column: Column, row: number, node: NodeEntity, value: number): void {
  const before = column.kinds[row]
  const after = value === UNSET && column.watch !== 0 ? ABSENT : NUMBER
  if (before === BOXED) column.boxes[row] = undefined
  column.kinds[row] = after
  column.values[row] = value
  if (column.watch !== 0 && before !== after) markNode(world, node, column.watch | STRUCTURE)
}

/** Like `writeNumber`, for a value of any kind. */
export function writeValue(world: World, column: Column, node: NodeEntity, value: AttributeValue): void {
  const row = world.nodes.row[node]
  if (typeof value === 'number') {
    writeNumber(world, column, row, node, value)
    return
  }
  const before = readCell(column, row)
  if (before === value) return
  writeCell(column, row, value)
  if (column.watch !== 0) markNode(world, node, before === undefined ? column.watch | STRUCTURE : column.watch)
}

/** A value that shares nothing with the original. */
export function copyValue<Value extends AttributeValue | undefined>(value: Value): Value {
  return typeof value === 'object' ? structuredClone(value) : value
}

/** Under this many rows, a loop is quicker than making a view to copy from. */
const FEW_ROWS = 32

export function copyNumbers(from: Column['values'], to: Column['values'], at: number, count: number): void {
  if (count < FEW_ROWS) for (let row = 0; row < count; row++) to[at + row] = from[row]
  else to.set(from.subarray(0, count), at)
}

export function copyColumn(from: Column, to: Column, length: number): void {
  copyNumbers(from.values, to.values, 0, length)
  to.kinds.set(from.kinds)
  for (let row = 0; row < from.boxes.length; row++) writeBox(to, row, copyValue(from.boxes[row]))
}

export function copyCell(from: Column, to: Column, row: number): void {
  to.values[row] = from.values[row]
  to.kinds[row] = from.kinds[row]
  if (from.kinds[row] === BOXED) writeBox(to, row, copyValue(from.boxes[row]))
}
