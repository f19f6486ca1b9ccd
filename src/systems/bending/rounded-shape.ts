import { cantileverCurve, meanTurn } from '../../geometry/cantilever-curve.ts'

// A shape is told by its mean turn and its deflection. The first all but fixes the centre line, so the second can be coarse.

/** Radians. Half a step moves a point by at most 0.4 % of the length. */
const TURN_STEP = 0.008
/** Steps of the square root of the deflection. Half a step is under 1° of it. */
const DEFLECTION_STEP = 0.008
const LEVEL_BITS = 10
const LEVEL_MASK = (1 << LEVEL_BITS) - 1
/** Bits that a rounded shape takes. */
export const SHAPE_BITS = 2 * LEVEL_BITS
/** Radians from straight down: the nearest that a curve's tip is tried. */
const LEAST_GAP = 1e-3
const BISECTIONS = 14

/** A beam with a thick tip bends near its base, where a turn moves more of it, so its steps are divided by this. */
function finenessOf(tapering: number): number {
  return tapering > 0.5 ? Math.sqrt(2 * tapering) : 1
}

/** A rounded shape as one whole number, or 0 if it is straight. */
export function shapeOf(turn: number, deflection: number, tapering: number): number {
  const fineness = finenessOf(tapering)
  const turnLevel = (turn * fineness * (1 / TURN_STEP) + 0.5) | 0
  const deflectionLevel = (Math.sqrt(deflection) * fineness * (1 / DEFLECTION_STEP)) | 0
  return turnLevel === 0 ? 0 : (deflectionLevel << LEVEL_BITS) | turnLevel
}

/** The curve in the middle of a rounded shape. */
export function curveOfShape(shape: number, tapering: number, sense: number): Float64Array {
  const fineness = finenessOf(tapering)
  const turn = ((shape & LEVEL_MASK) * TURN_STEP) / fineness
  const deflection = ((((shape >> LEVEL_BITS) + 0.5) * DEFLECTION_STEP) / fineness) ** 2
  return cantileverCurve(initialAngleFor(turn, deflection, tapering), deflection, tapering, sense)
}

/**
 * The nearer its tip is to hanging, the sooner a beam turns. The search goes on to bases that lean backwards, since the
 * middle of a rounded shape may lie just outside those that real beams have.
 */
function initialAngleFor(turn: number, deflection: number, tapering: number): number {
  let low = LEAST_GAP
  let high = Math.PI - deflection / 2
  for (let round = 0; round < BISECTIONS; round++) {
    const gap = Math.sqrt(low * high)
    if (meanTurn(Math.PI - gap - deflection, deflection, tapering) > turn) low = gap
    else high = gap
  }
  return Math.PI - Math.sqrt(low * high) - deflection
}
