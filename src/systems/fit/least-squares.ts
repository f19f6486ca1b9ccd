import { levenbergMarquardt } from 'ml-levenberg-marquardt'

/** Find the values within bounds for which the sum of squared residuals is least. */
export interface Problem {
  readonly residualsAt: (values: readonly number[]) => Float64Array
  readonly low: readonly number[]
  readonly high: readonly number[]
}

export interface Point {
  readonly values: readonly number[]
  readonly residuals: Float64Array
  readonly cost: number
}

/** How the residuals change with one parameter, scaled to unit length so that damping treats all units alike. */
interface Slope {
  readonly direction: Float64Array
  /** The change of the parameter that moves the residuals by that unit length. 0 if it has to stay. */
  readonly reach: number
}

/** Relative steps for finite differences. The longer ones see through single precision and stopping rules. */
const DIFFERENCES = [1e-6, 1e-3, 1e-1]
const LEAST_DAMPING = 1e-10
const MOST_DAMPING = 1e8
const LEAST_GAIN = 1e-12

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, at) => sum + value * b[at], 0)

export function pointAt({ residualsAt, low, high }: Problem, wanted: readonly number[]): Point {
  const values = wanted.map((value, at) => Math.min(high[at], Math.max(low[at], value)))
  const residuals = residualsAt(values)
  return { values, residuals, cost: dot(residuals, residuals) }
}

/** By a forward difference, or a backward one where a bound or the model's domain is in the way. */
function slopeOf(problem: Problem, { values, residuals }: Point, at: number, difference: number): Slope {
  const [value, low, high] = [values[at], problem.low[at], problem.high[at]]
  const step = difference * (Math.abs(value) > 1e-9 ? Math.abs(value) : 1)
  for (const moved of [Math.min(high, value + step), Math.max(low, value - step)]) {
    if (moved === value) continue
    const change = problem.residualsAt(values.with(at, moved)).map((other, row) => other - residuals[row])
    const length = Math.sqrt(dot(change, change))
    if (!(length > 0 && length < Infinity)) continue
    const direction = change.map((part) => part / length)
    const reach = (moved - value) / length
    const downhill = -dot(direction, residuals) * reach
    if ((value === low && downhill < 0) || (value === high && downhill > 0)) break
    return { direction, reach }
  }
  return { direction: new Float64Array(residuals.length), reach: 0 }
}

/**
 * The library solves one damped step of the linearised problem. Left to iterate, it would also keep the steps that
 * make matters worse, and it has no test for a minimum above zero.
 */
function stepFrom(problem: Problem, point: Point, slopes: readonly Slope[], damping: number): Point {
  // The library wants two rows or more, so a row of zeros follows the real ones.
  const y = [...point.residuals.map((residual) => -residual), 0]
  const gradient = (row: number): number[] => slopes.map(({ direction }) => direction[row] ?? 0)
  const { parameterValues: moves } = levenbergMarquardt(
    { x: y.map((_, row) => row), y },
    (trial) => (row) => slopes.reduce((sum, { direction }, at) => sum + (direction[row] ?? 0) * trial[at], 0),
    {
      initialValues: slopes.map(() => 0),
      jacobianFunction: () => gradient,
      damping,
      maxIterations: 1,
      errorTolerance: 0,
    },
  )
  return pointAt(
    problem,
    point.values.map((value, at) => value + moves[at] * slopes[at].reach),
  )
}

/** Raises the damping until a step goes downhill. */
function descend(problem: Problem, point: Point, difference: number, least: number): [Point, damping: number] {
  const slopes = point.values.map((_, at) => slopeOf(problem, point, at, difference))
  for (let damping = least; damping <= MOST_DAMPING && slopes.some(({ reach }) => reach !== 0); damping *= 10) {
    const next = stepFrom(problem, point, slopes, damping)
    if (next.cost < point.cost) return [next, damping]
  }
  return [point, 1]
}

/** Levenberg–Marquardt. It has converged when no length of finite difference finds a way down. */
export function minimise(
  problem: Problem,
  start: Point,
  maxIterations: number,
): { best: Point; iterations: number; converged: boolean } {
  const negligible = start.cost * 1e-28
  let best = start
  let damping = 1
  let stalls = 0
  let iterations = 0
  const isDone = (): boolean => stalls === DIFFERENCES.length || best.cost <= negligible
  for (; iterations < maxIterations && !isDone(); iterations++) {
    const [next, used] = descend(problem, best, DIFFERENCES[stalls], Math.max(LEAST_DAMPING, damping / 10))
    stalls = best.cost - next.cost > LEAST_GAIN * best.cost ? 0 : stalls + 1
    best = next
    damping = stalls > 0 ? 1e-2 : used
  }
  return { best, iterations, converged: isDone() }
}
