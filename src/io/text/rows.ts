import Papa from 'papaparse'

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

/** The rows of a text that are not blank. Cells are trimmed, and lose the quotes that a spreadsheet put around them. */
export function splitRows(text: string, delimiter: string): Iterable<Row> {
  return { [Symbol.iterator]: () => (delimiter === '\t' ? tabRows(text) : delimitedRows(text, delimiter)) }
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

function* delimitedRows(text: string, delimiter: string): Generator<Row> {
  let line = 1
  for (const fields of Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data) {
    const row: Row = { line: line++, columns: [], cells: [] }
    for (const [column, field] of fields.entries()) {
      if (field.includes('\n')) line += field.split('\n').length - 1
      if (field.trim() === '') continue
      row.columns.push(column)
      row.cells.push(field.trim())
    }
    if (row.cells.length > 0) yield row
  }
}

/** A cell without the double quotes around it. Quotes that are not a spreadsheet's stay. */
export function unquote(cell: string): string {
  if (cell.length < 2 || !cell.startsWith('"') || !cell.endsWith('"')) return cell
  const inside = cell.slice(1, -1)
  return inside.replaceAll('""', '').includes('"') ? cell : inside.replaceAll('""', '"').trim()
}
