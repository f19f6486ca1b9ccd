import { checkOptions } from '../options.ts'
import { checkNumbers, readNumbers } from './arguments.ts'
import { clamp, type PointList, RADIANS_PER_DEGREE, readPoints, type Vector3 } from './vector.ts'

/** The point at u, which is limited to [0, 1]. */
export type Curve = (u: number) => Vector3

/** A rational Bézier curve. */
export interface BezierCurve extends Curve {
  readonly controlPoints: readonly Vector3[]
  readonly weights: readonly number[]
}

/** A rational Bézier curve, with one weight for each control point. Weights are 1 by default. */
export function bezier(points: PointList, options: { weights?: ArrayLike<number> } = {}): BezierCurve {
  checkOptions('curves.bezier', options, ['weights'])
  const controlPoints = readPoints('curves.bezier', 'points', points)
  const count = controlPoints.length
  const weights = readNumbers('curves.bezier', 'weights', options.weights ?? controlPoints.map(() => 1), count)
  const homogeneous = controlPoints.flatMap((point, at) => [...point, 1].map((value) => value * weights[at]))
  const work = new Float64Array(4 * count)
  const evaluate: Curve = (u) => {
    if (Number.isNaN(Number(u))) checkNumbers('A Bézier curve', { u })
    const t = clamp(u)
    // De Casteljau's algorithm, in homogeneous coordinates.
    work.set(homogeneous)
    for (let end = work.length - 4; end > 0; end -= 4) {
      for (let at = 0; at < end; at++) work[at] = (1 - t) * work[at] + t * work[at + 4]
    }
    return work[3] === 0 ? [...controlPoints[0]] : [work[0] / work[3], work[1] / work[3], work[2] / work[3]]
  }
  return Object.assign(evaluate, { controlPoints, weights })
}

/** The shape of a cereal leaf's midrib, which runs from the origin to x = 1. */
export interface MidribOptions {
  /** Degrees above +x at which it sets out. Default: 35. */
  baseAngle?: number
  /** How much it arches, from 0 to 1. Default: 0.35. */
  bend?: number
  /** Further lowering of the tip. Default: 0.12. */
  tipDrop?: number
  /** The tip's y. Default: 0. */
  sideSway?: number
  /** Of the four control points. Default: [1, 0.8, 0.9, 1]. */
  weights?: ArrayLike<number>
}

/** A cereal leaf's midrib as a rational cubic, with PlantGeom.jl's empirical coefficients. */
export function midrib(options: MidribOptions = {}): BezierCurve {
  checkOptions('curves.midrib', options, ['baseAngle', 'bend', 'tipDrop', 'sideSway', 'weights'])
  const { baseAngle = 35, bend = 0.35, tipDrop = 0.12, sideSway = 0, weights = [1, 0.8, 0.9, 1] } = options
  checkNumbers('curves.midrib', { baseAngle, bend, tipDrop, sideSway })
  const arch = clamp(bend)
  const launch = baseAngle * RADIANS_PER_DEGREE
  const arrival = (6 + 0.18 * baseAngle - 102 * arch) * RADIANS_PER_DEGREE
  const baseHandle = 0.34 - 0.1 * arch
  const tipHandle = 0.22 + 0.34 * arch
  const tipHeight = 0.02 + 0.08 * Math.sin(launch) - tipDrop - 0.24 * arch ** 1.35
  const points = [
    [0, 0, 0],
    [baseHandle * Math.cos(launch), 0, baseHandle * Math.sin(launch)],
    [1 - tipHandle * Math.cos(arrival), 0.45 * sideSway, tipHeight - tipHandle * Math.sin(arrival) + 0.1 * arch],
    [1, sideSway, tipHeight],
  ]
  return bezier(points, { weights })
}
