import { PhytomerError } from '../../error.ts'
import { checkOptions } from '../../options.ts'
import type { Clock, Policy, Reducer, WeatherBindings, WeatherWindow } from './declaration.ts'
import { REDUCERS } from './reducers.ts'

export const POLICY_KEYS = ['policy', 'reducer', 'extrapolation']

/** A record's own value, so that `constructor` and `__proto__` are ordinary names. */
export function own<Value>(record: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined
}

export function demand(isRight: unknown, where: string, advice: string): asserts isRight {
  if (!isRight) throw new PhytomerError('bad-option', `${where}: ${advice}`)
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function isNames(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((name) => typeof name === 'string' && name !== '')
}

export function checkKeys(where: string, value: unknown, keys: readonly string[]): void {
  demand(isRecord(value), where, `give an object, with any of ${keys.join(', ')}.`)
  checkOptions(where, value, keys)
}

export function checkChoice(where: string, name: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return
  demand(false, where, `${name} cannot be "${String(value)}". Choose from ${choices.join(', ')}.`)
}

function checkReducer(where: string, reducer: Reducer | undefined): void {
  if (typeof reducer !== 'function') checkChoice(where, 'reducer', reducer, Object.keys(REDUCERS))
}

export function checkPolicy(where: string, { policy, reducer, extrapolation }: Policy): void {
  checkChoice(where, 'policy', policy, ['hold', 'integrate', 'aggregate', 'interpolate'])
  checkChoice(where, 'extrapolation', extrapolation, ['linear', 'hold'])
  checkReducer(where, reducer)
  const reduces = policy === 'integrate' || policy === 'aggregate'
  demand(!reducer || reduces, where, 'a reducer needs the policy "integrate" or "aggregate".')
  demand(!extrapolation || policy === 'interpolate', where, 'extrapolation needs the policy "interpolate".')
}

interface Timing {
  readonly clock?: Clock
  readonly weatherWindow?: WeatherWindow
  readonly weatherBindings?: WeatherBindings
}

/** Checks the settings that a model declares and that `bind` may replace. A clock waits for the base step. */
export function checkWeatherSettings(where: string, { weatherWindow, weatherBindings = {} }: Timing): void {
  if (weatherWindow !== undefined) checkWindow(`${where}, weatherWindow`, weatherWindow)
  for (const [target, binding] of Object.entries(weatherBindings)) {
    checkKeys(`${where}, weather binding "${target}"`, binding, ['source', 'reducer'])
    checkReducer(where, binding.reducer)
  }
}

function checkWindow(where: string, window: WeatherWindow): void {
  demand(isRecord(window), where, 'give { rows } or { calendar }.')
  if ('calendar' in window) {
    checkKeys(where, window, ['calendar', 'anchor', 'completeness', 'weekStart'])
    checkChoice(where, 'calendar', window.calendar ?? null, ['day', 'week', 'month'])
    checkChoice(where, 'anchor', window.anchor, ['current', 'previous'])
    checkChoice(where, 'completeness', window.completeness, ['strict', 'partial'])
    checkChoice(where, 'weekStart', window.weekStart, [1, 2, 3, 4, 5, 6, 7])
    return
  }
  checkKeys(where, window, ['rows'])
  const { rows = 1 } = window
  demand(Number.isInteger(rows) && rows >= 1, where, `rows cannot be ${rows}. Give a whole number, 1 or more.`)
}
