import type { Warning } from '../error.ts'
import { checkOptions } from '../options.ts'
import { badValue } from './arguments.ts'
import { HALF_PRECISION } from './dense.ts'
import { apply, compose, fromAxisAngle, identity, invert, principal, type Quaternion } from './quaternion.ts'
import { readVector, type Vector3 } from './vector.ts'

/** Who hears that a direction is at the singularity of the Hopf coordinates, −z. */
export interface HopfOptions {
  /** Hears of a direction that points straight down, where these coordinates jump. */
  onWarning?: (warning: Warning) => void
}

/** The turn that carries +z to a direction along a great circle. */
function tiltTo([x, y, z]: Vector3, { onWarning }: HopfOptions): Quaternion {
  if (Math.hypot(x, y) > HALF_PRECISION) return fromAxisAngle([-y, x, 0], Math.atan2(Math.hypot(x, y), z))
  if (z > 0) return identity
  onWarning?.({
    code: 'hopf-singularity',
    message: 'Every great circle leads from +z to −z; the one about x was taken.',
  })
  return [0, 1, 0, 0]
}

/** Geodesic Hopf coordinates: a turn of `angle` radians about +z, then the shortest tilt of +z to a unit `direction`. */
export function fromHopf(direction: ArrayLike<number>, angle: number, options: HopfOptions = {}): Quaternion {
  checkOptions('rotations.fromHopf', options, ['onWarning'])
  const target = readVector('rotations.fromHopf', 'direction', direction)
  if (Math.abs(Math.hypot(...target) - 1) > HALF_PRECISION) {
    throw badValue('rotations.fromHopf', 'direction', direction, 'a vector of length 1')
  }
  return compose(tiltTo(target, options), fromAxisAngle([0, 0, 1], angle))
}

/** The inverse of `fromHopf`, with an angle from −π to π. */
export function toHopf(rotation: Quaternion, options: HopfOptions = {}): { direction: Vector3; angle: number } {
  checkOptions('rotations.toHopf', options, ['onWarning'])
  const direction = apply(rotation, [0, 0, 1])
  const [w, , , z] = principal(compose(invert(tiltTo(direction, options)), rotation))
  return { direction, angle: 2 * Math.atan2(z, w) }
}
