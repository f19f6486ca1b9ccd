import { DAY, HOUR } from '../../weather/dates.ts'
import {
  type DateOrder,
  type DateSpelling,
  NUMERIC,
  PLAIN_SPELLINGS,
  readTimeOfDay,
  SHORT_YEAR_FIRST,
  spellingOf,
  spellingsIn,
} from '../text/date-spellings.ts'
import { howToSet, quote, refuse, type Source, type TextColumn, warn } from './source.ts'

export type DurationUnit = 'Day' | 'Hour' | 'Minute' | 'Second'

export const SECONDS: Readonly<Record<DurationUnit, number>> = { Day: 86_400, Hour: 3600, Minute: 60, Second: 1 }

/** The seconds in a unit written in any letter case, singular or plural. */
export function secondsIn(unit: unknown): number | undefined {
  const word = String(unit).toLowerCase().replace(/s$/, '')
  return Object.entries(SECONDS).find(([name]) => name.toLowerCase() === word)?.[1]
}

const reads = (spelling: DateSpelling, cell: string): boolean => !Number.isNaN(spelling(cell).clock)

const [DAY_FIRST, MONTH_FIRST] = [NUMERIC['day-first'], NUMERIC['month-first']]

/** Day first or month first: a date that only one of them can read settles it for the file. */
function chooseOrder(source: Source, column: TextColumn): DateSpelling {
  const { cells } = column
  const [byDay, byMonth] = [DAY_FIRST.full, MONTH_FIRST.full]
  if ([DAY_FIRST.short, MONTH_FIRST.short, SHORT_YEAR_FIRST].some((spelling) => reads(spelling, cells[0])))
    return chooseShortOrder(source, column)
  const proof = cells.find((cell) => reads(byDay, cell) !== reads(byMonth, cell))
  if (proof) return reads(byDay, proof) ? byDay : byMonth
  const row = cells.findIndex((cell) => reads(byDay, cell) && byDay(cell).clock !== byMonth(cell).clock)
  return row < 0 ? byDay : refuseAmbiguous(source, column, row, 'day first (dd/mm/yyyy) or month first (mm/dd/yyyy)')
}

/** A year of two digits may come first too. The order is the only one in which all dates exist and none goes back. */
function chooseShortOrder(source: Source, column: TextColumn): DateSpelling {
  const cells = column.cells.filter(Boolean)
  const fitting = [DAY_FIRST.short, MONTH_FIRST.short, SHORT_YEAR_FIRST].filter((spelling) =>
    cells.map((cell) => spelling(cell).clock).every((clock, row, all) => clock >= (all[row - 1] ?? clock)),
  )
  return fitting.length === 1
    ? fitting[0]
    : refuseAmbiguous(source, column, 0, 'day, month or year (dateFormat yy/mm/dd) first')
}

function refuseAmbiguous(source: Source, { cells, lines }: TextColumn, row: number, choices: string): never {
  const cause = `the date ${quote(cells[row])} is ambiguous: ${choices}?`
  return refuse(source, lines[row], `${cause} ${howToSet('dateOrder', 'day-first')}`, 'ambiguous-date')
}

/** What the caller or the file says of the dates. */
interface DateSettings {
  readonly dateFormat?: string
  readonly dateOrder?: DateOrder
  readonly fillDates?: boolean
}

function chooseSpellings(source: Source, column: TextColumn, { dateFormat, dateOrder }: DateSettings): DateSpelling[] {
  if (dateFormat) return [spellingOf(dateFormat)]
  return dateOrder ? spellingsIn(dateOrder) : [...PLAIN_SPELLINGS, chooseOrder(source, column)]
}

function adviceOn(cell: string, dateFormat: string | undefined): string {
  if (dateFormat) return `Correct it, or the dateFormat ${dateFormat}.`
  if (!/\d/.test(cell)) return 'If this is a row of units or of totals, remove it or begin it with #.'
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
  settings: DateSettings,
): { dates: Float64Array; utcOffset?: number } {
  const { dateFormat, fillDates } = settings
  const spellings = chooseSpellings(source, column, settings)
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
  const repeat = dates.findIndex((date, row) => date === dates[row - 1])
  if (repeat >= 0)
    warn(
      source,
      lines[repeat],
      'repeated-date',
      'this step starts with the one above. Give times such as 13:30 in hour_start.',
    )
  return durations
}
