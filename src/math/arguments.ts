import { PhytomerError } from '../error.ts'

/** The error for a value that cannot serve. */
export function badValue(caller: string, name: string, value: unknown, wanted: string): PhytomerError {
  return new PhytomerError('bad-option', `${caller}: ${name} cannot be ${show(value)}. Give ${wanted}.`)
}

const ITEMS_SHOWN = 6

function show(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`
  if (typeof value === 'function') return 'this function'
  if (!isList(value)) return typeof value === 'object' && value !== null ? 'this object' : String(value)
  return value.length > ITEMS_SHOWN ? `a list of ${value.length}` : `[${Array.from(value, show).join(', ')}]`
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value)
}

/** Refuses any of the named values that is not a finite number of at least `least`. */
export function checkNumbers(caller: string, values: Readonly<Record<string, unknown>>, least = -Infinity): void {
  for (const name in values) {
    const value = values[name]
    if (Number.isFinite(value) && (value as number) >= least) continue
    throw badValue(caller, name, value, least === -Infinity ? 'a finite number' : `a number of ${least} or more`)
  }
}

/** Bounds the memory that a mistyped number of sides, rows or samples can ask for. */
const LARGEST_COUNT = 100_000

/** Refuses any of the named values that is not a whole number of at least `least`. */
export function checkCounts(caller: string, values: Readonly<Record<string, number>>, least: number): void {
  for (const [name, value] of Object.entries(values)) {
    if (Number.isInteger(value) && value >= least && value <= LARGEST_COUNT) continue
    throw badValue(caller, name, value, `a whole number from ${least} to ${LARGEST_COUNT}`)
  }
}

/** A copy of a list of finite numbers, which must have `length` of them if that is given. */
export function readNumbers(caller: string, name: string, list: ArrayLike<number>, length?: number): number[] {
  const numbers = isList(list) ? Array.from(list) : undefined
  if (numbers?.every(Number.isFinite) && (length ?? numbers.length) === numbers.length) return numbers
  throw badValue(caller, name, list, `a list of ${length === undefined ? '' : `${length} `}finite numbers`)
}
