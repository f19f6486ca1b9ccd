import { PhytomerError, type Warning } from '../error.ts'
import { DEFAULTS, DERIVATIONS, deriveColumn } from './air.ts'
import { type Constants, defaultConstants } from './constants.ts'
import { formatDate } from './dates.ts'

/** Where the weather was observed. */
export interface Site {
  /** Degrees north. */
  readonly latitude?: number
  /** Degrees east. */
  readonly longitude?: number
  /** Metres above the sea. */
  readonly altitude?: number
  /** Hours by which the dates are ahead of UTC. Without it they are local times of no known zone. */
  readonly utcOffset?: number
}

/** Radiation as a mean flux over the step, W m⁻², or as a daily total, MJ m⁻² d⁻¹. */
export type RadiationUnit = 'W/m2' | 'MJ/m2/d'

/** Weather as plain data, a column for each variable and a row for each step. */
export interface Weather {
  /** The number of rows. */
  readonly length: number
  /** True for a single record, which serves every step. */
  readonly repeats: boolean
  /**
   * NaN stands for no value. `duration` is in seconds. `date` is the start of the step, in milliseconds since 1970
   * on the weather's own clock: read it with the `getUTC…` methods of `Date`.
   */
  readonly columns: Readonly<Record<string, Float64Array>>
  /** The columns of text. */
  readonly labels: Readonly<Record<string, readonly string[]>>
  /** The columns that were not given, but derived or set to their default. */
  readonly filled: readonly string[]
  readonly site: Site
  /** The header of the file that it came from. */
  readonly metadata: Readonly<Record<string, unknown>>
  /** What the radiation columns hold. */
  readonly radiationUnit: RadiationUnit
  /** True if that unit was judged from the size of the values. */
  readonly radiationGuessed: boolean
  readonly warnings: readonly Warning[]
}

/** What a table is made from. Its columns become the table's own. */
export interface WeatherParts extends Partial<Pick<Weather, 'repeats' | 'labels' | 'site' | 'metadata' | 'warnings'>> {
  readonly length: number
  readonly columns: Readonly<Record<string, Float64Array>>
  readonly radiationUnit?: RadiationUnit
}

/** The columns in the unit `radiationUnit`. `Rg` is a common name for global radiation. */
export const RADIATION = ['Ri_SW_f', 'Rg', 'Ri_PAR_f', 'Ri_NIR_f', 'Ri_TIR_f', 'Ri_custom_f']

/** No day on Earth brings more than this, MJ m⁻², while the daily mean in W m⁻² soon does. */
const LARGEST_DAILY_TOTAL = 45

/** Calm or perfectly dry air would divide by zero in a leaf's energy balance. */
const SMALLEST = 1e-6

/** A record with no prototype, so that any text is an ordinary key. */
export function byName<Value>(entries: Iterable<readonly [string, Value]> = []): Record<string, Value> {
  return Object.setPrototypeOf(Object.fromEntries(entries), null)
}

export function guessRadiationUnit(columns: Weather['columns']): RadiationUnit {
  const given = RADIATION.flatMap((name) => (columns[name] ? [columns[name]] : []))
  // A day lasts 23 hours when the clocks go forward.
  const daily = columns.duration.every((seconds) => seconds >= 23 * 3600)
  const small = given.every((column) => !column.some((value) => value >= LARGEST_DAILY_TOTAL))
  return given.length > 0 && daily && small ? 'MJ/m2/d' : 'W/m2'
}

/** Names a row in a message, counting from 1. */
function placeOf({ columns, metadata, repeats }: WeatherParts, row: number): string {
  if (repeats) return 'The weather record'
  const date = columns.date && !Number.isNaN(columns.date[row]) ? ` (${formatDate(columns.date[row])})` : ''
  return `${typeof metadata?.file === 'string' ? `${metadata.file}:` : 'Weather'} row ${row + 1}${date}`
}

function raiseZeros(parts: WeatherParts, name: string): Warning[] {
  const column = parts.columns[name]
  const first = column?.findIndex((value) => value <= 0) ?? -1
  if (first < 0) return []
  const message = `${placeOf(parts, first)}: ${name} is ${column[first]}. Values of 0 or less are taken as ${SMALLEST}.`
  column.set(column.map((value) => (value <= 0 ? SMALLEST : value)))
  return [{ code: 'weather-raised', message }]
}

/** Adds each column that has a default or a formula, and fills the gaps of those that were given. */
function fillColumns(columns: Record<string, Float64Array>, length: number, constants: Constants): string[] {
  const filled: string[] = []
  const fill = (name: string, values: Float64Array | undefined): void => {
    if (!values) return
    if (!columns[name]) filled.push(name)
    columns[name] = columns[name]?.map((value, row) => (Number.isNaN(value) ? values[row] : value)) ?? values
  }
  for (const [name, value] of DEFAULTS) {
    if (name !== 'duration' || !columns.duration) fill(name, new Float64Array(length).fill(value))
  }
  for (const name of DERIVATIONS.keys()) fill(name, deriveColumn(columns, name, constants))
  return filled
}

/** Completes a table without judging its values. */
export function assembleWeather(parts: WeatherParts, constants = defaultConstants): Weather {
  const raised = [...raiseZeros(parts, 'Wind'), ...raiseZeros(parts, 'Rh')]
  const columns = byName(Object.entries(parts.columns))
  const filled = fillColumns(columns, parts.length, constants)
  return {
    length: parts.length,
    repeats: parts.repeats ?? false,
    columns,
    labels: parts.labels ?? byName(),
    filled,
    site: parts.site ?? {},
    metadata: parts.metadata ?? {},
    radiationUnit: parts.radiationUnit ?? guessRadiationUnit(columns),
    radiationGuessed: parts.radiationUnit === undefined,
    warnings: [...(parts.warnings ?? []), ...raised],
  }
}

/** The same weather with its derived columns computed from other constants. */
export function deriveAgain(weather: Weather, constants: Constants): Weather {
  const columns = byName(Object.entries(weather.columns).filter(([name]) => !weather.filled.includes(name)))
  return { ...weather, columns, filled: fillColumns(columns, weather.length, constants) }
}

const LIMITS: readonly { name: string; refuses: (value: number) => boolean; advice: string }[] = [
  { name: 'T', refuses: (T) => Math.abs(T) > 150, advice: 'Give the air temperature in °C.' },
  { name: 'Wind', refuses: (wind) => wind === Infinity, advice: 'Give the wind speed in m s⁻¹.' },
  { name: 'Rh', refuses: (Rh) => Rh > 1, advice: 'Give the humidity from 0 to 1, not in percent.' },
  { name: 'P', refuses: (P) => P <= 30 || P >= 110, advice: 'Give the pressure in kPa, between 30 and 110.' },
  { name: 'duration', refuses: (time) => !(time > 0 && time < Infinity), advice: 'Give a positive number of seconds.' },
]

/** Refuses values that no air has. Gaps pass: they matter only once something reads their column. */
export function checkWeather(weather: Weather): Weather {
  for (const { name, refuses, advice } of LIMITS) {
    const column = weather.columns[name] ?? []
    for (let row = 0; row < column.length; row++) {
      if (!refuses(column[row])) continue
      throw new PhytomerError('bad-weather', `${placeOf(weather, row)}: ${name} is ${column[row]}. ${advice}`)
    }
  }
  return weather
}

/** The given variables that a derived one rests on. */
function sourcesOf(name: string): string[] {
  const from = name === 'T' ? undefined : DERIVATIONS.get(name)?.from
  return from ? [...new Set(from.flatMap(sourcesOf))] : [name]
}

/**
 * A column with a finite value on every row. An absent column is `missing-weather` and a gap is `bad-weather`;
 * `reader` says in those messages who wanted it.
 */
export function weatherColumn(weather: Weather, name: string, reader = 'A model'): Float64Array {
  const origin = (): string => (sourcesOf(name)[0] === name ? '' : `, derived from ${sourcesOf(name).join(' and ')}`)
  if (!Object.hasOwn(weather.columns, name)) {
    const cause = Object.hasOwn(weather.labels, name) ? 'holds text' : 'the weather lacks'
    throw new PhytomerError(
      'missing-weather',
      `${reader} reads the weather variable "${name}"${origin()}, which ${cause}. ` +
        `Add it, or use one of: ${Object.keys(weather.columns).join(', ')}.`,
    )
  }
  const column = weather.columns[name]
  for (let row = 0; row < column.length; row++) {
    if (Number.isFinite(column[row])) continue
    throw new PhytomerError(
      'bad-weather',
      `${placeOf(weather, row)} has no finite value of "${name}"${origin()}. ${reader} reads it: fill the gap.`,
    )
  }
  return column
}
