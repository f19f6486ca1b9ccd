import { addCurve } from '../../components/curves.ts'
import { STRAIGHT } from '../../components/geometry.ts'
import { stateOf, type World } from '../../components/world.ts'
import { solveFinalAngle } from '../../geometry/cantilever.ts'
import { cantileverCurve } from '../../geometry/cantilever-curve.ts'

// A beam is rounded twice. Its inputs are rounded so that its deflection is solved once and remembered; then its
// deflection, and the little that its shape owes to anything else, so that many beams share one curve.

/** Radians. Half a step moves the tip of a stiff beam by under 1 % of its length; a hanging tip moves further. */
const ANGLE_STEP = Math.PI / 180
const ANGLE_BITS = 9
const DEFLECTION_STEP = 0.02
/** Steps of the logarithm of length² / modulus; the tip moves by at most a quarter of a change in it. */
const SOFTNESS_STEP = 0.025
const SOFTNESS_LEVELS = 1024
const TAPERING_STEP = 0.05
const TAPERING_LEVELS = 40
/** The shapes that one deflection has, for each radian of it, between an upright base and a hanging tip. */
const SHAPES_PER_RADIAN = 6
const REMEMBERED_BITS = 17

/** What `curveOfBeam` gives for a new shape that it may not add. */
export const UNKNOWN_CURVE = -1

/** Curve numbers, by a beam's rounded inputs and by its rounded shape. Both can be derived afresh. */
export interface CurveTable {
  /** Pairs of a beam's key and its curve. A beam has one place, which it may have to yield to another. */
  readonly ofBeam: Int32Array
  readonly ofShape: Map<number, number>
}

const createTable = (): CurveTable => ({ ofBeam: new Int32Array(2 << REMEMBERED_BITS), ofShape: new Map() })

export function curveTableOf(world: World): CurveTable {
  return stateOf(world, createTable)
}

/**
 * A beam's rounded inputs as one whole number, or 0 if it is too stiff to bend. `zenith` is its heading's angle from the
 * vertical, negative if its normal points down. `softness` is length² / modulus, with the length in centimetres.
 */
export function beamOf(zenith: number, softness: number, tapering: number): number {
  // Halves are added and whole parts taken, since `Math.round` costs as much as the logarithm.
  const softnessLevel = Math.log(softness) * (1 / SOFTNESS_STEP) + (SOFTNESS_LEVELS / 2 + 0.5)
  if (!(softnessLevel >= 0)) return 0
  const taperingLevel = Math.abs(tapering) * (1 / TAPERING_STEP) + 0.5
  const levels =
    (taperingLevel < TAPERING_LEVELS ? taperingLevel | 0 || 1 : TAPERING_LEVELS) * SOFTNESS_LEVELS +
    (softnessLevel < SOFTNESS_LEVELS ? softnessLevel | 0 : SOFTNESS_LEVELS - 1)
  return ((levels << ANGLE_BITS) + ((zenith * (1 / ANGLE_STEP) + 256.5) | 0) - 256) | 0
}

/** The number of a beam's curve. */
export function curveOfBeam(world: World, table: CurveTable, beam: number, mayAdd: boolean): number {
  if (beam === 0) return STRAIGHT
  const levels = (beam + (1 << (ANGLE_BITS - 1))) >> ANGLE_BITS
  const angleLevel = beam - (levels << ANGLE_BITS)
  // Neighbouring angles get neighbouring places, and the rest of the key is scattered.
  const scatter = Math.imul(levels, 0x9e3779b1) >>> (32 - REMEMBERED_BITS)
  const at = 2 * ((scatter + angleLevel) & ((1 << REMEMBERED_BITS) - 1))
  const { ofBeam } = table
  if (ofBeam[at] !== beam) {
    const curve = solveBeam(world, table, levels, angleLevel, mayAdd)
    if (curve === UNKNOWN_CURVE) return curve
    ofBeam[at + 1] = curve
    ofBeam[at] = beam
  }
  return ofBeam[at + 1]
}

function solveBeam(world: World, table: CurveTable, levels: number, angleLevel: number, mayAdd: boolean): number {
  const taperingLevel = Math.floor(levels / SOFTNESS_LEVELS)
  const modulus = Math.exp((SOFTNESS_LEVELS / 2 - (levels % SOFTNESS_LEVELS)) * SOFTNESS_STEP)
  const initialAngle = Math.abs(angleLevel) * ANGLE_STEP
  const tipAngle = solveFinalAngle(modulus, initialAngle, 1, taperingLevel * TAPERING_STEP, true)
  return curveOfShape(
    world,
    table,
    initialAngle,
    tipAngle - initialAngle,
    taperingLevel,
    angleLevel < 0 ? 1 : -1,
    mayAdd,
  )
}

function curveOfShape(
  world: World,
  { ofShape }: CurveTable,
  initialAngle: number,
  exactDeflection: number,
  taperingLevel: number,
  sense: number,
  mayAdd: boolean,
): number {
  const deflectionLevel = Math.min(Math.round(exactDeflection / DEFLECTION_STEP), Math.floor(Math.PI / DEFLECTION_STEP))
  if (deflectionLevel === 0) return STRAIGHT
  const deflection = deflectionLevel * DEFLECTION_STEP
  const shapes = Math.ceil(deflection * SHAPES_PER_RADIAN)
  // The shape changes fastest near both ends of the range of initial angles, where this share is finest.
  const share = Math.acos(Math.max(1 - (2 * initialAngle) / (Math.PI - deflection), -1)) / Math.PI
  const shape = Math.min(Math.floor(share * shapes), shapes - 1)
  const key = sense * (((taperingLevel << 8) + deflectionLevel) * 32 + shape)
  let curve = ofShape.get(key)
  if (curve === undefined) {
    if (!mayAdd) return UNKNOWN_CURVE
    const angle = ((Math.PI - deflection) * (1 - Math.cos((Math.PI * (shape + 0.5)) / shapes))) / 2
    curve = addCurve(
      world.memory,
      world.curves,
      cantileverCurve(angle, deflection, taperingLevel * TAPERING_STEP, sense),
    )
    ofShape.set(key, curve)
  }
  return curve
}
