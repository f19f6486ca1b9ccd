import { CURVE_SAMPLES, CURVE_SIZE } from '../geometry/organ-shape.ts'
import { allocate, lengthen, type Memory } from './memory.ts'

/** The centre lines that bent organs share. Curve 0 is the straight line, and a curve never changes once added. */
export interface CurveStore {
  count: number
  /** `CURVE_SIZE` numbers a curve. */
  samples: Float64Array
}

export function createCurveStore(memory: Memory): CurveStore {
  const samples = allocate(memory, Float64Array, CURVE_SIZE)
  for (let sample = 0; sample < CURVE_SAMPLES; sample++) {
    samples[4 * sample] = sample / (CURVE_SAMPLES - 1)
    samples[4 * sample + 2] = 1
  }
  return { count: 1, samples }
}

/** Copies a curve in and returns its number. */
export function addCurve(memory: Memory, curves: CurveStore, curve: Float64Array): number {
  const at = curves.count * CURVE_SIZE
  if (at === curves.samples.length) curves.samples = lengthen(memory, curves.samples, 2 * at)
  curves.samples.set(curve, at)
  return curves.count++
}

export function curveAt(curves: CurveStore, number: number): Float64Array {
  return curves.samples.subarray(number * CURVE_SIZE, (number + 1) * CURVE_SIZE)
}
