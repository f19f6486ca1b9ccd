import type { AttributeValue } from '../../components/status.ts'
import { PhytomerError } from '../../error.ts'
import type { ColumnTable } from '../../graph/column-table.ts'

/** Any value as text: dates in ISO 8601, lists and records as JSON. */
export function textOfCell(value: AttributeValue): string {
  if (typeof value !== 'object') return String(value)
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? ''
  try {
    return JSON.stringify(value, plainForm)
  } catch (cause) {
    throw new PhytomerError('bad-table', 'A cell holds an object with no JSON form. Leave its column out.', { cause })
  }
}

function plainForm(_key: string, item: unknown): unknown {
  if (item instanceof Map) return Object.fromEntries(item)
  return item instanceof Set || ArrayBuffer.isView(item) ? Array.from(item as Iterable<unknown>) : item
}

/** Refuses a table with a column that is too short. */
export function checkTable({ rowCount, columns }: ColumnTable): void {
  if (!Number.isInteger(rowCount) || rowCount < 0 || !Array.isArray(columns)) {
    throw new PhytomerError('bad-table', 'A table needs a whole rowCount and a list of columns.')
  }
  for (const { name, values, present = values } of columns) {
    const length = Math.min(values.length, present.length)
    if (length >= rowCount) continue
    throw new PhytomerError('bad-table', `Column "${name}" has ${length} cells, but the table has ${rowCount} rows.`)
  }
}
