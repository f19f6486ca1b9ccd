import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { badValue, readNumbers } from './arguments.ts'
import { diagonal, type Matrix, transpose } from './dense.ts'

/** A map of points of any dimension. Call it on a point. Its derivatives have a row for each output coordinate. */
export interface Transformation {
  (point: ArrayLike<number>): number[]
  readonly kind: 'identity' | 'translation' | 'linear' | 'affine' | 'conversion' | 'pair' | 'custom'
  /** M in x ↦ Mx + v, as rows, for a translation or a linear or affine map. */
  readonly matrix?: Matrix
  /** v in the same. */
  readonly vector?: number[]
  /** The map that undoes it. Having none is an error. */
  inverse(): Transformation
  /** The derivative by the point's coordinates. */
  byPoint(point: ArrayLike<number>): Matrix
  /** The derivative by the map's own numbers: M column after column, then v; in a pair, the outer map's first. */
  byParameters(point: ArrayLike<number>): Matrix
}

/** What makes a transformation. Its functions are given checked points. */
export interface TransformationParts extends Pick<Transformation, 'kind' | 'matrix' | 'vector' | 'inverse'> {
  /** How many coordinates it takes, if it minds. */
  dimension?: number
  apply(point: number[]): number[]
  byPoint(point: number[]): Matrix
  byParameters?(point: number[]): Matrix
}

export function createTransformation(parts: TransformationParts): Transformation {
  const { kind, matrix, vector, inverse, dimension, apply, byPoint } = parts
  const { byParameters = (point) => apply(point).map(() => []) } = parts
  const read = (point: ArrayLike<number>): number[] => readNumbers(`A map (${kind})`, 'point', point, dimension)
  return Object.assign((point: ArrayLike<number>) => apply(read(point)), {
    kind,
    matrix,
    vector,
    inverse,
    byPoint: (point: ArrayLike<number>) => byPoint(read(point)),
    byParameters: (point: ArrayLike<number>) => byParameters(read(point)),
  })
}

/** The map that leaves points of any dimension where they are. */
export const identity: Transformation = createTransformation({
  kind: 'identity',
  apply: (point) => point,
  inverse: () => identity,
  byPoint: (point) => diagonal(point.length),
})

type PointFunction = (point: number[]) => ArrayLike<number>

/** What is known of a map of your own. */
export interface CustomMapOptions {
  inverse?: PointFunction
  /** Default: central differences, good to about ten digits for coordinates near 1. */
  byPoint?: (point: number[]) => Matrix
  /** Default: it has no parameters. */
  byParameters?: (point: number[]) => Matrix
}

/** Makes a function of your own composable and differentiable. */
export function custom(map: PointFunction, options: CustomMapOptions = {}): Transformation {
  if (typeof map !== 'function') throw badValue('maps.custom', 'map', map, 'a function of a point')
  checkOptions('maps.custom', options, ['inverse', 'byPoint', 'byParameters'])
  const apply = (point: number[]): number[] => readNumbers('maps.custom', "the function's result", map(point))
  const { byPoint = (point) => centralDifferences(apply, point), byParameters } = options
  const inverse = (): Transformation => {
    if (options.inverse) return custom(options.inverse, { inverse: map })
    throw new PhytomerError('no-inverse', 'The map has no known inverse. Give maps.custom an inverse option.')
  }
  return createTransformation({ kind: 'custom', apply, inverse, byPoint, byParameters })
}

/** This step balances truncation against rounding. */
const RELATIVE_STEP = Math.cbrt(Number.EPSILON)

function centralDifferences(apply: (point: number[]) => number[], point: number[]): Matrix {
  const columns = point.map((value, at) => {
    const step = RELATIVE_STEP * Math.max(1, Math.abs(value))
    const below = apply(point.with(at, value - step))
    return apply(point.with(at, value + step)).map((above, row) => (above - below[row]) / (2 * step))
  })
  return transpose(columns)
}
