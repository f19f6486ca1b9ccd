import * as arrow from 'apache-arrow'
import type { AttributeValue } from '../../components/status.ts'
import { PhytomerError } from '../../error.ts'
import { type ColumnTable, cellAt, type TableColumn } from '../../graph/column-table.ts'
import { textOfCell } from './cells.ts'
import { joinBytes, TextBuffer } from './text-buffer.ts'

/** How one kind of column is stored. */
interface Storage {
  readonly type: arrow.DataType
  holds(value: AttributeValue): boolean
  buffers(column: TableColumn, rowCount: number): { data: ArrayBufferView; valueOffsets?: Int32Array }
}

type NumberArrayType = new (length: number) => ArrayBufferView & Record<number, number>

function numbers(ArrayType: NumberArrayType, type: arrow.DataType): Storage {
  const probe = new ArrayType(1)
  return {
    type,
    holds(value) {
      probe[0] = Number(value)
      return typeof value === 'number' && Object.is(probe[0], value)
    },
    buffers({ values }, rowCount) {
      const data = new ArrayType(rowCount)
      for (let row = 0; row < rowCount; row++) data[row] = values[row] as number
      return { data }
    },
  }
}

const REALS = numbers(Float64Array, new arrow.Float64())

const TYPED = new Map<unknown, Storage>([
  [Float64Array, REALS],
  [Float32Array, numbers(Float32Array, new arrow.Float32())],
  [Int32Array, numbers(Int32Array, new arrow.Int32())],
  [Uint32Array, numbers(Uint32Array, new arrow.Uint32())],
  [Uint16Array, numbers(Uint16Array, new arrow.Uint16())],
  [Uint8Array, numbers(Uint8Array, new arrow.Uint8())],
])

const FLAGS: Storage = {
  type: new arrow.Bool(),
  holds: (value) => typeof value === 'boolean',
  buffers: ({ values }, rowCount) => ({ data: packBits(rowCount, (row) => values[row] === true) }),
}

const DATES: Storage = {
  type: new arrow.TimestampMillisecond('UTC'),
  holds: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  buffers: (column, rowCount) => ({
    data: BigInt64Array.from({ length: rowCount }, (_, row) => BigInt(Number(cellAt(column, row) ?? 0))),
  }),
}

const TEXT: Storage = { type: new arrow.Utf8(), holds: () => true, buffers: packText }

/** Collects what the writer emits, so that it can be handed on after each batch. */
class Sink extends arrow.AsyncByteQueue {
  private readonly pieces: Uint8Array[] = []

  override write(piece: Uint8Array): void {
    this.pieces.push(piece)
  }

  take(): Uint8Array {
    return joinBytes(this.pieces.splice(0))
  }
}

/** Writes an Arrow IPC file, one record batch a chunk. The first chunk settles the type of each column. */
export function startArrowFile(): { append(chunk: ColumnTable): Uint8Array; finish(): Uint8Array } {
  const sink = new Sink()
  const writer = new arrow.RecordBatchFileWriter()
  let layout: { schema: arrow.Schema; storages: Storage[] } | undefined
  function open({ columns, rowCount }: ColumnTable): { schema: arrow.Schema; storages: Storage[] } {
    const storages = columns.map((column) => chooseStorage(column, rowCount))
    const fields = columns.map(
      ({ name, unit }, at) => new arrow.Field(name, storages[at].type, true, new Map(unit ? [['unit', unit]] : [])),
    )
    const schema = new arrow.Schema(fields)
    writer.reset(sink, schema)
    return { schema, storages }
  }
  return {
    append(chunk) {
      layout ??= open(chunk)
      const { schema, storages } = layout
      const children = chunk.columns.map((column, at) => packColumn(column, chunk.rowCount, storages[at]))
      const rows = arrow.makeData({ type: new arrow.Struct(schema.fields), length: chunk.rowCount, children })
      if (chunk.rowCount > 0) writer.write(new arrow.RecordBatch(schema, rows))
      return sink.take()
    },
    finish() {
      layout ??= open({ rowCount: 0, columns: [] })
      writer.finish()
      return sink.take()
    },
  }
}

function chooseStorage(column: TableColumn, rowCount: number): Storage {
  const typed = TYPED.get(column.values.constructor)
  if (typed) return typed
  if (findMisfit(column, rowCount, () => false) === undefined) return TEXT
  return [REALS, FLAGS, DATES].find(({ holds }) => findMisfit(column, rowCount, holds) === undefined) ?? TEXT
}

function findMisfit(column: TableColumn, rowCount: number, holds: Storage['holds']): AttributeValue | undefined {
  for (let row = 0; row < rowCount; row++) {
    const value = cellAt(column, row)
    if (value !== undefined && !holds(value)) return value
  }
  return undefined
}

function packColumn(column: TableColumn, length: number, storage: Storage): arrow.Data {
  const isTyped = TYPED.get(column.values.constructor) === storage
  const misfit = isTyped ? undefined : findMisfit(column, length, storage.holds)
  if (misfit !== undefined) {
    throw new PhytomerError(
      'bad-table',
      `Column "${column.name}" began as ${storage.type} and cannot hold ${textOfCell(misfit)}. Keep its type, or use CSV.`,
    )
  }
  const isFull = isTyped && !column.present
  const nullBitmap = isFull ? undefined : packBits(length, (row) => cellAt(column, row) !== undefined)
  return arrow.makeData({ type: storage.type, length, nullBitmap, ...storage.buffers(column, length) })
}

function packBits(count: number, isSet: (row: number) => boolean): Uint8Array {
  const bits = new Uint8Array(8 * Math.ceil(count / 64))
  for (let row = 0; row < count; row++) if (isSet(row)) bits[row >> 3] |= 1 << (row & 7)
  return bits
}

function packText(column: TableColumn, rowCount: number): { data: Uint8Array; valueOffsets: Int32Array } {
  const out = new TextBuffer()
  const valueOffsets = new Int32Array(rowCount + 1)
  for (let row = 0; row < rowCount; row++) {
    out.text(textOfCell(cellAt(column, row) ?? ''))
    valueOffsets[row + 1] = out.length
  }
  return { data: out.toBytes(), valueOffsets }
}
