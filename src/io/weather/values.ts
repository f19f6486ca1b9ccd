import type { DecimalMark } from '../text/decimal-mark.ts'
import { parseDecimal, parseReal } from '../text/numbers.ts'
import type { Grid } from './grid.ts'
import { howToSet, quote, refuse, type Source, type TextColumn, warn } from './source.ts'

type Mark = '.' | ','

/** Reads the cell of a row as a number: NaN if it is empty, undefined if it is text. */
export type NumberReader = (column: TextColumn, row: number) => number | undefined

/** Whether the one mark in such a number is decimal or parts thousands, the number alone cannot say. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/
const GROUPED: Readonly<Record<Mark, RegExp>> = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?$/,
}
const MISSING_CODES = new Set([-99.9, -99, -999, -999.9, -9999, -99999])

function parseWith(mark: Mark, cell: string): number | undefined {
  const bare = GROUPED[mark].test(cell) ? cell.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '') : cell
  return parseReal(mark === ',' ? bare.replace(',', '.') : bare)
}

/** Whether some number of the table can only be read with this mark as its decimal one. */
function shows({ columns }: Grid, mark: Mark): boolean {
  const proves = (cell: string): boolean =>
    cell.includes(mark) && !DOUBTFUL.test(cell) && !Number.isNaN(parseDecimal(cell.replace(mark, '.')))
  return [...columns.values()].some(({ cells }) => cells.some(proves))
}

export function createNumberReader(source: Source, grid: Grid, stated: DecimalMark | undefined): NumberReader {
  const [points, commas] = [shows(grid, '.'), shows(grid, ',')]
  const isDecimal = { '.': points || !commas, ',': commas || (!points && grid.delimiter === ';') }
  return ({ title, cells, lines }, row) => {
    const cell = cells[row]
    if (!cell) return Number.NaN
    if (stated) return parseWith(stated === 'point' ? '.' : ',', cell)
    if (!DOUBTFUL.test(cell)) return parseReal(cell) ?? parseWith(',', cell) ?? parseWith('.', cell)
    const mark = cell.includes(',') ? ',' : '.'
    if (isDecimal[mark]) return parseWith(mark, cell)
    const cause = `${title} is ${quote(cell)}, which is ambiguous: is "${mark}" a decimal mark, or does it part thousands?`
    return refuse(
      source,
      lines[row],
      `${cause} ${howToSet('decimalMark', mark === '.' ? 'point' : 'comma')}`,
      'ambiguous-number',
    )
  }
}

/** A column's numbers, or undefined if it holds text, which is an error in a column that `mustBeNumeric`. */
export function readNumbers(
  source: Source,
  column: TextColumn,
  read: NumberReader,
  mustBeNumeric: boolean,
): Float64Array | undefined {
  const { title, cells, lines } = column
  const values = cells.map((_, row) => read(column, row))
  const text = values.findIndex((value) => value === undefined || (mustBeNumeric && Math.abs(value) === Infinity))
  if (text >= 0) {
    const cause = `${title} is ${quote(cells[text])}, which is not a number.`
    if (mustBeNumeric) refuse(source, lines[text], `${cause} Correct it, or write NA for no value.`)
    if (values.some(Number.isFinite)) warn(source, lines[text], 'text-column', `${cause} The column is kept as text.`)
    return undefined
  }
  const numbers = Float64Array.from(values as number[])
  const code = numbers.findIndex((value) => MISSING_CODES.has(value))
  if (code >= 0) {
    const advice = 'If it stands for no value, write NA or list it in the option missing (--missing).'
    warn(source, lines[code], 'missing-code', `${title} is ${cells[code]}, and is taken as a number. ${advice}`)
  }
  return numbers
}

/** Brings percentages to fractions. ARCHIMED's `relativeHumidity` is in percent by definition. */
export function scaleHumidity(source: Source, { title, lines }: TextColumn, values: Float64Array): Float64Array {
  const first = values.findIndex((value) => value > 1)
  if (/^relative|%/i.test(title)) {
    if (first >= 0) return values.map((value) => value / 100)
    warn(source, lines[0], 'humidity-unit', `${title} never exceeds 1, so it is taken as a fraction, not in percent.`)
  }
  if (first < 0) return values
  warn(source, lines[first], 'humidity-unit', `${title} is ${values[first]}. Values above 1 are taken as percentages.`)
  return values.map((value) => (value > 1 && value <= 100 ? value / 100 : value))
}

const RANGES = [
  { name: 'Rh', low: -Infinity, high: 1, fatal: true, advice: 'Give it from 0 to 1, or in percent up to 100.' },
  { name: 'duration', low: 1e-9, high: 1e12, fatal: true, advice: 'Give a positive duration.' },
  { name: 'T', low: -90, high: 60, fatal: false, advice: 'It is taken as °C.' },
  { name: 'P', low: 85, high: 110, fatal: false, advice: 'It is taken as kPa, which is usually from 85 to 110.' },
  { name: 'VPD', low: -1, high: 20, fatal: false, advice: 'It is taken as kPa. Without this column it is derived.' },
]

/** Refuses impossible values, and warns of those that suggest another unit. */
export function checkRanges(source: Source, grid: Grid, columns: Readonly<Record<string, Float64Array>>): void {
  for (const { name, low, high, fatal, advice } of RANGES) {
    const row = columns[name]?.findIndex((value) => value < low || value > high) ?? -1
    if (row < 0) continue
    const { title = name, cells = columns[name] } = grid.columns.get(name) ?? {}
    const cause = `${title} is ${cells[row]}. ${advice}`
    if (fatal) refuse(source, grid.lines[row], cause)
    warn(source, grid.lines[row], 'unusual-value', cause)
  }
}
