import { stringify } from 'yaml'
import type { TableColumn } from '../../graph/column-table.ts'
import { checkOptions, choose } from '../../options.ts'
import { deriveColumn } from '../../weather/air.ts'
import { defaultConstants } from '../../weather/constants.ts'
import { formatDate } from '../../weather/dates.ts'
import { guessRadiationUnit, RADIATION, type Weather, weatherColumn } from '../../weather/table.ts'
import { writeCsv } from '../tables/csv.ts'
import { SITE_KEYS } from './metadata.ts'
import { FILE_SETTINGS } from './read-weather.ts'
import { type DurationUnit, SECONDS } from './timing.ts'

/** Which columns `writeWeather` writes, and in what unit. */
export interface WriteWeatherOptions {
  /** The unit of the column `duration`; `Minute` by default. */
  readonly durationUnit?: DurationUnit
  /** Also writes the columns that a reader would derive or default by itself. */
  readonly derived?: boolean
}

/** Keys that describe how the source was written, and would misdescribe the new file. */
const STALE_KEYS = new Set(['file', 'duration', ...FILE_SETTINGS].map((key) => key.toLowerCase()))

function headerOf(weather: Weather, duration: DurationUnit): string {
  const metadata = new Map(Object.entries(weather.metadata).filter(([key]) => !STALE_KEYS.has(key.toLowerCase())))
  for (const [name, value] of Object.entries(weather.site)) {
    const keys = SITE_KEYS[name as keyof typeof SITE_KEYS]
    if (value !== undefined) metadata.set(keys.find((key) => metadata.has(key)) ?? name, value)
  }
  metadata.set('duration', duration)
  const stated = !weather.radiationGuessed || weather.radiationUnit !== guessRadiationUnit(weather.columns)
  if (stated && RADIATION.some((name) => weather.columns[name])) metadata.set('radiationUnit', weather.radiationUnit)
  // The reader takes a delimiter at the end of a line for a spreadsheet's padding, unless a quote follows it.
  const needsQuotes = /[,;]$|[,;]\n/m.test(stringify(metadata, { lineWidth: 0 }))
  const style = needsQuotes ? ({ defaultStringType: 'QUOTE_DOUBLE', doubleQuotedAsJSON: true } as const) : {}
  return stringify(metadata, { lineWidth: 0, ...style }).replace(/^(?=.*\n)/gm, "#' ")
}

function isRecomputable({ columns, filled }: Weather, name: string): boolean {
  if (filled.includes(name)) return true
  if (name === 'T') return false
  return deriveColumn(columns, name, defaultConstants)?.every((value, row) => value === columns[name][row]) ?? false
}

function numberColumn(name: string, values: Float64Array): TableColumn {
  return { name, values, present: Uint8Array.from(values, (value) => (Number.isNaN(value) ? 0 : 1)) }
}

/** A weather table as CSV text that `readWeather` reads back. It needs dates. */
export function writeWeather(weather: Weather, options: WriteWeatherOptions = {}): string {
  checkOptions('writeWeather', options, ['durationUnit', 'derived'])
  const { durationUnit = 'Minute', derived = false } = options
  const seconds = choose('durationUnit', durationUnit, SECONDS)
  const { date: _, duration, ...variables } = weather.columns
  const kept = Object.entries(variables).filter(
    ([name, values]) => !values.every(Number.isNaN) && (derived || !isRecomputable(weather, name)),
  )
  const columns: TableColumn[] = [
    { name: 'date', values: Array.from(weatherColumn(weather, 'date', 'writeWeather'), formatDate) },
    { name: 'duration', values: duration.map((value) => value / seconds) },
    ...kept.map(([name, values]) => numberColumn(name, values)),
    ...Object.entries(weather.labels).map(([name, values]) => ({ name, values })),
  ]
  return headerOf(weather, durationUnit) + new TextDecoder().decode(writeCsv({ rowCount: weather.length, columns }))
}
