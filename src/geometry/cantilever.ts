import { PhytomerError } from '../error.ts'

/** A tapered beam that is clamped at its base and bends under a load. */
export interface Beam {
  /** Young's modulus over the load, in cm²: the deflection depends on length² / modulus. */
  modulus: number
  /** Angle of the clamped end from the vertical, in radians. */
  initialAngle: number
  /** In metres, unless `lengthScale` says otherwise. Default: 1. */
  length?: number
  /** Diameter at the tip over diameter at the base. Default: 0.5. */
  tapering?: number
  /** Centimetres in one unit of `length`. Default: 100. */
  lengthScale?: number
}

/** How closely `finalAngle` searches. */
export interface FinalAngleOptions {
  /** Width at which the bisection stops, in radians. Default: one degree. */
  threshold?: number
  /** Most steps along the beam for one trial. Default: 500. */
  maxIterations?: number
  /** `accumulate` (the default) agrees with PlantGeom.jl; `count` does not depend on the last bit of the length. */
  stepTest?: 'accumulate' | 'count'
}

export const USUAL_TAPERING = 0.5
export const CENTIMETRES_PER_METRE = 100
export const STEPS_PER_SEGMENT = 10

/** The angle from the vertical, in radians, that the free end of a beam tends to. */
export function finalAngle(beam: Beam, options: FinalAngleOptions = {}): number {
  const { modulus, initialAngle, length, tapering, lengthScale } = completeBeam(beam)
  const { threshold = Math.PI / 180, maxIterations = 500, stepTest = 'accumulate' } = options
  if (stepTest !== 'accumulate' && stepTest !== 'count') {
    throw new PhytomerError('bad-option', `stepTest cannot be "${stepTest}". Use "accumulate" or "count".`)
  }
  const span = length * lengthScale
  return solveFinalAngle(modulus, initialAngle, span, tapering, stepTest === 'count', threshold, maxIterations)
}

/** `finalAngle` for checked numbers, with the length in centimetres. */
export function solveFinalAngle(
  modulus: number,
  initialAngle: number,
  span: number,
  tapering: number,
  countsSteps: boolean,
  threshold = Math.PI / 180,
  maxIterations = 500,
): number {
  if (modulus <= 0 || span <= 0) return initialAngle
  const reach = span / Math.max(Math.abs(tapering), 1e-6)
  const step = Math.max(span / 10, 1e-6)
  const softness = step * Math.sqrt(2 / modulus)
  let low = 0
  let high = Math.max(0, Math.PI - initialAngle)
  while (high - low > Math.max(threshold, 1e-8)) {
    const deflection = (low + high) / 2
    const tipCosine = Math.cos(initialAngle + deflection)
    let turned = 0
    let covered = 0
    let steps = 0
    let isShort = true
    while (isShort) {
      const turn = softness * Math.sqrt(Math.abs(Math.cos(initialAngle + turned) - tipCosine))
      turned += turn
      covered += step
      steps++
      isShort = countsSteps ? steps <= reach / step - 1 + 1e-9 : covered <= reach - step
      if (!(turned < deflection) || turn === 0 || steps >= maxIterations) break
    }
    if (isShort) low = deflection
    else high = deflection
  }
  return initialAngle + (low + high) / 2
}

/**
 * The turn, in radians, of one integration step of a beam that stands at `angle` from the vertical and tends to
 * `tipAngle`. `position` runs from 0 at the base to 1 at the tip.
 */
export function localFlexion(
  angle: number,
  tipAngle: number,
  modulus: number,
  tapering: number,
  position: number,
): number {
  const moment = 2 * (Math.cos(angle) - Math.cos(tipAngle))
  const section = (1 - (1 - tapering) * position) ** 2
  if (modulus <= 0 || moment < 0 || section <= 1e-12) return 0
  return Math.sqrt(moment) / (section * Math.sqrt(modulus))
}

/**
 * A beam's angle from the vertical, in radians, at each of some increasing positions, of which the first is the base
 * and the last the tip. As in PlantGeom.jl, more positions or more steps between them bend the beam sooner.
 */
export function segmentAngles(
  beam: Beam,
  positions: ArrayLike<number>,
  { integrationSteps = STEPS_PER_SEGMENT }: { integrationSteps?: number } = {},
): number[] {
  checkPositions(positions)
  if (!Number.isInteger(integrationSteps) || integrationSteps < 1) {
    throw new PhytomerError('bad-beam', `integrationSteps is ${integrationSteps}. Give a whole number from 1.`)
  }
  const { modulus, initialAngle, tapering } = completeBeam(beam)
  const tipAngle = finalAngle(beam)
  const share = (at: number): number =>
    (positions[at] - positions[0]) / (positions[positions.length - 1] - positions[0])
  const angles = [initialAngle]
  for (let at = 1; at < positions.length; at++) {
    angles.push(bendAcross(angles[at - 1], tipAngle, modulus, tapering, share(at - 1), share(at), integrationSteps))
  }
  return angles
}

/** The angle at position `to` of a beam that has `angle` at position `from`. */
export function bendAcross(
  angle: number,
  tipAngle: number,
  modulus: number,
  tapering: number,
  from: number,
  to: number,
  steps: number,
): number {
  let bent = angle
  for (let step = 1; step <= steps; step++) {
    bent += localFlexion(bent, tipAngle, modulus, tapering, from + (step * (to - from)) / steps)
  }
  return bent
}

/** Fills in a beam's defaults, and refuses numbers that are not finite. */
export function completeBeam(beam: Beam): Required<Beam> {
  const { modulus, initialAngle, length = 1, tapering = USUAL_TAPERING, lengthScale = CENTIMETRES_PER_METRE } = beam
  const complete = { modulus, initialAngle, length, tapering, lengthScale }
  for (const [name, value] of Object.entries(complete)) {
    if (!Number.isFinite(value))
      throw new PhytomerError('bad-beam', `A beam's ${name} is ${value}. Give a finite number.`)
  }
  return complete
}

function checkPositions(positions: ArrayLike<number>): void {
  if (positions.length < 2) throw new PhytomerError('bad-beam', 'A beam needs two positions or more: base and tip.')
  for (let at = 1; at < positions.length; at++) {
    if (positions[at] > positions[at - 1] && Number.isFinite(positions[at] - positions[0])) continue
    throw new PhytomerError('bad-beam', `Position ${positions[at]} follows ${positions[at - 1]}. They must increase.`)
  }
}
