import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { checkCount } from './check-range.ts'
import { DAY, formatDate, toTime } from './dates.ts'
import { byName, type Weather, weatherColumn } from './table.ts'

/** The rows that `sliceWeather` keeps. */
export interface WeatherRange {
  /** The first row, counted from 0, or the first date. */
  readonly from?: number | string | Date
  /** The row to stop before, or the last date. Text with no time of day includes that whole day. */
  readonly to?: number | string | Date
  /** The most rows to keep. */
  readonly rows?: number
}

/** The first row that starts at or after a time. */
function rowAt(weather: Weather, time: number): number {
  const row = weatherColumn(weather, 'date', 'sliceWeather').findIndex((start) => start >= time)
  return row < 0 ? weather.length : row
}

function boundsOf(weather: Weather, { from = 0, to = weather.length }: WeatherRange): [number, number] {
  const { utcOffset } = weather.site
  if (typeof from === 'number') checkCount('sliceWeather: "from"', from, 0, weather.length - 1)
  if (typeof to === 'number') checkCount('sliceWeather: "to"', to, 1, weather.length)
  const wholeDay = typeof to === 'string' && !to.includes(':')
  return [
    typeof from === 'number' ? from : rowAt(weather, toTime(from, utcOffset)),
    typeof to === 'number' ? to : rowAt(weather, toTime(to, utcOffset) + (wholeDay ? DAY : 1)),
  ]
}

/** A run of rows of a table, chosen by row or by date. */
export function sliceWeather(weather: Weather, range: WeatherRange): Weather {
  checkOptions('sliceWeather', range, ['from', 'to', 'rows'])
  const { rows = weather.length } = range
  checkCount('sliceWeather: "rows"', rows, 1, Number.MAX_SAFE_INTEGER)
  const [start, limit] = boundsOf(weather, range)
  const end = Math.min(limit, start + rows)
  if (end <= start) {
    const { date } = weather.columns
    const span = date ? `, from ${formatDate(date[0])} to ${formatDate(date[weather.length - 1])}` : ''
    const message = `No weather lies in ${JSON.stringify(range)}. Choose among its ${weather.length} rows${span}.`
    throw new PhytomerError('bad-weather', message)
  }
  return {
    ...weather,
    length: end - start,
    columns: byName(Object.entries(weather.columns).map(([name, column]) => [name, column.slice(start, end)])),
    labels: byName(Object.entries(weather.labels).map(([name, column]) => [name, column.slice(start, end)])),
  }
}
