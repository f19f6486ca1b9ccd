import { PhytomerError } from '../error.ts'

/** Refuses anything but a finite number from `low` to `high`. */
export function checkRange(what: string, value: unknown, low = -Infinity, high = Infinity): asserts value is number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= low && value <= high) return
  const range = high < Infinity ? ` from ${low} to ${high}` : low > -Infinity ? ` of at least ${low}` : ''
  throw new PhytomerError('bad-option', `${what} is ${String(value)}. Give a finite number${range}.`)
}

/** Refuses anything but a whole number from `low` to `high`. */
export function checkCount(what: string, value: number, low: number, high: number): void {
  if (Number.isInteger(value) && value >= low && value <= high) return
  throw new PhytomerError('bad-option', `${what} is ${value}. Give a whole number from ${low} to ${high}.`)
}
