import Papa from 'papaparse'
import { nameColumns } from './names.ts'
import { quote, refuse, type Source, type TextColumn, warn } from './source.ts'

/** The text of a weather file, cut up. */
export interface Grid {
  /** The lines above the titles. */
  readonly preamble: readonly string[]
  readonly delimiter: string
  /** By their names in memory. */
  readonly columns: Map<string, TextColumn>
  /** The line of each row. */
  readonly lines: readonly number[]
}

interface GridOptions {
  readonly rename: Readonly<Record<string, string>>
  readonly missing: readonly string[]
}

const DELIMITERS = [',', ';', '\t']
const NO_VALUE = ['na', 'n/a', '#n/a', 'nan', 'null', 'missing']
/** A spreadsheet's error, such as #DIV/0!, begins a row of data and not a comment. */
const ERROR_CELL = /^#(?:N\/A|[A-Z/0]+[!?])(?:[,;\t]|$)/
const isComment = (text: string): boolean => /^\s*"?#/.test(text) && !ERROR_CELL.test(text)
const BLANK = /^[\s,;"]*$/
const MOST_TITLE_LINES = 100
const MOST_COLUMNS = 2000

function delimiterOf(line: string): string {
  const bare = line.replace(/"[^"]*"/g, '').trimEnd()
  const counts = DELIMITERS.map((delimiter) => bare.split(delimiter).length)
  return DELIMITERS[counts.indexOf(Math.max(...counts))]
}

/** Drops padding, quotes that follow a blank, and the apostrophe that keeps a spreadsheet from seeing a formula. */
function cleanCell(cell: string): string {
  const text = cell.trim()
  if (text.startsWith("'")) return text.replace(/^'(?=[=+\-@])/, '')
  return text !== cell && /^"[^"]*"$/.test(text) ? text.slice(1, -1).trim() : text
}

function titlesOf(line: string): string[] {
  const titles = (Papa.parse<string[]>(line, { delimiter: delimiterOf(line) }).data[0] ?? []).map(cleanCell)
  return titles.slice(0, titles.findLastIndex(Boolean) + 1).map((title, at) => title || `column${at + 1}`)
}

/** The line of titles is the first that names a date column and, unlike "Date, 2021-05-01", holds no date. */
function findTitles(source: Source, lines: readonly string[], rename: GridOptions['rename']): number {
  const skipped: number[] = []
  for (let at = 0; at < lines.length && skipped.length < MOST_TITLE_LINES; at++) {
    if (isComment(lines[at]) || BLANK.test(lines[at]) || /^"?sep=.{1,2}$/i.test(lines[at])) continue
    const titles = titlesOf(lines[at])
    if (titles.length > MOST_COLUMNS) refuse(source, at + 1, `there are over ${MOST_COLUMNS} columns.`, 'too-large')
    if (!nameColumns(titles, rename).includes('date') || titles.some((title) => /^\d+[-/.:]\d+[-/.:]\d/.test(title))) {
      skipped.push(at)
      continue
    }
    for (const line of skipped) {
      warn(source, line + 1, 'skipped-line', `${quote(lines[line])} is above the column titles, and is skipped.`)
    }
    return at
  }
  if (skipped.length === 0) refuse(source, 1, 'there is no table, only comments. Add column titles and rows.')
  if (lines[skipped[0]].startsWith('id,parent,link,symbol,'))
    refuse(
      source,
      skipped[0] + 1,
      'this is a table of nodes, which cannot be read. Use the file that it was made from.',
    )
  const advice =
    'Name one so, or use the option rename (--rename). Columns are separated by commas, semicolons or tabs.'
  return refuse(source, skipped[0] + 1, `no column is called "date" in ${quote(lines[skipped[0]])}. ${advice}`)
}

/** Visits each row that has a cell, with the line on which it ends. */
function eachRow(source: Source, body: string, above: number, delimiter: string, visit: RowVisitor): void {
  let line = above + 1
  let counted = 0
  const lineAt = (offset: number): number => {
    for (; counted < offset; counted++) if (body[counted] === '\n') line++
    return line
  }
  Papa.parse<string[]>(body, {
    delimiter,
    newline: '\n',
    comments: '#',
    step({ data, errors, meta }) {
      if (errors.length > 0) {
        refuse(source, lineAt(errors[0].index ?? counted), 'a double quote is not closed. Close it or remove it.')
      }
      const cells = data.map(cleanCell)
      if (cells.some(Boolean) && !isComment(cells[0])) visit(cells, lineAt(meta.cursor - 1))
    },
  })
}

type RowVisitor = (cells: string[], line: number) => void

function checkWidth(source: Source, line: number, cells: string[], width: number, delimiter: string): void {
  const counts = `this row has ${cells.length} cells under ${width} titles.`
  if (cells.findLastIndex(Boolean) >= width) {
    const advice = delimiter === ',' ? 'If its numbers have decimal commas, quote them.' : 'Give every column a title.'
    refuse(source, line, `${counts} ${advice}`)
  }
  if (cells.length >= width) return
  // Editors strip the tabs that end a line.
  if (delimiter === '\t') warn(source, line, 'short-row', `${counts} The last columns get no value.`)
  else refuse(source, line, `${counts} If the file was cut short, get it again; else write NA for a missing value.`)
}

export function readGrid(source: Source, text: string, { rename, missing }: GridOptions): Grid {
  const all = text.split('\n')
  const at = findTitles(source, all, rename)
  const delimiter = delimiterOf(all[at])
  const titles = titlesOf(all[at])
  const cells = titles.map((): string[] => [])
  const lines: number[] = []
  const noValue = new Set([...NO_VALUE, ...missing.map((code) => code.toLowerCase())])
  const body = all.slice(at + 1).map((line) => (ERROR_CELL.test(line) ? ` ${line}` : line))
  eachRow(source, body.join('\n'), at + 1, delimiter, (row, line) => {
    checkWidth(source, line, row, titles.length, delimiter)
    lines.push(line)
    for (const [column, list] of cells.entries()) {
      const cell = row[column] ?? ''
      list.push(noValue.has(cell.toLowerCase()) ? '' : cell)
    }
  })
  if (lines.length === 0) refuse(source, at + 1, 'the table has titles but no rows. Add a row for each step.')
  const columns = new Map<string, TextColumn>()
  for (const [column, name] of nameColumns(titles, rename).entries()) {
    if (columns.has(name)) refuse(source, at + 1, `two columns are called ${quote(name)}. Rename one of them.`)
    columns.set(name, { title: titles[column], cells: cells[column], lines })
  }
  return { preamble: all.slice(0, at), delimiter, columns, lines }
}
