import { solveFinalAngle } from './cantilever.ts'

/** Radians. */
const THRESHOLD = 2e-5
/** Radians. The shape depends on the logarithm of the tip's angle from straight down, so that angle is kept from 0. */
const HANGING_GAP = Math.PI / 360

/**
 * The turn from base to tip of a mesh's beam, in radians. `softness` is length² / modulus. The tip is within a degree of
 * `finalAngle` with counted steps, but has no staircase, and eases to a stop half a degree short of hanging.
 */
export function smoothDeflection(initialAngle: number, softness: number, tapering: number): number {
  const room = Math.PI - initialAngle
  if (room <= HANGING_GAP || !(softness > 0)) return 0
  const gap = Math.PI - solveFinalAngle(1 / softness, initialAngle, 1, tapering, true, THRESHOLD)
  return room - Math.sqrt(gap * gap + HANGING_GAP * HANGING_GAP * (1 - (gap * gap) / (room * room)))
}

/** The softness from which an upright beam falls over: the steps of `solveFinalAngle`, for a vanishing deflection. */
export function bucklingSoftness(tapering: number): number {
  const steps = Math.floor(10 / tapering - 1 + 1e-9)
  let low = 0
  let high = 2 / steps
  while (high - low > 1e-7 * high) {
    const rate = (low + high) / 2
    let turned = 0
    for (let step = 0; step < steps && turned < 1; step++) turned += rate * Math.sqrt(1 - turned * turned)
    if (turned < 1) low = rate
    else high = rate
  }
  return (10 * high) ** 2
}
