import { addCurve } from '../../components/curves.ts'
import { STRAIGHT } from '../../components/geometry.ts'
import { stateOf, type World } from '../../components/world.ts'
import { meanTurn } from '../../geometry/cantilever-curve.ts'
import { bucklingSoftness, smoothDeflection } from '../../geometry/cantilever-deflection.ts'
import { curveOfShape, SHAPE_BITS, shapeOf } from './rounded-shape.ts'

// A beam is rounded twice: its inputs, so that its curve can be remembered, then its shape, so that many beams share one
// curve. In between, its shape is interpolated from knots, the few beams that are solved. Together these move no point by
// 1 % of the length.
//
// The inputs are rounded on scales along which the tip moves evenly. Both are finest where an upright beam buckles, since
// the deflection there goes as the cube root of the angle, and as the square root of the excess softness.

/** An angle's level is the first times the angle, plus the second times its fourth root. */
const LEVELS_PER_RADIAN = 140
const LEVELS_PER_ROOT = 240
const ANGLE_BITS = 10
/** Radians. A beam this near to upright falls the same way, whatever the rounding errors of its pose. */
const UPRIGHT = 1e-9
/** With s the softness over that of buckling, a level counts the signed square root of (s − 1) / (s + 3), from −√⅓ to 1. */
const SOFTNESS_SCALE = 512
const BUCKLING_LEVEL = 296
const SOFTNESS_BITS = 10
const TAPERING_STEP = 0.05
const TAPERING_LEVELS = 40
/** A key holds, from its lowest bit: the angle's level, the softness's level, and the beam's kind. */
const PLACE_BITS = ANGLE_BITS + SOFTNESS_BITS
/** A kind is twice the tapering's level, plus 1 if the normal points down. */
const KIND_BITS = 7
/** Levels from one knot to the next, on both scales. It divides `BUCKLING_LEVEL`, where the deflection has a corner. */
const KNOT_SPACING = 8
const KNOTS_PER_ROW = (1 << ANGLE_BITS) / KNOT_SPACING + 1
const KNOT_ROWS = (BUCKLING_LEVEL + SOFTNESS_SCALE) / KNOT_SPACING + 2
/** Levels around the buckling of an upright beam, within which shapes change too sharply to interpolate. */
const SHARP_LEVELS = 24

/** By the level of a tapering: the softness of buckling, or 0 until `beamOf` first meets that level. */
const BUCKLING = new Float64Array(TAPERING_LEVELS + 1)

/** What `curveOfBeam` gives for a new shape that it may not add. */
export const UNKNOWN_CURVE = -1

/** Curve numbers, by a beam's rounded inputs and by its rounded shape. All of it can be derived afresh. */
export interface CurveTable {
  /** A beam's curve, above the bits of its kind. It has one place, which it may have to yield to a beam of another kind. */
  readonly ofBeam: Int32Array
  readonly ofShape: Map<number, number>
  /** For each tapering in use, pairs of a knot's mean turn and its deflection, or −1 until it is solved. */
  readonly knots: (Float32Array | undefined)[]
}

const createTable = (): CurveTable => ({ ofBeam: new Int32Array(1 << PLACE_BITS), ofShape: new Map(), knots: [] })

export function curveTableOf(world: World): CurveTable {
  return stateOf(world, createTable)
}

/**
 * A beam's rounded inputs as one whole number, or 0 if it has no softness. `zenith` is its heading's angle from the
 * vertical, negative if its normal points down. `softness` is length² / modulus, with the length in centimetres.
 */
export function beamOf(zenith: number, softness: number, tapering: number): number {
  if (!(softness > 0)) return 0
  // A half is added and the whole part taken, since `Math.round` is slow.
  const taperingSteps = Math.abs(tapering) * (1 / TAPERING_STEP) + 0.5
  const taperingLevel = taperingSteps < TAPERING_LEVELS ? taperingSteps | 0 || 1 : TAPERING_LEVELS
  if (BUCKLING[taperingLevel] === 0) noteBuckling(taperingLevel)
  const buckling = BUCKLING[taperingLevel]
  const excess = 1 - (4 * buckling) / (softness + 3 * buckling)
  const root = Math.sqrt(Math.abs(excess)) * SOFTNESS_SCALE
  const softnessLevel = (BUCKLING_LEVEL + (2 * +(excess > 0) - 1) * root) | 0
  const angle = Math.abs(zenith)
  const angleLevel = (LEVELS_PER_RADIAN * angle + LEVELS_PER_ROOT * Math.sqrt(Math.sqrt(angle))) | 0
  const kind = 2 * taperingLevel + +(zenith < -UPRIGHT)
  return (kind << PLACE_BITS) | (softnessLevel << ANGLE_BITS) | angleLevel
}

function noteBuckling(taperingLevel: number): void {
  BUCKLING[taperingLevel] = bucklingSoftness(taperingLevel * TAPERING_STEP)
}

/** The number of a beam's curve. */
export function curveOfBeam(world: World, table: CurveTable, beam: number, mayAdd: boolean): number {
  if (beam === 0) return STRAIGHT
  const kind = beam >> PLACE_BITS
  // Each kind starts somewhere else, so that like beams of two kinds do not contend for a place.
  const at = (beam + Math.imul(kind, 0x9e3779b1)) & ((1 << PLACE_BITS) - 1)
  const known = table.ofBeam[at]
  if ((known & ((1 << KIND_BITS) - 1)) === kind) return known >> KIND_BITS
  const curve = findCurve(world, table, beam, mayAdd)
  if (curve !== UNKNOWN_CURVE) table.ofBeam[at] = (curve << KIND_BITS) | kind
  return curve
}

function findCurve(world: World, table: CurveTable, beam: number, mayAdd: boolean): number {
  const kind = beam >> PLACE_BITS
  const taperingLevel = kind >> 1
  const softnessLevel = (beam >> ANGLE_BITS) & ((1 << SOFTNESS_BITS) - 1)
  const angleLevel = beam & ((1 << ANGLE_BITS) - 1)
  const isSharp = angleLevel < SHARP_LEVELS && Math.abs(softnessLevel - BUCKLING_LEVEL) < SHARP_LEVELS
  const shape = isSharp
    ? shapeOf(...solveBeam(angleLevel + 0.5, softnessLevel + 0.5, taperingLevel), taperingLevel * TAPERING_STEP)
    : interpolateShape(table, angleLevel, softnessLevel, taperingLevel)
  if (shape === 0) return STRAIGHT
  const key = (kind << SHAPE_BITS) | shape
  let curve = table.ofShape.get(key)
  if (curve === undefined) {
    if (!mayAdd) return UNKNOWN_CURVE
    curve = addCurve(world.memory, world.curves, curveOfShape(shape, taperingLevel * TAPERING_STEP, kind & 1 ? 1 : -1))
    table.ofShape.set(key, curve)
  }
  return curve
}

/** The rounded shape in the middle of a beam's levels, from the four knots around it. */
function interpolateShape(table: CurveTable, angleLevel: number, softnessLevel: number, taperingLevel: number): number {
  table.knots[taperingLevel] ??= new Float32Array(2 * KNOT_ROWS * KNOTS_PER_ROW).fill(-1)
  const knots = table.knots[taperingLevel]
  const x = (angleLevel + 0.5) / KNOT_SPACING
  const y = (softnessLevel + 0.5) / KNOT_SPACING
  let turn = 0
  let deflection = 0
  for (let corner = 0; corner < 4; corner++) {
    const column = (x | 0) + (corner & 1)
    const row = (y | 0) + (corner >> 1)
    const at = 2 * (row * KNOTS_PER_ROW + column)
    if (knots[at] < 0) knots.set(solveBeam(column * KNOT_SPACING, row * KNOT_SPACING, taperingLevel), at)
    const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row))
    turn += weight * knots[at]
    deflection += weight * knots[at + 1]
  }
  return shapeOf(turn, deflection, taperingLevel * TAPERING_STEP)
}

function solveBeam(
  angleLevel: number,
  softnessLevel: number,
  taperingLevel: number,
): [turn: number, deflection: number] {
  const angle = angleOfLevel(angleLevel)
  const tapering = taperingLevel * TAPERING_STEP
  const deflection = smoothDeflection(angle, softnessOfLevel(softnessLevel) * BUCKLING[taperingLevel], tapering)
  return deflection > 1e-4 ? [meanTurn(angle, deflection, tapering), deflection] : [0, 0]
}

/** By Newton's method on the fourth root, from above. */
function angleOfLevel(level: number): number {
  let root = Math.min(level / LEVELS_PER_ROOT, 1.4)
  for (let round = 0; round < 6; round++) {
    const slope = LEVELS_PER_RADIAN * root * root * root
    root -= ((slope + LEVELS_PER_ROOT) * root - level) / (4 * slope + LEVELS_PER_ROOT)
  }
  return root * root * root * root
}

/** As a multiple of the softness of buckling. */
function softnessOfLevel(level: number): number {
  const root = Math.min((level - BUCKLING_LEVEL) / SOFTNESS_SCALE, 1 - 1e-9)
  return 4 / (1 - root * Math.abs(root)) - 3
}
