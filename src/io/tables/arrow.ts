import type { ColumnTable } from '../../graph/column-table.ts'
import { createTableEncoder } from './encoder.ts'

/** A table as an Arrow IPC file (Feather 2). Empty cells are nulls, and units go in the metadata of their fields. */
export async function writeArrow(table: ColumnTable): Promise<Uint8Array> {
  const encoder = await createTableEncoder('arrow')
  const body = encoder.append(table)
  const footer = encoder.finish()
  const file = new Uint8Array(body.length + footer.length)
  file.set(body)
  file.set(footer, body.length)
  return file
}
