import { type AttributeValue, BOXED, type Column, readCell, type Table } from '../../components/status.ts'
import type { ColumnChoice } from './options.ts'

/** The columns of one table that may hold a quantity, in the order in which they are tried. */
export type Source = readonly { readonly column: Column; readonly factor: number }[]

/** A larger number is as unusable as an infinite one: its square would overflow, and put NaN in a pose. */
export const LARGEST = 1e100
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i
const TRUE = /^(true|t|yes|y|1|on)$/i
const FALSE = /^(false|f|no|n|0|off)$/i

export function nameOf(choice: ColumnChoice): string {
  return typeof choice === 'string' ? choice : choice.name
}

export function sourceOf(table: Table, choices: readonly ColumnChoice[]): Source {
  const source = []
  for (const choice of choices) {
    const column = table.columns.get(nameOf(choice))
    if (column) source.push({ column, factor: typeof choice === 'string' ? 1 : choice.factor })
  }
  return source
}

/** The first column of a source, if its finite values can be used as they are. It lasts as long as the layout. */
export function usualValues([first]: Source): Float64Array | undefined {
  return first?.factor === 1 && first.column.values instanceof Float64Array ? first.column.values : undefined
}

/** A source with a short cut for hot loops, which look further only if `usual` has no finite value and `isEmpty` is false. */
export interface QuickSource {
  readonly source: Source
  readonly usual: Float64Array | undefined
  readonly isEmpty: boolean
}

/** The first usable number, or NaN: throughout reconstruction, NaN stands for "undefined". */
export function readNumber(source: Source, row: number): number {
  if (source.length === 0) return Number.NaN
  const first = source[0]
  const value = first.column.values[row]
  // The rest is apart, so that this is short enough to be inlined and its result stays off the heap.
  return Math.abs(value) < LARGEST ? value * first.factor : +searchNumber(source, row)
}

function searchNumber(source: Source, row: number): number {
  for (let at = 0; at < source.length; at++) {
    const { column, factor } = source[at]
    let value = column.values[row]
    if (!(Math.abs(value) < LARGEST)) {
      if (column.kinds[row] !== BOXED) continue
      value = toNumber(column.boxes[row])
      if (Number.isNaN(value)) continue
    }
    return value * factor
  }
  return Number.NaN
}

/** A number, a flag or a decimal text as a number; otherwise NaN. */
export function toNumber(value: unknown): number {
  const isNumeric =
    typeof value === 'string' ? DECIMAL.test(value) : typeof value === 'number' || typeof value === 'boolean'
  const number = isNumeric ? Number(value) : Number.NaN
  return Math.abs(number) < LARGEST ? number : Number.NaN
}

/** `value ?? fallback`, where NaN stands for "undefined". */
export function or(value: number, fallback: number): number {
  return Number.isNaN(value) ? fallback : value
}

export function readFlag(source: Source, row: number): boolean | undefined {
  for (const { column } of source) {
    const value = column.values[row]
    if (Number.isFinite(value)) return value !== 0
    const text = column.kinds[row] === BOXED ? column.boxes[row] : undefined
    if (typeof text !== 'string') continue
    if (TRUE.test(text.trim())) return true
    if (FALSE.test(text.trim())) return false
  }
  return undefined
}

/** The first value that passes a test. */
export function readFirst<Value>(
  source: Source,
  row: number,
  isUsable: (value: AttributeValue | undefined) => value is Value & AttributeValue,
): Value | undefined {
  for (const { column } of source) {
    const value = readCell(column, row)
    if (isUsable(value)) return value
  }
  return undefined
}

export function readText(source: Source, row: number): string | undefined {
  for (let at = 0; at < source.length; at++) {
    const { kinds, boxes } = source[at].column
    const value = kinds[row] === BOXED ? boxes[row] : undefined
    if (typeof value === 'string') return value
  }
  return undefined
}
