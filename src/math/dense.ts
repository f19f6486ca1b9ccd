import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { badValue, checkNumbers, readNumbers } from './arguments.ts'

/** A matrix of any size, as a list of rows. */
export type Matrix = number[][]

/** A checked copy of a matrix. */
export function readMatrixRows(caller: string, rows: readonly ArrayLike<number>[]): Matrix {
  if (!Array.isArray(rows) || !(rows[0]?.length > 0)) throw badValue(caller, 'matrix', rows, 'a list of rows')
  return rows.map((row, at) => readNumbers(caller, `row ${at}`, row, rows[0].length))
}

export function diagonal(size: number, value = 1): Matrix {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, at) => (at === row ? value : 0)))
}

export const transpose = (matrix: Matrix): Matrix => matrix[0].map((_, column) => matrix.map((row) => row[column]))

export const scaled = (matrix: Matrix, factor: number): Matrix =>
  matrix.map((row) => row.map((value) => factor * value))

export function timesVector(matrix: Matrix, vector: readonly number[]): number[] {
  return matrix.map((row) => row.reduce((sum, value, at) => sum + value * vector[at], 0))
}

export function product(left: Matrix, right: Matrix): Matrix {
  const columns = transpose(right)
  return left.map((row) => timesVector(columns, row))
}

/** The matrices next to one another. They must have equally many rows. */
export const sideBySide = (...blocks: Matrix[]): Matrix =>
  blocks[0].map((_, row) => blocks.flatMap((block) => block[row]))

/** Gauss–Jordan elimination. Pivots are judged against the size of their row, so units do not matter. */
export function inverseOf(matrix: Matrix): Matrix {
  const size = matrix.length
  if (matrix[0].length !== size) throw singular('is not square')
  const rows = sideBySide(matrix, diagonal(size)).map((row, at) => {
    const largest = Math.max(...matrix[at].map(Math.abs)) || 1
    return row.map((value) => value / largest)
  })
  const noise = transpose(rows).map((column) => size * Number.EPSILON * Math.max(...column.map(Math.abs)))
  for (let column = 0; column < size; column++) {
    const heights = rows.map((row, at) => (at < column ? -1 : Math.abs(row[column])))
    const best = heights.indexOf(Math.max(...heights))
    if (heights[best] <= noise[column]) throw singular('is singular')
    const pivot = rows[best].map((value) => value / rows[best][column])
    rows[best] = rows[column]
    for (const [at, row] of rows.entries()) {
      rows[at] = at === column ? pivot : row.map((value, entry) => value - row[column] * pivot[entry])
    }
  }
  return rows.map((row) => row.slice(size))
}

function singular(fault: string): PhytomerError {
  return new PhytomerError('no-inverse', `The map has no inverse, since its matrix ${fault}.`)
}

/** The square root of the precision of a double: half its digits. */
export const HALF_PRECISION = 2 ** -26

/** Two things are close when their distance is within either tolerance. */
export interface Tolerance {
  /** Default: 0, so that only zero is close to zero. */
  absolute?: number
  /** A share of the larger one's size. Default: 1.5e-8, or 0 if `absolute` is above 0. */
  relative?: number
}

export function areClose(a: readonly number[], b: readonly number[], tolerance: Tolerance): boolean {
  checkOptions('isClose', tolerance, ['absolute', 'relative'])
  const { absolute = 0, relative = absolute > 0 ? 0 : HALF_PRECISION } = tolerance
  checkNumbers('isClose', { absolute, relative }, 0)
  const distance = Math.hypot(...a.map((value, at) => value - b[at]))
  return (
    a.length === b.length && distance <= Math.max(absolute, relative * Math.max(Math.hypot(...a), Math.hypot(...b)))
  )
}
