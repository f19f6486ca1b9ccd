import { PhytomerError } from '../../error.ts'
import { checkOptions } from '../../options.ts'
import { WATTS } from '../../weather/radiation.ts'
import { assembleWeather, byName, type RadiationUnit, type Weather } from '../../weather/table.ts'
import { type DateOrder, readTimeOfDay } from '../text/date-spellings.ts'
import type { DecimalMark } from '../text/decimal-mark.ts'
import { decodeText } from '../text/decode.ts'
import { type Grid, readGrid } from './grid.ts'
import { lineOfKey, type Metadata, readMetadata, readSite } from './metadata.ts'
import { entryFor, knownName, splitTitle } from './names.ts'
import { quote, refuse, type Source, type TextColumn, warn } from './source.ts'
import { type DurationUnit, readDates, readDurations, secondsIn } from './timing.ts'
import { checkRanges, createNumberReader, type NumberReader, readNumbers, scaleHumidity } from './values.ts'

/** `dateOrder`, `dateFormat`, `fillDates`, `decimalMark` and `radiationUnit` may also be keys of the file's metadata. Options win. */
export interface ReadWeatherOptions {
  /** The file's name, for messages. */
  readonly file?: string
  /** Settles a date such as `03/04/2021`, for a file that does not show its order. */
  readonly dateOrder?: DateOrder
  /** A pattern such as `dd/mm/yyyy` or `mm/dd/yy HH:MM`, or `excel` for a spreadsheet's day numbers. */
  readonly dateFormat?: string
  /** Lets an empty date repeat the one above. */
  readonly fillDates?: boolean
  /** The unit of the column `duration`; by default the metadata key `duration`. */
  readonly durationUnit?: DurationUnit
  /** The decimal mark, for a file that does not show it. */
  readonly decimalMark?: DecimalMark
  /** More spellings of "no value", such as `-9999`. */
  readonly missing?: readonly (string | number)[]
  /** New names, by column title. */
  readonly rename?: Readonly<Record<string, string>>
  /** Changes of unit, by column title or new name. */
  readonly convert?: Readonly<Record<string, (value: number) => number>>
  /** By default, daily radiation that stays under 45 is in MJ m⁻² d⁻¹, and any other in W m⁻². */
  readonly radiationUnit?: RadiationUnit
}

const isRecordOf = (type: string) => (value: unknown) =>
  typeof value === 'object' && value !== null && Object.values(value).every((entry) => typeof entry === type)

const OPTIONS: Readonly<Record<keyof ReadWeatherOptions, [accepts: (value: unknown) => boolean, wanted: string]>> = {
  file: [(value) => typeof value === 'string', 'text'],
  dateFormat: [(value) => typeof value === 'string', 'a pattern such as dd/mm/yyyy'],
  dateOrder: [(value) => value === 'day-first' || value === 'month-first', 'day-first or month-first'],
  fillDates: [(value) => typeof value === 'boolean', 'true or false'],
  durationUnit: [(value) => secondsIn(value) !== undefined, 'Day, Hour, Minute or Second'],
  decimalMark: [(value) => value === 'point' || value === 'comma', 'point or comma'],
  missing: [Array.isArray, 'a list'],
  rename: [isRecordOf('string'), 'an object of new names'],
  convert: [isRecordOf('function'), 'an object of functions'],
  radiationUnit: [(value) => Object.hasOwn(WATTS, String(value)), 'W/m2 or MJ/m2/d'],
}

/** The options that a file may set for itself. */
export const FILE_SETTINGS = ['dateOrder', 'dateFormat', 'fillDates', 'decimalMark', 'radiationUnit'] as const

function checkValues(options: ReadWeatherOptions): void {
  checkOptions('readWeather', options, Object.keys(OPTIONS))
  for (const [name, value] of Object.entries(options)) {
    const [accepts, wanted] = OPTIONS[name as keyof ReadWeatherOptions]
    if (value === undefined || accepts(value)) continue
    throw new PhytomerError('bad-option', `The option ${name} of readWeather is "${value}". Give ${wanted}.`)
  }
}

function withFileSettings(source: Source, grid: Grid, metadata: Metadata, options: ReadWeatherOptions) {
  const settings: Record<string, unknown> = { ...options }
  for (const name of FILE_SETTINGS) {
    settings[name] ??= entryFor(metadata, name) ?? undefined
    const [accepts, wanted] = OPTIONS[name]
    if (settings[name] === undefined || accepts(settings[name])) continue
    refuse(source, lineOfKey(grid, name), `${name} is "${settings[name]}". Give ${wanted}.`)
  }
  return settings as ReadWeatherOptions
}

/** Reads durations as seconds. A cell may carry its own unit, as in `30 minutes` or `00:30:00`. */
function durationReader(source: Source, read: NumberReader, unit: unknown): NumberReader {
  return (column, row) => {
    const cell = column.cells[row]
    if (readTimeOfDay(cell) >= 0) return readTimeOfDay(cell) / 1000
    const [, amount, word] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/i.exec(cell) ?? []
    const value = word && secondsIn(word) ? Number(amount) : read(column, row)
    if (value === undefined || Number.isNaN(value)) return value
    const seconds = secondsIn(word) ?? secondsIn(unit)
    // Rounding undoes the error of writing a second as a sixtieth of a minute.
    if (seconds) return Number((value * seconds).toPrecision(15))
    const advice = `Set the option durationUnit (--duration-unit), or add the line "#' duration: Day" (or Hour, Minute, Second) above the table.`
    return refuse(source, column.lines[row], `the duration has no known unit. ${advice}`)
  }
}

/** Takes the columns that say when a step is out of the grid. */
function takeTiming({ columns }: Grid): { date: TextColumn; starts?: TextColumn; ends?: TextColumn } {
  const take = (name = ''): TextColumn | undefined => {
    const column = columns.get(name)
    columns.delete(name)
    return column
  }
  const clock = [...columns].find(([name, { cells }]) => /^(time|hour)$/i.test(name) && readTimeOfDay(cells[0]) >= 0)
  return { date: take('date') as TextColumn, starts: take('hour_start') ?? take(clock?.[0]), ends: take('hour_end') }
}

function readColumns(source: Source, grid: Grid, unit: unknown, { convert = {}, decimalMark }: ReadWeatherOptions) {
  const read = createNumberReader(source, grid, decimalMark)
  const columns = byName<Float64Array>()
  const labels = byName<readonly string[]>()
  for (const [name, column] of grid.columns) {
    if (!column.cells.some(Boolean)) continue
    const conversion = entryFor(convert, column.title) ?? entryFor(convert, name)
    const reader = name === 'duration' ? durationReader(source, read, unit) : read
    const values = readNumbers(source, column, reader, knownName(name) === name || conversion !== undefined)
    if (!values) labels[name] = column.cells
    else if (conversion) columns[name] = values.map((value) => (Number.isNaN(value) ? value : conversion(value)))
    else columns[name] = name === 'Rh' ? scaleHumidity(source, column, values) : values
  }
  return { columns, labels }
}

/** Tells of a renaming or a conversion that met no column, which is most often a slip of the keyboard. */
function warnOfUnused(source: Source, grid: Grid, { rename, convert }: ReadWeatherOptions): void {
  const known = new Set([...grid.columns].flatMap(([name, { title }]) => [name.toLowerCase(), title.toLowerCase()]))
  for (const name of Object.keys({ ...rename, ...convert })) {
    if (known.has(name.toLowerCase())) continue
    const message = `${source.file}: there is no column "${name}" to rename or convert.`
    source.warnings.push({ code: 'unknown-column', message })
  }
}

/** Without this, a default would stand in for "P (hPa)" unnoticed. */
function warnOfOtherUnits(source: Source, { columns, preamble }: Grid): void {
  for (const title of columns.keys()) {
    const name = knownName(splitTitle(title).words)
    if (name === undefined || columns.has(name)) continue
    const advice = `If it is in the unit of ${name}, rename it (--rename); if not, convert it too.`
    warn(source, preamble.length + 1, 'unknown-unit', `${quote(title)} is not taken for ${name}. ${advice}`)
  }
}

/**
 * Reads a weather CSV: metadata on lines that begin with `#'`, column titles, then a row for each step. Whatever was
 * odd but readable is in the result's `warnings`.
 */
export function readWeather(data: Uint8Array | string, options: ReadWeatherOptions = {}): Weather {
  checkValues(options)
  const { file = 'weather', rename = {}, missing = [] } = options
  const source: Source = { file, warnings: [] }
  const grid = readGrid(source, decodeText(data, file), { rename, missing: missing.map(String) })
  warnOfUnused(source, grid, options)
  warnOfOtherUnits(source, grid)
  const metadata = readMetadata(source, grid)
  const site = readSite(source, grid, metadata)
  const settings = withFileSettings(source, grid, metadata, options)
  const { date, starts, ends } = takeTiming(grid)
  const { dates, utcOffset } = readDates(source, date, starts, settings)
  const { columns, labels } = readColumns(
    source,
    grid,
    options.durationUnit ?? entryFor(metadata, 'duration'),
    settings,
  )
  const duration = readDurations(source, dates, grid.lines, { stated: columns.duration, ends })
  if (duration) columns.duration = duration
  checkRanges(source, grid, columns)
  return assembleWeather({
    length: dates.length,
    columns: { date: dates, ...columns },
    labels,
    site: utcOffset === undefined ? site : { ...site, utcOffset },
    metadata: options.file === undefined ? metadata : { ...metadata, file },
    radiationUnit: settings.radiationUnit,
    warnings: source.warnings,
  })
}
