import type { AttributeValue } from '../../components/status.ts'
import type { ColumnTable, TableColumn } from '../../graph/column-table.ts'
import { checkOptions } from '../../options.ts'
import { checkTable, textOfCell } from './cells.ts'
import { TextBuffer } from './text-buffer.ts'

const COMMA = 44
const NEWLINE = 10
/** A sign with nothing after it, such as the link `+`, is not a formula. */
const FORMULA = /^\s*[=+\-@].|^[\t\r]/s
/** Semicolons and tabs separate cells in some locales. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^$/

/**
 * A table as UTF-8 CSV, numbers at full precision. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe. Turn `header` off for the later chunks of one file.
 */
export function writeCsv(table: ColumnTable, options: { header?: boolean } = {}): Uint8Array {
  checkOptions('writeCsv', options, ['header'])
  checkTable(table)
  const { rowCount, columns } = table
  const out = new TextBuffer()
  if (options.header ?? true) out.text(`${columns.map(({ name }) => csvText(name)).join(',')}\n`)
  const writers = columns.map((column) => cellWriter(out, column))
  const masks = columns.map((column) => column.present)
  for (let row = 0; row < rowCount; row++) {
    for (let at = 0; at < writers.length; at++) {
      if (at > 0) out.byte(COMMA)
      if (masks[at]?.[row] !== 0) writers[at](row)
    }
    out.byte(NEWLINE)
  }
  return out.toBytes()
}

/** Text as one CSV cell, safe to open in a spreadsheet. */
export function csvText(text: string): string {
  const safe = FORMULA.test(text) ? `'${text}` : text
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
}

function cellWriter(out: TextBuffer, { values }: TableColumn): (row: number) => void {
  if (values instanceof Float64Array) return (row) => out.number(values[row])
  if (values instanceof Float32Array) return (row) => out.float(values[row])
  if (ArrayBuffer.isView(values)) return (row) => out.number(values[row])
  let previous: AttributeValue | undefined
  let cell = ''
  return (row) => {
    const value = values[row] ?? undefined
    if (typeof value === 'number') out.number(value)
    else if (value !== undefined) {
      if (value !== previous) cell = csvText(textOfCell(value))
      previous = value
      out.text(cell)
    }
  }
}
