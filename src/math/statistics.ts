import { PhytomerError } from '../error.ts'

/** How well simulated values match observed ones. A zero denominator gives an infinity or NaN. */
export interface GoodnessOfFit {
  /** Root mean square error, in the unit of the values. */
  readonly RMSE: number
  /** RMSE over the range of the observations. */
  readonly NRMSE: number
  /** Modelling efficiency: 1 is perfect, 0 no better than the observed mean (Nash and Sutcliffe 1970). */
  readonly EF: number
  /** Refined index of agreement, from −1 to 1 (Willmott et al. 2012). */
  readonly dr: number
}

function sumOver(values: ArrayLike<number>, term: (value: number, at: number) => number): number {
  let sum = 0
  for (let at = 0; at < values.length; at++) sum += term(values[at], at)
  return sum
}

/** RMSE, NRMSE, EF and dr of paired values. */
export function goodnessOfFit(observed: ArrayLike<number>, simulated: ArrayLike<number>): GoodnessOfFit {
  const count = observed.length
  if (!(count > 0) || simulated.length !== count) {
    throw new PhytomerError(
      'bad-observations',
      `There are ${count} observed values and ${simulated.length} simulated. Give as many of each, and at least one.`,
    )
  }
  const values = Float64Array.from(observed)
  const mean = sumOver(values, (value) => value) / count
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b))
  const squaredError = sumOver(values, (value, at) => (value - simulated[at]) ** 2)
  const error = sumOver(values, (value, at) => Math.abs(value - simulated[at]))
  const spread = 2 * sumOver(values, (value) => Math.abs(value - mean))
  const RMSE = Math.sqrt(squaredError / count)
  return {
    RMSE,
    NRMSE: RMSE / range,
    EF: 1 - squaredError / sumOver(values, (value) => (value - mean) ** 2),
    dr: error <= spread ? 1 - error / spread : spread / error - 1,
  }
}
