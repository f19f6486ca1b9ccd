import { PhytomerError } from '../../error.ts'
import type { ColumnTable } from '../../graph/column-table.ts'
import { choose } from '../../options.ts'
import { checkTable } from './cells.ts'
import { writeCsv } from './csv.ts'

/** Encodes a table that arrives in chunks. The file is all the bytes that it gives, in order. */
export interface TableEncoder {
  /** Every chunk must have the columns of the first. */
  append(chunk: ColumnTable): Uint8Array
  finish(): Uint8Array
}

const STARTERS: Record<'csv' | 'arrow', () => Promise<() => TableEncoder>> = {
  csv: async () => startCsvFile,
  arrow: async () => (await import('./arrow-batches.ts')).startArrowFile,
}

/** An encoder for tables too long to hold at once. */
export async function createTableEncoder(format: 'csv' | 'arrow'): Promise<TableEncoder> {
  return (await tableEncoders(format))()
}

/** @internal Loads a format's code once, for a caller that must start encoders without waiting. */
export async function tableEncoders(format: 'csv' | 'arrow'): Promise<() => TableEncoder> {
  const start = await choose('table format', format, STARTERS)()
  return () => checkingChunks(start())
}

function checkingChunks(encoder: TableEncoder): TableEncoder {
  let firstNames: string | undefined
  return {
    append(chunk) {
      checkTable(chunk)
      const names = JSON.stringify(chunk.columns.map(({ name }) => name))
      firstNames ??= names
      if (names === firstNames) return encoder.append(chunk)
      throw new PhytomerError('bad-table', `A chunk has the columns ${names}, but the first had ${firstNames}.`)
    },
    finish: encoder.finish,
  }
}

function startCsvFile(): TableEncoder {
  let chunks = 0
  return { append: (chunk) => writeCsv(chunk, { header: chunks++ === 0 }), finish: () => new Uint8Array(0) }
}
