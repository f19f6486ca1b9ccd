import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { checkRange } from './check-range.ts'
import { type Constants, defaultConstants, resolveConstants } from './constants.ts'
import { readClock, type Time, toTime } from './dates.ts'
import { checkRadiationUnit } from './radiation.ts'
import {
  assembleWeather,
  byName,
  checkWeather,
  deriveAgain,
  type RadiationUnit,
  type Site,
  type Weather,
} from './table.ts'

type Cell = number | string | Date | null | undefined

/** One record, which serves every step; a list of records, one a step; or columns, where a lone value fills its column. */
export type WeatherData = Readonly<Record<string, Cell | ArrayLike<Cell>>> | readonly Readonly<Record<string, Cell>>[]

/** What `createWeather` cannot tell from the values. */
export interface WeatherOptions {
  readonly site?: Site
  readonly metadata?: Readonly<Record<string, unknown>>
  /** Replacements for the constants that derived variables use. */
  readonly constants?: Partial<Constants>
  /** By default, daily radiation that stays under 45 is in MJ m⁻² d⁻¹, and any other in W m⁻². */
  readonly radiationUnit?: RadiationUnit
}

export const SITE_RANGES = { latitude: [-90, 90], longitude: [-180, 360], altitude: [-500, 9000], utcOffset: [-14, 14] }

/** Variables for which text is a mistake rather than a label. */
const NUMERIC = /^(T|Tmin|Tmax|Wind|Rh|P|Ca|Precipitations|duration|clearness|Ri_\w+_f)$/

const isList = (value: unknown): value is ArrayLike<Cell> => Array.isArray(value) || ArrayBuffer.isView(value)
const isWeather = (data: Weather | WeatherData): data is Weather => 'filled' in data && 'columns' in data

function refuse(message: string): never {
  throw new PhytomerError('bad-weather', message)
}

export function checkSite(site: Site): void {
  checkOptions('site', site, Object.keys(SITE_RANGES))
  for (const [name, [low, high]] of Object.entries(SITE_RANGES)) {
    const value = site[name as keyof Site]
    if (value !== undefined) checkRange(`The ${name}`, value, low, high)
  }
}

function columnsOfRows(rows: readonly Readonly<Record<string, Cell>>[]): [string, Cell[]][] {
  const bad = rows.findIndex((row) => typeof row !== 'object' || row === null)
  if (bad >= 0) refuse(`Weather row ${bad + 1} is ${rows[bad]}. Give a record such as { T: 20 }.`)
  const names = new Set(rows.flatMap((row) => Object.keys(row)))
  return [...names].map((name) => [name, rows.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined))])
}

function spreadColumns(entries: [string, Cell | ArrayLike<Cell>][], length: number): [string, Cell[]][] {
  return entries.map(([name, value]) => {
    if (!isList(value)) return [name, new Array<Cell>(length).fill(value)]
    if (value.length !== length) {
      refuse(`The weather column "${name}" has ${value.length} values and another has ${length}. Make them equal.`)
    }
    return [name, Array.from(value)]
  })
}

function toNumbers(name: string, cells: Cell[]): Float64Array {
  return Float64Array.from(cells, (cell, row) => {
    if (typeof cell === 'number' || cell == null) return cell ?? Number.NaN
    return refuse(`Weather row ${row + 1}: ${name} is ${JSON.stringify(cell)}. Give a number.`)
  })
}

function toDates(cells: Cell[], utcOffset: number | undefined): Float64Array {
  return Float64Array.from(cells, (cell, row) => {
    if (!Number.isNaN(readClock(cell as Time).clock)) return toTime(cell as Time, utcOffset)
    return refuse(`Weather row ${row + 1}: the date is "${cell}". Write it as 2021-06-21 or 2021-06-21T12:00:00.`)
  })
}

/**
 * Weather from values in memory, with defaults and derived variables added. Units: `T` °C, `Wind` m s⁻¹, `Rh` 0 to 1,
 * `P` kPa, `Ca` µmol mol⁻¹, `Precipitations` mm, `duration` s.
 */
export function createWeather(data: Weather | WeatherData, options: WeatherOptions = {}): Weather {
  checkOptions('createWeather', options, ['site', 'metadata', 'constants', 'radiationUnit'])
  if (typeof data !== 'object' || data === null) refuse(`The weather is "${data}". Give a record, rows or columns.`)
  const { metadata, radiationUnit } = options
  const constants = resolveConstants(options.constants)
  checkSite(options.site ?? {})
  checkRadiationUnit(radiationUnit)
  if (isWeather(data)) return amend(data, options, constants)

  const entries = Array.isArray(data) ? columnsOfRows(data) : Object.entries(data)
  const rows = Array.isArray(data) ? data.length : entries.map(([, value]) => value).find(isList)?.length
  if (rows === 0) refuse('The weather has no rows. Give at least one.')
  const columns = byName<Float64Array>()
  const labels = byName<string[]>()
  let site = { ...options.site }
  for (const [name, cells] of spreadColumns(entries, rows ?? 1)) {
    if (cells.every((cell) => cell == null)) continue
    if (name === 'date') {
      const utcOffset = site.utcOffset ?? readClock(cells[0] as Time).offset
      if (utcOffset !== undefined) site = { ...site, utcOffset }
      columns.date = toDates(cells, utcOffset)
    } else if (!NUMERIC.test(name) && cells.some((cell) => typeof cell === 'string')) {
      labels[name] = cells.map((cell) => String(cell ?? ''))
    } else columns[name] = toNumbers(name, cells)
  }
  const parts = { length: rows ?? 1, repeats: rows === undefined, columns, labels, site, metadata, radiationUnit }
  return checkWeather(assembleWeather(parts, constants))
}

function amend(weather: Weather, { site, metadata, radiationUnit }: WeatherOptions, constants: Constants): Weather {
  const derived = checkWeather(constants === defaultConstants ? weather : deriveAgain(weather, constants))
  if (!site && !metadata && !radiationUnit) return derived
  return {
    ...derived,
    site: { ...weather.site, ...site },
    metadata: { ...weather.metadata, ...metadata },
    ...(radiationUnit && { radiationUnit, radiationGuessed: false }),
  }
}

/** The state of the air at one moment, with every default and derived variable. Units are those of `createWeather`. */
export function atmosphere(
  record: { readonly T: number; readonly Wind: number; readonly Rh: number } & Readonly<Record<string, number>>,
  options: Pick<WeatherOptions, 'constants'> = {},
): Record<string, number> {
  checkOptions('atmosphere', options, ['constants'])
  const lacking = ['T', 'Wind', 'Rh'].find((name) => !Number.isFinite(record[name]))
  if (lacking) refuse(`The weather record: ${lacking} is ${record[lacking]}. Give finite values of T, Wind and Rh.`)
  const { columns } = createWeather(record, options)
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column[0]]))
}
