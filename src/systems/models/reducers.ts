import type { Reducer } from './declaration.ts'

export type Reduce = (values: readonly number[], durations: readonly number[]) => number

function sum(values: readonly number[]): number {
  let total = 0
  for (let index = 0; index < values.length; index++) total += values[index]
  return total
}

function durationSum(values: readonly number[], durations: readonly number[]): number {
  let total = 0
  for (let index = 0; index < values.length; index++) total += values[index] * durations[index]
  return total
}

export const REDUCERS: Record<Extract<Reducer, string>, Reduce> = {
  sum,
  mean: (values) => sum(values) / values.length,
  min: (values) => values.reduce((least, value) => Math.min(least, value)),
  max: (values) => values.reduce((most, value) => Math.max(most, value)),
  first: (values) => values[0],
  last: (values) => values[values.length - 1],
  weightedMean: (values, durations) => durationSum(values, durations) / sum(durations),
  durationSum,
  /** W m⁻² to MJ m⁻², or µmol m⁻² s⁻¹ to mol m⁻². */
  energy: (values, durations) => 1e-6 * durationSum(values, durations),
}

export function reducerOf(reducer: Reducer): Reduce {
  return typeof reducer === 'function' ? reducer : REDUCERS[reducer]
}
