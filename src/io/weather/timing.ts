import { DAY, HOUR } from '../../weather/dates.ts'
import {
  DAY_FIRST,
  type DateSpelling,
  MONTH_FIRST,
  PLAIN_SPELLINGS,
  readTimeOfDay,
  spellingOf,
} from './date-spellings.ts'
import { howToSet, quote, refuse, type Source, type TextColumn, warn } from './source.ts'

export type DurationUnit = 'Day' | 'Hour' | 'Minute' | 'Second'

export const SECONDS: Readonly<Record<DurationUnit, number>> = { Day: 86_400, Hour: 3600, Minute: 60, Second: 1 }

/** The seconds in a unit written in any letter case, singular or plural. */
export function secondsIn(unit: unknown): number | undefined {
  const word = String(unit).toLowerCase().replace(/s$/, '')
  return Object.entries(SECONDS).find(([name]) => name.toLowerCase() === word)?.[1]
}

const reads = (spelling: DateSpelling, cell: string): boolean => !Number.isNaN(spelling(cell).clock)

/** Day first or month first: a date that only one of them can read settles it for the file. */
function chooseOrder(source: Source, { cells, lines }: TextColumn): DateSpelling {
  const proof = cells.find((cell) => reads(DAY_FIRST, cell) !== reads(MONTH_FIRST, cell))
  if (proof) return reads(DAY_FIRST, proof) ? DAY_FIRST : MONTH_FIRST
  const row = cells.findIndex((cell) => reads(DAY_FIRST, cell) && DAY_FIRST(cell).clock !== MONTH_FIRST(cell).clock)
  if (row < 0) return DAY_FIRST
  const cause = `the date ${quote(cells[row])} is ambiguous: day first (dd/mm/yyyy) or month first (mm/dd/yyyy)?`
  return refuse(source, lines[row], `${cause} ${howToSet('dateFormat', 'dd/mm/yyyy')}`, 'ambiguous-date')
}

function adviceOn(cell: string, dateFormat: string | undefined): string {
  if (dateFormat) return `Correct it, or the dateFormat ${dateFormat}.`
  if (/^\d{5}([.,]\d+)?$/.test(cell)) return `It may be a spreadsheet's day number. ${howToSet('dateFormat', 'excel')}`
  return `Write it as 2021-06-21, with day and month in one order throughout. ${howToSet('dateFormat', 'dd/mm/yy')}`
}

function timeAt(source: Source, column: TextColumn | undefined, row: number): number | undefined {
  if (!column?.cells[row]) return undefined
  const time = readTimeOfDay(column.cells[row])
  if (!Number.isNaN(time)) return time
  return refuse(source, column.lines[row], `${column.title} is ${quote(column.cells[row])}. Write it as 13:30:00.`)
}

/** The start of each step, and the zone of the first date that states one. */
export function readDates(
  source: Source,
  column: TextColumn,
  starts: TextColumn | undefined,
  { dateFormat, fillDates }: { readonly dateFormat?: string; readonly fillDates?: boolean },
): { dates: Float64Array; utcOffset?: number } {
  const spellings = dateFormat ? [spellingOf(dateFormat)] : [...PLAIN_SPELLINGS, chooseOrder(source, column)]
  let [spelling] = spellings
  let utcOffset: number | undefined
  let shifted = false
  let above = ''
  const dates = Float64Array.from(column.lines, (line, row) => {
    const cell = column.cells[row] || (fillDates ? above : '')
    if (!cell && row === 0)
      refuse(source, line, 'the date is empty. Give one or, if this is a row of units, remove it.')
    if (!cell) refuse(source, line, `the date is empty. Does it repeat the one above? ${howToSet('fillDates', 'true')}`)
    above = cell
    if (!reads(spelling, cell)) spelling = spellings.find((other) => reads(other, cell)) ?? spelling
    const { clock, offset = utcOffset } = spelling(cell)
    if (Number.isNaN(clock)) refuse(source, line, `${quote(cell)} is not a date. ${adviceOn(cell, dateFormat)}`)
    utcOffset ??= offset
    const shift = ((utcOffset ?? 0) - (offset ?? 0)) * HOUR
    if (shift !== 0 && !shifted) {
      warn(source, line, 'zone-change', `${quote(cell)} is in another zone. All dates are given in that of the first.`)
      shifted = true
    }
    return clock + shift + (clock % DAY === 0 ? (timeAt(source, starts, row) ?? 0) : 0)
  })
  return { dates, utcOffset }
}

function untilEnd(source: Source, ends: TextColumn | undefined, start: number, row: number): number | undefined {
  const end = timeAt(source, ends, row)
  if (end === undefined) return undefined
  const length = end - (((start % DAY) + DAY) % DAY)
  return (length > 0 ? length : length + DAY) / 1000
}

function sincePrevious(source: Source, dates: Float64Array, lines: readonly number[], row: number): number {
  const later = Math.max(row, 1)
  const seconds = (dates[later] - dates[later - 1]) / 1000
  if (seconds > 0) return seconds
  const advice = 'Sort the rows and remove repeats, or add a column hour_start or duration.'
  return refuse(source, lines[later] ?? lines[row], `this date is not after the one above. ${advice}`)
}

/** Seconds: those stated, else up to `hour_end`, else since the row above. A lone date has none. */
export function readDurations(
  source: Source,
  dates: Float64Array,
  lines: readonly number[],
  { stated, ends }: { readonly stated?: Float64Array; readonly ends?: TextColumn },
): Float64Array | undefined {
  const given = (row: number): number | undefined =>
    stated && !Number.isNaN(stated[row]) ? stated[row] : untilEnd(source, ends, dates[row], row)
  if (dates.length === 1 && given(0) === undefined) {
    warn(source, lines[0], 'no-duration', 'a lone row has no duration, so it lasts 1 s. Add a column duration.')
    return undefined
  }
  const durations = dates.map((_, row) => given(row) ?? sincePrevious(source, dates, lines, row))
  const uneven = durations.findIndex((seconds, row) => seconds !== durations[0] && given(row) === undefined)
  if (uneven >= 0) {
    const cause = `this row comes ${durations[uneven]} s after the one above, while the first lasts ${durations[0]} s.`
    warn(source, lines[uneven], 'uneven-steps', `${cause} Are rows missing?`)
  }
  const back = dates.findIndex((date, row) => date < dates[row - 1])
  if (back >= 0) warn(source, lines[back], 'unsorted-dates', 'this date is before the one above. The order is kept.')
  return durations
}
