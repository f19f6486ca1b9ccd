import { PhytomerError } from '../../../error.ts'
import { type Weather, weatherColumn } from '../../../weather/table.ts'
import type { Reducer, WeatherBindings, WeatherWindow } from '../declaration.ts'
import type { Member, Unit } from '../plan/blueprint.ts'
import { reducerOf } from '../reducers.ts'
import { own } from '../settings.ts'
import { calendarRows, type Rows } from './calendar.ts'

/** The weather as one model sees it. The record is the same object at every step. */
export interface WeatherView {
  readonly record: Record<string, number>
  update(step: number): void
}

/** The first of the sources that the weather has is reduced. */
type Rule = readonly (readonly [source: string, reducer: Reducer])[]

const extreme = (of: string, reducer: 'min' | 'max'): [string, Rule] => [
  of + reducer,
  [of + reducer, of].map((source) => [source, reducer]),
]
const energy = (band: string): [string, Rule] => [
  `Ri_${band}_q`,
  [
    [`Ri_${band}_f`, 'energy'],
    [`Ri_${band}_q`, 'sum'],
  ],
]

const RULES = new Map<string, Rule>([
  ['duration', [['duration', 'sum']]],
  ['Precipitations', [['Precipitations', 'sum']]],
  ...['T', 'Rh'].flatMap((name) => [extreme(name, 'min'), extreme(name, 'max')]),
  ...['SW', 'PAR', 'NIR', 'TIR', 'custom'].map(energy),
])

export function rowOfStep(weather: Weather, step: number): number {
  return weather.repeats ? 0 : step - 1
}

/** Plain objects with the same keys share a layout, and one that holds anything else makes them all box their numbers. */
class WeatherRecord {}

/** Names of weather variables, as against those that a logger or a promise looks for on any object. */
const VARIABLE = /^([A-Z]|(date|duration|clearness)$)/

// Only a name that the record lacks gets this far, so a declared one costs nothing.
Object.setPrototypeOf(
  WeatherRecord.prototype,
  new Proxy(
    {},
    {
      get(plain, name, record): unknown {
        if (typeof name !== 'string' || !VARIABLE.test(name)) return Reflect.get(plain, name, record)
        const message = `It reads weather.${name}, which it does not declare. Add "${name}" to its weather list.`
        throw new PhytomerError('missing-weather', message)
      },
    },
  ),
)

function createRecord(names: readonly string[]): Record<string, number> {
  const record = new WeatherRecord()
  const field = { value: Number.NaN, writable: true, enumerable: true, configurable: true }
  for (const name of names) Object.defineProperty(record, name, field)
  return record as Record<string, number>
}

/** A callee sees its caller's window unless it has one of its own. */
export function viewWeather(weather: Weather, { head }: Unit, member: Member, period: number): WeatherView {
  const { options, declaration } = member.model
  const { weather: names = [] } = declaration
  const settings = [options, head.model.options, declaration, head.model.declaration]
  const window = settings.find((setting) => setting.weatherWindow)?.weatherWindow
  const bindings = settings.find((setting) => setting.weatherBindings)?.weatherBindings
  const record = createRecord(names)
  if (period > 1 || window || bindings) {
    return new ReducedView(record, weather, rowsOf(weather, window ?? {}, period, member.label), bindings, member.label)
  }
  return new RowView(record, weather, member.label)
}

class RowView implements WeatherView {
  readonly record: Record<string, number>
  private readonly weather: Weather
  private readonly names: string[]
  private readonly columns: Float64Array[]
  private row = -1

  constructor(record: Record<string, number>, weather: Weather, reader: string) {
    this.record = record
    this.weather = weather
    this.names = Object.keys(record)
    this.columns = this.names.map((name) => weatherColumn(weather, name, reader))
  }

  update(step: number): void {
    const { record, names, columns } = this
    const row = rowOfStep(this.weather, step)
    if (row === this.row) return
    this.row = row
    for (let index = 0; index < names.length; index++) record[names[index]] = columns[index][row]
  }
}

function rowsOf(weather: Weather, window: WeatherWindow, period: number, reader: string): (step: number) => Rows {
  if (!('calendar' in window)) return (step) => [Math.max(0, step - (window.rows ?? period)), step]
  const rowsAround = calendarRows(weather, window, reader)
  return (step) => rowsAround(rowOfStep(weather, step))
}

class ReducedView implements WeatherView {
  readonly record: Record<string, number>
  private readonly weather: Weather
  private readonly rowsAt: (step: number) => Rows
  private readonly lines: { name: string; column: Float64Array; reducer: Reducer | undefined }[]
  private rows: Rows | undefined = undefined

  constructor(
    record: Record<string, number>,
    weather: Weather,
    rowsAt: (step: number) => Rows,
    bindings: WeatherBindings | undefined,
    reader: string,
  ) {
    this.record = record
    this.weather = weather
    this.rowsAt = rowsAt
    this.lines = Object.keys(record).map((name) => {
      const binding = own(bindings, name)
      const bound: Rule | undefined = binding && [[binding.source ?? name, binding.reducer ?? 'weightedMean']]
      const rule = bound ?? RULES.get(name) ?? [[name, 'weightedMean']]
      const [source, reducer] = rule.find(([candidate]) => own(weather.columns, candidate)) ?? rule[0]
      const isDate = name === 'date' && !binding
      return { name, column: weatherColumn(weather, source, reader), reducer: isDate ? undefined : reducer }
    })
  }

  update(step: number): void {
    const { record, weather } = this
    const rows = this.rowsAt(step)
    const slice = (column: Float64Array): number[] =>
      Array.from({ length: rows[1] - rows[0] }, (_, index) => column[rowOfStep(weather, rows[0] + index + 1)])
    const durations = rows === this.rows ? undefined : slice(weather.columns.duration)
    for (const { name, column, reducer } of this.lines) {
      if (!reducer) record[name] = column[rowOfStep(weather, step)]
      else if (durations) record[name] = reducerOf(reducer)(slice(column), durations)
    }
    this.rows = rows
  }
}
