import { deflateSync, inflateSync } from 'node:zlib'
import type { ColumnTable, TableColumn } from '../../graph/column-table.ts'
import { damaged, pack, unpack } from '../../io/checkpoint/container.ts'
import { textOfCell } from '../../io/tables/cells.ts'

/** What one run of a sweep gave. */
export interface Result {
  /** By symbol, or by the name of a request. */
  readonly tables: ReadonlyMap<string, ColumnTable>
  readonly warnings: readonly string[]
}

/** A copy of a table that holds numbers and text alone. */
export function copyTable({ rowCount, columns }: ColumnTable): ColumnTable {
  const copy = ({ name, values, present }: TableColumn): TableColumn => ({
    name,
    values: ArrayBuffer.isView(values)
      ? values.slice(0, rowCount)
      : values.slice(0, rowCount).map((value) => (typeof value === 'object' && value ? textOfCell(value) : value)),
    present: present?.slice(0, rowCount),
  })
  return { rowCount, columns: columns.map(copy) }
}

export function packResult(result: Result): Uint8Array {
  return deflateSync(pack(result), { level: 1 })
}

export function unpackResult(bytes: Uint8Array, name: string): Result {
  try {
    return unpack(inflateSync(bytes), name) as Result
  } catch (cause) {
    throw damaged(name, 'it is not the whole result of a run', cause)
  }
}
