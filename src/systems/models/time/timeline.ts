import { PhytomerError, type Warning } from '../../../error.ts'
import { createWeather } from '../../../weather/create-weather.ts'
import type { Weather } from '../../../weather/table.ts'
import type { Member, Plan, Unit } from '../plan/blueprint.ts'
import { type Beat, beatOf, checkCalleeClocks, checkEvenSteps, checkValidSteps, clockOf } from './clocks.ts'
import { rowOfStep, viewWeather, type WeatherView } from './weather-view.ts'

/** When each unit runs, and under what weather. */
export interface Timeline {
  /** Without weather of the user's, a record that gives each step one second. */
  readonly weather: Weather
  /** The steps that the weather and the series have data for. */
  readonly available: number
  readonly beats: ReadonlyMap<Unit, Beat>
  readonly views: ReadonlyMap<Unit, ReadonlyMap<Member, WeatherView>>
}

let noWeather: Weather | undefined

export function planTimeline(plan: Plan, given: Weather | undefined, warnings: Warning[]): Timeline {
  noWeather ??= createWeather({})
  const weather = given ?? noWeather
  const { units } = plan
  checkEvenSteps(units, weather)
  if (!given) for (const member of units.flatMap((unit) => unit.members)) checkNeedsNoWeather(member)
  const beats = new Map<Unit, Beat>()
  const clockErrors: unknown[] = []
  const views = new Map<Unit, Map<Member, WeatherView>>()
  for (const unit of units) {
    try {
      checkCalleeClocks(unit)
      beats.set(unit, beatOf(unit.head.label, clockOf(unit), weather.columns.duration[0]))
    } catch (error) {
      // Missing weather and series of the wrong length are reported first.
      clockErrors.push(error)
    }
    const period = beats.get(unit)?.period ?? 2
    views.set(unit, new Map(unit.members.map((member) => [member, viewWeather(weather, unit, member, period)])))
  }
  const available = countAvailableSteps(plan, weather)
  if (clockErrors.length > 0) throw clockErrors[0]
  for (const unit of units) checkValidSteps(unit, weather)
  if (units.length > 0 && [...beats.values()].every((beat) => beat.period > 1)) {
    warnings.push({
      code: 'no-base-rate',
      message: 'Every model has a slower clock than the weather: some steps run none.',
    })
  }
  return { weather, available, beats, views }
}

/** How long a step lasts, in seconds. */
export function secondsOf({ weather }: Timeline, step: number): number {
  return weather.columns.duration[rowOfStep(weather, step)]
}

function checkNeedsNoWeather({ model, label }: Member): void {
  const name = model.declaration.weather?.find((variable) => variable !== 'duration')
  if (name === undefined) return
  const message = `${label} reads the weather variable "${name}", and the run has no weather. Give it some.`
  throw new PhytomerError('missing-weather', message)
}

function countAvailableSteps({ entries }: Plan, weather: Weather): number {
  let steps = weather.repeats ? Number.POSITIVE_INFINITY : weather.length
  let setter = `the weather has ${steps} rows`
  for (const entry of entries) {
    for (const [name, { length }] of entry.series) {
      if (length === 1 || length === steps || entry.aliases.has(name)) continue
      const series = `series "${name}" of ${entry.label} has ${length} values`
      if (length === 0) throw new PhytomerError('series-length', `The ${series}. Give one for each step.`)
      if (Number.isFinite(steps)) {
        throw new PhytomerError('series-length', `The ${series}, but ${setter}. Make them equal.`)
      }
      steps = length
      setter = `the ${series}`
    }
  }
  return steps
}
