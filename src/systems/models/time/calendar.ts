import { PhytomerError } from '../../../error.ts'
import { DAY, formatDate } from '../../../weather/dates.ts'
import { type Weather, weatherColumn } from '../../../weather/table.ts'
import type { WeatherWindow } from '../declaration.ts'

type CalendarWindow = Extract<WeatherWindow, { calendar: string }>

/** Rows from the first up to, and not including, the second. */
export type Rows = readonly [number, number]

/** The start and the end of the day, week or month that holds a time, all in milliseconds. */
const PERIODS: Record<CalendarWindow['calendar'], (time: number, weekStart: number) => [number, number]> = {
  day(time) {
    const start = Math.floor(time / DAY) * DAY
    return [start, start + DAY]
  },
  week(time, weekStart) {
    const start = (Math.floor(time / DAY) - ((new Date(time).getUTCDay() - weekStart + 7) % 7)) * DAY
    return [start, start + 7 * DAY]
  },
  month(time) {
    const [year, month] = [new Date(time).getUTCFullYear(), new Date(time).getUTCMonth()]
    return [Date.UTC(year, month), Date.UTC(year, month + 1)]
  },
}

interface Period {
  readonly rows: [number, number]
  readonly start: number
  /** Seconds of the period that its rows do not cover. */
  shortfall: number
}

/** For a row of the weather, the rows of its own day, week or month, or those of the one before. */
export function calendarRows(weather: Weather, window: CalendarWindow, reader: string): (row: number) => Rows {
  const { calendar, anchor = 'current', completeness = 'strict', weekStart = 1 } = window
  const periods: Period[] = []
  const periodOfRow = weatherColumn(weather, 'date', reader).map((time, row) => {
    const [start, end] = PERIODS[calendar](time, weekStart)
    if (periods.at(-1)?.start !== start) periods.push({ rows: [row, row], start, shortfall: (end - start) / 1000 })
    const period = periods[periods.length - 1]
    period.rows[1]++
    period.shortfall -= weather.columns.duration[row]
    return periods.length - 1
  })
  return (row) => {
    const period: Period | undefined = periods[periodOfRow[row] - (anchor === 'previous' ? 1 : 0)]
    if (completeness === 'partial') return period?.rows ?? [row, row + 1]
    if (period && Math.abs(period.shortfall) <= 1e-6) return period.rows
    const cause = period
      ? `the rows of the ${calendar} from ${formatDate(period.start)} miss its length by ${Math.abs(period.shortfall)} s`
      : `there is no ${calendar} before that of row ${row + 1}`
    const message = `${reader} needs a whole ${calendar} of weather, but ${cause}. Add rows, or allow "partial" ones.`
    throw new PhytomerError('incomplete-window', message)
  }
}
