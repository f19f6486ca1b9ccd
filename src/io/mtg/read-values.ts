import type { AttributeValue } from '../../components/status.ts'
import { DAY } from '../../weather/dates.ts'
import { type Draft, type DraftColumn, draftColumn } from '../draft.ts'
import { quote, type Report } from '../report.ts'
import type { DateOrder } from '../text/date-spellings.ts'
import { DECIMAL_MARK_HINT, type NumberReader } from '../text/decimal-mark.ts'
import { parseFlag } from '../text/numbers.ts'
import { type Cell, isSheetError, type Row } from '../text/rows.ts'
import { titleKey } from '../text/titles.ts'
import { parseDate } from './dates.ts'
import { type FeatureKind, kindOfFeature, meansAbsent } from './features.ts'

/** A column of the body that has a name. */
export interface Feature {
  readonly name: string
  readonly kind: FeatureKind
  readonly column: DraftColumn
}

/** How a file spells its values. */
export interface Spelling {
  readonly report: Report
  readonly numbers: NumberReader
  readonly dateOrder: DateOrder
  /** Day 0 of a workbook's dates, in milliseconds since 1970. */
  readonly epoch: number
}

/** The feature of each column that the title row names. */
export function readTitle({ line, columns, cells }: Row, draft: Draft, report: Report): Map<number, Feature> {
  const declared = new Map(draft.header.features.map((feature) => [feature.name, feature]))
  const titled = new Set(cells.map(String))
  const untitled = draft.header.features.filter(({ name }) => !titled.has(name))
  const respelled = new Map(untitled.map((feature) => [titleKey(feature.name), feature]))
  const features = new Map<number, Feature>()
  for (let at = 1; at < cells.length; at++) {
    const written = String(cells[at])
    const declaration = declared.get(written) ?? respelled.get(titleKey(written))
    if (!declaration)
      report.warn('undeclared-feature', line, `${quote(written)} is not in FEATURES, and is read as text.`)
    const { name, type } = declaration ?? { name: written, type: 'STRING' }
    if (draft.columns.has(name)) {
      report.warn(
        'duplicate-name',
        line,
        `two columns are named ${quote(name)}. Where both have a value, the later one is kept.`,
      )
    }
    const kind = kindOfFeature(name, type) ?? 'text'
    const column = draftColumn(draft, name)
    column.real = kind === 'real'
    features.set(columns[at], { name, kind, column })
  }
  return features
}

type CellReader = (cell: Cell, spelling: Spelling, line: number) => AttributeValue | undefined

const readNumber: CellReader = (cell, { numbers }, line) =>
  typeof cell === 'string' ? numbers.read(cell, line) : typeof cell === 'number' ? cell : undefined

const readFlag: CellReader = (cell) => {
  const text = String(cell)
  return text === '1' || text === '0' ? text === '1' : parseFlag(text)
}

const readDate: CellReader = (cell, { epoch, dateOrder }) => {
  if (typeof cell !== 'number') return parseDate(String(cell), dateOrder)
  const date = new Date(epoch + 1000 * Math.round((cell * DAY) / 1000))
  return date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999 ? date : undefined
}

const READERS: Record<FeatureKind, { read: CellReader; wanted: string }> = {
  integer: { read: readNumber, wanted: 'a number' },
  real: { read: readNumber, wanted: 'a number' },
  boolean: { read: readFlag, wanted: 'true or false' },
  date: { read: readDate, wanted: 'a date' },
  text: { read: (cell) => String(cell), wanted: 'text' },
}

/** The value of a cell. One that does not parse has none, and gives a warning. */
export function readValue(cell: Cell, feature: Feature, spelling: Spelling, line: number): AttributeValue | undefined {
  const { name, kind, column } = feature
  if (meansAbsent(cell)) return undefined
  if (isSheetError(cell)) {
    spelling.report.warn('bad-value', line, `${name} is the spreadsheet's error ${quote(cell)}. It is left out.`)
    return undefined
  }
  const value = READERS[kind].read(cell, spelling, line)
  if (value === undefined) {
    const cause = `${name} is ${quote(cell)}, which is not ${READERS[kind].wanted}. It is left out.`
    spelling.report.warn('bad-value', line, cause + hintFor(String(cell), kind, spelling))
  } else if (kind === 'integer' && !column.real && !Number.isInteger(value)) {
    column.real = true
    spelling.report.warn('not-whole', line, `${name} is declared INT but holds ${quote(cell)}, so it is read as REAL.`)
  }
  return value
}

function hintFor(cell: string, kind: FeatureKind, { dateOrder }: Spelling): string {
  const order = dateOrder === 'month-first' ? 'day-first' : 'month-first'
  if (kind === 'date' && parseDate(cell, order)) {
    return ` If the file is ${order}, its other dates are misread too: set the dateOrder option (--date-order ${order}).`
  }
  return READERS[kind].read === readNumber && /^[+-]?\d+,\d+$/.test(cell) ? ` ${DECIMAL_MARK_HINT}` : ''
}
