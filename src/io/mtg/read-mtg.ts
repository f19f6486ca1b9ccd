import type { AttributeValue } from '../../components/status.ts'
import { createDraft, type Draft, draftValue } from '../draft.ts'
import { checkCellCount } from '../limits.ts'
import type { ReadOptions } from '../options.ts'
import { quote, type Report } from '../report.ts'
import { NumberReader } from '../text/decimal-mark.ts'
import { decodeText } from '../text/decode.ts'
import { type Cell, isSheetError, type Row, splitRows } from '../text/rows.ts'
import { CodeReader } from './read-codes.ts'
import { readHeader } from './read-header.ts'
import { type Feature, readTitle, readValue, type Spelling } from './read-values.ts'
import { repairResumedAxes } from './repair.ts'

const TITLE = /^(?:ENTITY[-_ ]CODE|TOPO)$/i
const DELIMITER = /^[;,]{0,99}"?(?:SYMBOL|ENTITY-CODE|TOPO|MTG ?:)"?([\t;,])/im
const START_OF_CODE = /^[/<+^*]/

/** Reads an MTG from text. A spreadsheet may have saved it with semicolons or commas in place of tabs. */
export function readMtg(data: Uint8Array | string, report: Report, options: ReadOptions): Draft {
  const text = decodeText(data, report.file)
  return readMtgRows(splitRows(text, DELIMITER.exec(text)?.[1] ?? '\t', report), report, options)
}

/** Reads an MTG from a grid that can be gone through more than once. `epoch` is day 0 of dates given as numbers. */
export function readMtgRows(grid: Iterable<Row>, report: Report, options: ReadOptions, epoch = 0): Draft {
  const draft = createDraft('mtg')
  const rows = grid[Symbol.iterator]()
  const codes = new CodeReader(draft, readHeader(rows, draft.header, report), report)
  const first = skipCaptions(rows, report)
  const title = first && isTitle(first) ? first : undefined
  const features = title ? readTitle(title, draft, report) : new Map<number, Feature>()
  const start = title ? nextRow(rows) : first
  if (!start) throw report.error('no-nodes', title?.line, 'the MTG: section has no node. The file may be truncated.')
  const numbers = new NumberReader(report, options.decimalMark, () => numberCells(grid, start.line, features))
  const body: Body = {
    draft,
    codes,
    features,
    spelling: { report, numbers, epoch, dateOrder: options.dateOrder ?? 'day-first' },
    margin: title?.columns[0] === start.columns[0] ? start.columns[0] : 0,
    firstFeature: title?.columns[1] ?? Infinity,
    copies: 0,
  }
  for (let row: Row | undefined = start; row; row = nextRow(rows)) readRow(body, row)
  const moved = repairResumedAxes(draft, codes.continuations)
  if (moved > 0) {
    const cause = `${moved} nodes go on with an axis after a branch written as "^+" in the same column.`
    report.warn('resumed-axis', undefined, `${cause} They are attached to the branch's bearer.`)
  }
  return draft
}

function isTitle({ cells }: Row): boolean {
  return TITLE.test(String(cells[0]))
}

/** The title row, if only captions come before it. Otherwise the first row, which is a code or is refused as one. */
function skipCaptions(rows: Iterator<Row>, report: Report): Row | undefined {
  const captions: Row[] = []
  for (let row = nextRow(rows); row; row = nextRow(rows)) {
    if (isTitle(row)) {
      for (const { line, cells } of captions) {
        report.warn('ignored-text', line, `${quote(cells.join(' '))} above the title row is ignored.`)
      }
      return row
    }
    if (START_OF_CODE.test(String(row.cells[0]))) return captions[0] ?? row
    captions.push(row)
  }
  return captions[0]
}

interface Body {
  readonly draft: Draft
  readonly codes: CodeReader
  readonly features: ReadonlyMap<number, Feature>
  readonly spelling: Spelling
  /** Empty columns to the left of the whole table. */
  readonly margin: number
  readonly firstFeature: number
  /** Values that ranges have copied so far. */
  copies: number
}

function readRow(body: Body, row: Row): void {
  const { draft, features, spelling, margin } = body
  const { report } = spelling
  const { line, columns, cells } = row
  const code = String(cells[0])
  if (columns[0] >= body.firstFeature || columns[0] < margin) {
    const cause = `the row starts with ${quote(code)} in column ${columns[0] + 1}, which is not for codes.`
    throw report.error('bad-code', line, `${cause} Add its code, or move the feature names further right.`)
  }
  const observation = code === '*' ? addObservation(draft, report, line) : undefined
  const takers = observation ? [] : body.codes.read(code, columns[0] - margin, line)
  if (takers.length > 1) {
    body.copies += takers.length * (cells.length - 1)
    checkCellCount(report.place(line), body.copies)
  }
  for (let at = 1; at < cells.length; at++) {
    const feature = features.get(columns[at])
    if (!feature) {
      report.warn(
        'ignored-cell',
        line,
        `${quote(cells[at])} in column ${columns[at] + 1} is under no feature name, and is ignored.`,
      )
      continue
    }
    const value = readValue(cells[at], feature, spelling, line)
    if (value === undefined) continue
    observation?.set(feature.name, value)
    for (let taker = 0; taker < takers.length; taker++) draftValue(feature.column, takers[taker], value)
  }
}

function addObservation({ parent, notes }: Draft, report: Report, line: number): Map<string, AttributeValue> {
  const node = parent.length - 1
  if (node < 0) throw report.error('no-anchor', line, 'this "*" row has no node before it. Move it after its node.')
  const observation = new Map<string, AttributeValue>()
  const note = notes.get(node) ?? {}
  note.observations ??= []
  note.observations.push(observation)
  notes.set(node, note)
  return observation
}

function hasComment(cell: Cell): boolean {
  return typeof cell === 'string' && cell.includes('#') && !isSheetError(cell)
}

/** The next row that is not a comment, without the comments in its cells. */
function nextRow(rows: Iterator<Row>): Row | undefined {
  for (let next = rows.next(); !next.done; next = rows.next()) {
    const { line, columns, cells } = next.value
    if (!cells.some(hasComment)) return next.value
    const cut = cells.map((cell) => (hasComment(cell) ? String(cell).split('#', 1)[0].trim() : cell))
    if (cut[0] === '') continue
    return { line, columns: columns.filter((_, at) => cut[at] !== ''), cells: cut.filter((cell) => cell !== '') }
  }
  return undefined
}

function* numberCells(grid: Iterable<Row>, firstLine: number, features: Body['features']): Generator<string> {
  const rows = grid[Symbol.iterator]()
  for (let row = nextRow(rows); row; row = nextRow(rows)) {
    if (row.line < firstLine) continue
    for (const [at, cell] of row.cells.entries()) {
      const kind = features.get(row.columns[at])?.kind
      if (typeof cell === 'string' && (kind === 'real' || kind === 'integer')) yield cell
    }
  }
}
