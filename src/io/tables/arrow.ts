import type { ColumnTable } from '../../graph/column-table.ts'
import { createTableEncoder } from './encoder.ts'
import { joinBytes } from './text-buffer.ts'

/** A table as an Arrow IPC file (Feather 2). Empty cells are nulls, and units go in the metadata of their fields. */
export async function writeArrow(table: ColumnTable): Promise<Uint8Array> {
  const encoder = await createTableEncoder('arrow')
  return joinBytes([encoder.append(table), encoder.finish()])
}
