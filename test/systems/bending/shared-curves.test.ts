import { finalAngle } from 'phytomer'
import { describe, expect, it } from 'vitest'
import { curveAt } from '../../../src/components/curves.ts'
import { createWorld } from '../../../src/components/world.ts'
import { bucklingSoftness, smoothDeflection } from '../../../src/geometry/cantilever-deflection.ts'
import { CURVE_SAMPLES } from '../../../src/geometry/organ-shape.ts'
import { beamOf, curveOfBeam, curveTableOf, UNKNOWN_CURVE } from '../../../src/systems/bending/curve-table.ts'
import { exactCentreLine } from './exact-beam.ts'

type Inputs = [zenith: number, softness: number, tapering: number]

const DEGREE = Math.PI / 180
const TAPERINGS = Array.from({ length: 40 }, (_, at) => (at + 1) / 20)

/** Points that cover the unit square evenly, and line up with no grid. */
function spread(count: number): number[][] {
  return Array.from({ length: count }, (_, at) => [(at * 0.7548776662) % 1, (at * 0.569840291) % 1])
}

/** Beams of all angles and softnesses, then those where rounding counts most: buckling, hanging, and at the limits. */
function beamsOf(tapering: number, count: number): Inputs[] {
  const buckling = bucklingSoftness(tapering)
  return [
    ...spread(count).map(([x, y]) => [Math.PI * x, 1e-3 * 2e5 ** y]),
    ...spread(count).map(([x, y]) => [0.3 * x ** 4, buckling * (1 + 0.3 * (2 * y - 1) ** 3)]),
    ...spread(count / 4).map(([x, y]) => [Math.PI - 3 * DEGREE * x, buckling * 100 ** y]),
    ...[0, Math.PI / 2, Math.PI].flatMap((angle) => [1e-12, buckling, 50, 1e12].map((softness) => [angle, softness])),
  ].map(([angle, softness]) => [angle, softness, tapering])
}

function createCurves(): (inputs: Inputs) => Float64Array {
  const world = createWorld()
  return (inputs) => curveAt(world.curves, curveOfBeam(world, curveTableOf(world), beamOf(...inputs), true))
}

function errorOf(curve: Float64Array, [zenith, softness, tapering]: Inputs): number {
  const sense = zenith < 0 ? 1 : -1
  const distances = exactCentreLine(Math.abs(zenith), softness, tapering, CURVE_SAMPLES).map(
    ([forward, downward], at) => Math.hypot(curve[4 * at] - forward, curve[4 * at + 1] - sense * downward),
  )
  return Math.max(...distances)
}

describe('a shared curve', () => {
  it.each(TAPERINGS)('of tapering %d lies within 1 % of its length of the unrounded beam', (tapering) => {
    const curveOf = createCurves()
    const beams = beamsOf(tapering, tapering === 0.5 ? 4000 : 200)
    expect(beams.filter((beam) => !(errorOf(curveOf(beam), beam) < 0.01))).toEqual([])
  })

  it('falls towards the side that its beam leans to, however slightly', () => {
    const curveOf = createCurves()
    for (const zenith of [1e-6, -1e-6, 0.005, -0.005, 2, -2]) {
      expect(errorOf(curveOf([zenith, 3, 0.5]), [zenith, 3, 0.5])).toBeLessThan(0.01)
    }
    expect(curveOf([-1e-16, 3, 0.5])).toEqual(curveOf([0, 3, 0.5]))
  })

  it('is the same, bit for bit, whichever beams came before', () => {
    const beams = [0.3, 0.5, 1].flatMap((tapering) => beamsOf(tapering, 400))
    const forwards = beams.map(createCurves())
    const backwards = [...beams].reverse().map(createCurves()).reverse()
    expect(beams.filter((_, at) => forwards[at].some((value, part) => value !== backwards[at][part]))).toEqual([])
  })

  it('stays unknown until it may be added', () => {
    const world = createWorld()
    const ask = (mayAdd: boolean) => curveOfBeam(world, curveTableOf(world), beamOf(1, 2, 0.5), mayAdd)
    expect([false, false, true, false].map(ask)).toEqual([UNKNOWN_CURVE, UNKNOWN_CURVE, 1, 1])
  })
})

describe('the unrounded beam of a mesh', () => {
  it('ends within a degree of the final angle', () => {
    const strays = TAPERINGS.flatMap((tapering) => beamsOf(tapering, 200)).filter(
      ([initialAngle, softness, tapering]) => {
        const wanted = finalAngle(
          { modulus: 1 / softness, initialAngle, tapering, lengthScale: 1 },
          { stepTest: 'count' },
        )
        return !(Math.abs(initialAngle + smoothDeflection(initialAngle, softness, tapering) - wanted) < DEGREE)
      },
    )
    expect(strays).toEqual([])
  })
})
