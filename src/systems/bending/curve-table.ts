import { addCurve } from '../../components/curves.ts'
import { STRAIGHT } from '../../components/geometry.ts'
import { stateOf, type World } from '../../components/world.ts'
import { solveFinalAngle } from '../../geometry/cantilever.ts'
import { cantileverCurve } from '../../geometry/cantilever-curve.ts'

// A beam is rounded twice. Its inputs are rounded so that its deflection is solved once and remembered; then its
// deflection, and the little that its shape owes to anything else, so that many beams share one curve.

/** Radians. Half a step moves the tip by under 1 % of the length. */
const ANGLE_STEP = Math.PI / 180
const DEFLECTION_STEP = 0.02
/** Steps of the logarithm of length² / modulus; the tip moves by at most a quarter of a change in it. */
const SOFTNESS_STEP = 0.025
const SOFTNESS_LEVELS = 1024
const TAPERING_STEP = 0.05
const TAPERING_LEVELS = 40
/** The shapes that one deflection has, for each radian of it, between an upright base and a hanging tip. */
const SHAPES_PER_RADIAN = 6
const MOST_REMEMBERED = 2 ** 18

/** Curve numbers, by a beam's rounded inputs and by its rounded shape. Both can be derived afresh. */
export interface CurveTable {
  readonly ofBeam: Map<number, number>
  readonly ofShape: Map<number, number>
}

const createTable = (): CurveTable => ({ ofBeam: new Map(), ofShape: new Map() })

export function curveTableOf(world: World): CurveTable {
  return stateOf(world, createTable)
}

/**
 * The number of the curve for a beam. `zenith` is its heading's angle from the vertical, negative if its normal points
 * down. `softness` is length² / modulus, with the length in centimetres.
 */
export function curveOfBeam(
  world: World,
  table: CurveTable,
  zenith: number,
  softness: number,
  tapering: number,
): number {
  const softnessLevel = Math.min(
    Math.round(Math.log(softness) / SOFTNESS_STEP + SOFTNESS_LEVELS / 2),
    SOFTNESS_LEVELS - 1,
  )
  if (!(softnessLevel >= 0)) return STRAIGHT
  const angleLevel = Math.round(zenith / ANGLE_STEP)
  const taperingLevel = Math.min(Math.max(Math.round(Math.abs(tapering) / TAPERING_STEP), 1), TAPERING_LEVELS)
  const key = (((taperingLevel * SOFTNESS_LEVELS + softnessLevel) << 9) + angleLevel) | 0
  let curve = table.ofBeam.get(key)
  if (curve === undefined) {
    const modulus = Math.exp((SOFTNESS_LEVELS / 2 - softnessLevel) * SOFTNESS_STEP)
    const initialAngle = Math.abs(angleLevel) * ANGLE_STEP
    const tipAngle = solveFinalAngle(modulus, initialAngle, 1, taperingLevel * TAPERING_STEP, true)
    curve = curveOfShape(world, table, initialAngle, tipAngle - initialAngle, taperingLevel, angleLevel < 0 ? 1 : -1)
    if (table.ofBeam.size >= MOST_REMEMBERED) table.ofBeam.clear()
    table.ofBeam.set(key, curve)
  }
  return curve
}

function curveOfShape(
  world: World,
  { ofShape }: CurveTable,
  initialAngle: number,
  exactDeflection: number,
  taperingLevel: number,
  sense: number,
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
