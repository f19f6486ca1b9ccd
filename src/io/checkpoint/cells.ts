import { ABSENT, type AttributeValue, BOXED, type Column, NUMBER, writeBox } from '../../components/status.ts'
import { UNSET } from '../../systems/models/variables/write.ts'
import type { Cells } from './format.ts'

/** Some rows of a column. A number that is unset is −∞, whether or not a system takes it for absent. */
export function takeCells(column: Column, rows: Int32Array): Cells {
  const { values, kinds: stored, boxes } = column
  const numbers = values instanceof Float32Array ? new Float32Array(rows.length) : new Float64Array(rows.length)
  const kinds = new Uint8Array(rows.length)
  const others: AttributeValue[] = []
  let areNumbers = true
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]
    const kind = column.isModelled && values[row] === UNSET ? NUMBER : stored[row]
    // The bits of a NaN depend on how it arose.
    numbers[at] = kind === ABSENT || Number.isNaN(values[row]) ? Number.NaN : values[row]
    kinds[at] = kind
    if (kind !== NUMBER) areNumbers = false
    if (kind === BOXED) others.push(boxes[row] as AttributeValue)
  }
  return { numbers, kinds: areNumbers ? undefined : kinds, others }
}

/** The reverse of `takeCells`, on rows that are absent. */
export function putCells(column: Column, rows: Int32Array, { numbers, kinds, others }: Cells): void {
  const { values, kinds: stored } = column
  const hidesUnset = column.isModelled && column.watch !== 0
  for (let at = 0, next = 0; at < rows.length; at++) {
    const row = rows[at]
    const kind = kinds ? kinds[at] : NUMBER
    values[row] = numbers[at]
    stored[row] = hidesUnset && numbers[at] === UNSET ? ABSENT : kind
    if (kind === BOXED) writeBox(column, row, others[next++])
  }
}
