import Papa from 'papaparse'
import { quote, type Report } from '../report.ts'

export type Cell = string | number | boolean

/** The cells of one line or sheet row that are not blank, with the column of each, from 0. */
export interface Row {
  readonly line: number
  readonly columns: number[]
  readonly cells: Cell[]
}

const TAB = 9
const SPACE = 32
const QUOTE = 34
const SHEET_ERROR = /^#(?:N\/A|(?:NAME|NOM)\?|(?:DIV\/0|REF|NUM|NULL|VALUE|VALEUR|WERT)!)$/

/** Whether a cell is a failed formula, such as `#NAME?`, which only looks like a comment. */
export function isSheetError(cell: Cell): boolean {
  return typeof cell === 'string' && cell[0] === '#' && SHEET_ERROR.test(cell)
}

/** The rows of a text that are not blank. Cells are trimmed, and lose the quotes that a spreadsheet put around them. */
export function splitRows(text: string, delimiter: string, report: Report): Iterable<Row> {
  return delimiter === '\t' ? { [Symbol.iterator]: () => tabRows(text) } : delimitedRows(text, delimiter, report)
}

/** Deep trees make lines that are mostly tabs, so empty cells are passed over without being made. */
function* tabRows(text: string): Generator<Row> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start)
    const end = found < 0 ? text.length : found
    const row = splitAtTabs(text, start, end, line)
    if (row.cells.length > 0) yield row
    start = end + 1
  }
}

function splitAtTabs(text: string, start: number, end: number, line: number): Row {
  const columns: number[] = []
  const cells: Cell[] = []
  for (let at = start, column = 0; at < end; at++, column++) {
    const first = text.charCodeAt(at)
    if (first === TAB) continue
    const from = at
    while (at < end && text.charCodeAt(at) !== TAB) at++
    const last = text.charCodeAt(at - 1)
    const isBare = first > QUOTE && first < 127 && last > SPACE && last < 127
    const cell = isBare ? text.slice(from, at) : unquote(text.slice(from, at).trim())
    if (cell === '') continue
    columns.push(column)
    cells.push(cell)
  }
  return { line, columns, cells }
}

/** A stray quote would swallow the rows below it, so none passes unremarked. */
function delimitedRows(text: string, delimiter: string, report: Report): Row[] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' })
  const rows: Row[] = []
  let line = 1
  for (const [rank, fields] of data.entries()) {
    if (rank === errors[0]?.row) {
      throw report.error('bad-quote', line, 'a double quote opens a cell and does not close it. Close it or remove it.')
    }
    const row: Row = { line: line++, columns: [], cells: [] }
    for (const [column, field] of fields.entries()) {
      const breaks = field.includes('\n') ? field.split('\n').length - 1 : 0
      if (breaks > 0)
        report.warn('long-cell', line - 1, `the cell ${quote(field)} runs over ${breaks + 1} lines. Check its quotes.`)
      line += breaks
      if (field.trim() === '') continue
      row.columns.push(column)
      row.cells.push(field.trim())
    }
    if (row.cells.length > 0) rows.push(row)
  }
  return rows
}

/** A cell without the double quotes around it. Quotes that are not a spreadsheet's stay. */
export function unquote(cell: string): string {
  if (cell.length < 2 || !cell.startsWith('"') || !cell.endsWith('"')) return cell
  const inside = cell.slice(1, -1)
  return inside.replaceAll('""', '').includes('"') ? cell : inside.replaceAll('""', '"').trim()
}
