import { PhytomerError } from '../../error.ts'
import { type GoodnessOfFit, goodnessOfFit } from '../../math/statistics.ts'
import { checkOptions } from '../../options.ts'
import { checkCount, checkRange } from '../../weather/check-range.ts'
import { minimise, type Problem, pointAt } from './least-squares.ts'

/** Where `fit` starts, and how far it may go. */
export interface FitOptions<Name extends string> {
  /** The parameters to fit, each with its first guess. */
  readonly start: Readonly<Record<Name, number>>
  /** The lowest and highest value of any of them. The model is never run outside these. */
  readonly bounds?: Readonly<Partial<Record<NoInfer<Name>, readonly [number, number]>>>
  /** What each squared error counts for, such as 1 / variance; 1 by default. */
  readonly weights?: ArrayLike<number>
  /** 200 by default. */
  readonly maxIterations?: number
}

/** The statistics are unweighted, over the observations that have a value. */
export interface FitResult<Name extends string> extends GoodnessOfFit {
  readonly parameters: Record<Name, number>
  /** The prediction with those parameters, one value for each observation. */
  readonly predicted: Float64Array
  readonly iterations: number
  /** False if `maxIterations` ended the search. True marks a minimum, which may be a local one. */
  readonly converged: boolean
}

function refuse(message: string): never {
  throw new PhytomerError('bad-observations', message)
}

function limitsOf({ start, bounds = {} }: FitOptions<string>): Pick<Problem, 'low' | 'high'> {
  const names = Object.keys(start ?? {})
  if (names.length === 0) throw new PhytomerError('bad-option', 'fit needs a first guess, such as start: { k: 0.5 }.')
  checkOptions('The bounds of fit', bounds, names)
  const limits = names.map((name) => (Object.hasOwn(bounds, name) && bounds[name]) || [-Infinity, Infinity])
  for (const [at, name] of names.entries())
    checkRange(`The start of ${name}`, start[name], limits[at][0], limits[at][1])
  return { low: limits.map(([low]) => low), high: limits.map(([, high]) => high) }
}

/** The observations that count: those that have a value. */
function rowsOf(observed: ArrayLike<number>, weights: ArrayLike<number> | undefined, needed: number): number[] {
  if (weights && weights.length !== observed.length) {
    refuse(`fit has ${observed.length} observations and ${weights.length} weights. Give as many of each.`)
  }
  const rows = Array.from(observed, (_, row) => row).filter((row) => !Number.isNaN(observed[row]))
  for (const row of rows) {
    if (!Number.isFinite(observed[row])) refuse(`Observation ${row + 1} is ${observed[row]}. Write NaN for no value.`)
    if (weights) checkRange(`Weight ${row + 1}`, weights[row], 0)
  }
  if (rows.length < needed) refuse(`${rows.length} observations cannot settle ${needed} parameters. Give more.`)
  return rows
}

/**
 * Finds the parameters whose prediction is nearest to the observations, by least squares. `predict` may do anything,
 * such as run a simulation, and gives a number for each observation. An observation of NaN is left out.
 */
export function fit<Name extends string>(
  predict: (parameters: Record<NoInfer<Name>, number>) => ArrayLike<unknown>,
  observed: ArrayLike<number>,
  options: FitOptions<Name>,
): FitResult<Name> {
  checkOptions('fit', options, ['start', 'bounds', 'weights', 'maxIterations'])
  const { start, weights, maxIterations = 200 } = options
  checkCount('The option maxIterations', maxIterations, 1, 1e6)
  const limits = limitsOf(options)
  const rows = rowsOf(observed, weights, limits.low.length)
  const named = (values: readonly number[]) =>
    Object.fromEntries(Object.keys(start).map((name, at) => [name, values[at]])) as Record<Name, number>
  const predictAt = (values: readonly number[]): Float64Array => {
    const predicted = predict(named(values))
    if (predicted?.length === observed.length) return Float64Array.from(predicted as ArrayLike<number>)
    return refuse(
      `fit has ${observed.length} observations and ${predicted?.length ?? 'no'} predictions. Give one each.`,
    )
  }
  const residualsAt = (values: readonly number[]): Float64Array => {
    const predicted = predictAt(values)
    return Float64Array.from(rows, (row) => (predicted[row] - observed[row]) * Math.sqrt(weights?.[row] ?? 1))
  }

  const problem = { ...limits, residualsAt }
  const first = pointAt(problem, Object.values<number>(start))
  const bad = first.residuals.findIndex((residual) => !Number.isFinite(residual))
  if (bad >= 0) refuse(`Prediction ${rows[bad] + 1} is not finite at the start. Begin from other values.`)
  const { best, iterations, converged } = minimise(problem, first, maxIterations)
  const predicted = predictAt(best.values)
  const pick = (values: ArrayLike<number>): number[] => rows.map((row) => values[row])
  return {
    parameters: named(best.values),
    predicted,
    iterations,
    converged,
    ...goodnessOfFit(pick(observed), pick(predicted)),
  }
}
