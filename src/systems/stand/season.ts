import type { Warning } from '../../error.ts'
import { calendarDay, DAY, formatDate } from '../../weather/dates.ts'
import { sliceWeather, syntheticWeather, type Weather, withRadiation } from '../../weather/index.ts'
import { byName } from '../../weather/table.ts'
import type { Cultivation, Species } from './species.ts'

const SECONDS_A_DAY = 86_400
const EARLY = 30 * DAY
const FIRST_YEAR = 2021
/** Weather is taken from its start if the sowing date leaves less than this share of a season. */
const LEAST_SHARE_OF_SEASON = 0.25

/** Synthetic weather from the sowing date, for a usual run or for `steps` if that is longer. */
export function syntheticSeason(cultivation: Cultivation, seed: number, steps = 0): Weather {
  const { latitude, stepDays = 1 } = cultivation
  const days = stepDays * Math.max(steps, Math.ceil(cultivation.days / stepDays))
  const start = new Date(sowingDay(cultivation, FIRST_YEAR, latitude))
  return mergeRows(syntheticWeather({ seed, latitude, days, start }), stepDays)
}

/** Measured weather from its first sowing date on, in steps of the species' length. */
export function seasonOf(cultivation: Cultivation, weather: Weather): Weather {
  if (weather.repeats) return weather
  const site = { ...weather.site, latitude: weather.site.latitude ?? cultivation.latitude }
  const season = sliceWeather({ ...weather, site }, { from: sowingRow(cultivation, weather, site.latitude) })
  return cultivation.stepDays ? mergeRows(withRadiation(season), cultivation.stepDays) : season
}

/** A scenario takes weather from its first row, which may be long before a species would have been sown. */
export function warnOfEarlySowing({ name, cultivation }: Species, weather: Weather): Warning[] {
  const { date } = weather.columns
  if (!date || weather.repeats) return []
  const usual = date[sowingRow(cultivation, weather, weather.site.latitude ?? cultivation.latitude)]
  if (!(usual - date[0] > EARLY)) return []
  const [first, sowing] = [date[0], usual].map((time) => formatDate(time).slice(0, 10))
  const message = `${weather.metadata.file ?? 'The weather'}: the run starts on its first row, ${first}, but ${name} is usually sown on ${sowing}. To start then, drop the earlier rows.`
  return [{ code: 'early-sowing', message }]
}

/** The rows that it takes to cover some days, or all of them if they cover less. */
export function rowsCovering(weather: Weather, days: number): number {
  const { duration } = weather.columns
  if (weather.repeats) return Math.ceil((days * SECONDS_A_DAY) / duration[0])
  let rows = 0
  for (let seconds = 0; rows < weather.length && seconds < days * SECONDS_A_DAY; rows++) seconds += duration[rows]
  return rows
}

function sowingDay({ sowing }: Cultivation, year: number, latitude: number): number {
  const [month, day] = (sowing ?? '01-01').split('-').map(Number)
  return latitude < 0 && sowing
    ? calendarDay(year, ((month + 5) % 12) + 1, Math.min(day, 28))
    : calendarDay(year, month, day)
}

function sowingRow(cultivation: Cultivation, weather: Weather, latitude: number): number {
  const { date } = weather.columns
  if (!date || !cultivation.sowing) return 0
  const year = new Date(date[0]).getUTCFullYear()
  const thisYear = sowingDay(cultivation, year, latitude)
  // Weather that starts a few weeks late is still this year's season.
  const day = date[0] <= thisYear + 60 * DAY ? thisYear : sowingDay(cultivation, year + 1, latitude)
  const row = date.findIndex((start) => start >= day)
  const needed = LEAST_SHARE_OF_SEASON * Math.min(cultivation.days, 365) * DAY
  return row < 0 || date[weather.length - 1] - date[row] < needed ? 0 : row
}

type Merger = (values: Float64Array, seconds: Float64Array) => number

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0)
const mean: Merger = (values, seconds) => sum(values.map((value, row) => value * seconds[row])) / sum(seconds)
const MERGERS = new Map<string, Merger>([
  ['date', (values) => values[0]],
  ['duration', sum],
  ['Precipitations', sum],
])

/** Merges rows into steps of at least some days. Variables other than rain become means over the step. */
function mergeRows(weather: Weather, days: number): Weather {
  const { duration } = weather.columns
  const starts: number[] = []
  for (let row = 0, seconds = Infinity; row < weather.length; seconds += duration[row++]) {
    // An hour is lost when the clocks go forward.
    if (seconds < days * SECONDS_A_DAY - 3600 * Number(duration[row] > 3600)) continue
    starts.push(row)
    seconds = 0
  }
  if (starts.length === weather.length) return weather
  const merge = (name: string, column: Float64Array): Float64Array =>
    Float64Array.from(starts, (start, step) =>
      (MERGERS.get(name) ?? mean)(column.subarray(start, starts[step + 1]), duration.subarray(start, starts[step + 1])),
    )
  return {
    ...weather,
    length: starts.length,
    columns: byName(Object.entries(weather.columns).map(([name, column]) => [name, merge(name, column)])),
    labels: byName(Object.entries(weather.labels).map(([name, column]) => [name, starts.map((row) => column[row])])),
  }
}
