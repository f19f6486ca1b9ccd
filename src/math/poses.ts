import { checkOptions } from '../options.ts'
import { badValue, checkNumbers, isList } from './arguments.ts'
import { areClose, type Tolerance } from './dense.ts'
import type { Quaternion } from './quaternion.ts'
import * as rotations from './quaternion.ts'
import { addScaled, readVector, scale, subtract, type Vector3 } from './vector.ts'

/** A rigid placement, from an object's own coordinates to its parent's. */
export interface Pose {
  readonly position: Readonly<Vector3>
  readonly rotation: Quaternion
}

/** The pose that moves nothing. */
export const identity: Pose = Object.freeze({
  position: Object.freeze([0, 0, 0] as const),
  rotation: rotations.identity,
})

/** A checked pose, by default at the origin and unrotated. The rotation is normalised. */
export function create(parts: { position?: ArrayLike<number>; rotation?: ArrayLike<number> } = {}): Pose {
  checkOptions('poses.create', parts, ['position', 'rotation'])
  const { position = identity.position, rotation = identity.rotation } = parts
  return { position: readVector('A pose', 'position', position), rotation: rotations.fromQuaternion(rotation) }
}

const positionOf = (pose: Pose): Vector3 => readVector('A pose', 'position', pose?.position)

/** The product of poses, each given in the coordinates of the one before. */
export function compose(...factors: Pose[]): Pose {
  return factors.reduce(
    (a, b) => ({ position: apply(a, positionOf(b)), rotation: rotations.compose(a.rotation, b.rotation) }),
    identity,
  )
}

/** The pose that undoes this one. */
export function invert(pose: Pose): Pose {
  return { position: applyInverse(pose, identity.position), rotation: rotations.invert(pose.rotation) }
}

/** a · b⁻¹: the motion, in the parent's coordinates, that carries b to a. */
export function divideRight(a: Pose, b: Pose): Pose {
  return compose(a, invert(b))
}

/** a⁻¹ · b: b as seen from a. */
export function divideLeft(a: Pose, b: Pose): Pose {
  return {
    position: applyInverse(a, positionOf(b)),
    rotation: rotations.compose(rotations.invert(a.rotation), b.rotation),
  }
}

const invertParts = (pose: Pose): Pose => ({
  position: scale(positionOf(pose), -1),
  rotation: rotations.invert(pose.rotation),
})

/** Adds the positions and multiplies the rotations, so that neither affects the other. */
export function composeParts(a: Pose, b: Pose): Pose {
  return { position: addScaled(positionOf(a), positionOf(b)), rotation: rotations.compose(a.rotation, b.rotation) }
}

/** The pose x for which `composeParts(x, b)` is a. */
export function dividePartsRight(a: Pose, b: Pose): Pose {
  return composeParts(a, invertParts(b))
}

/** The pose x for which `composeParts(a, x)` is b. */
export function dividePartsLeft(a: Pose, b: Pose): Pose {
  return composeParts(invertParts(a), b)
}

/** Goes from a at t = 0 to b at t = 1, along a straight line and the shorter arc. Other values of t extrapolate. */
export function interpolate(a: Pose, b: Pose, t: number): Pose {
  checkNumbers('poses.interpolate', { t })
  const step = dividePartsLeft(a, b)
  return composeParts(a, { position: scale(positionOf(step), t), rotation: rotations.power(step.rotation, t) })
}

/** A point of the object, in the parent's coordinates. */
export function apply(pose: Pose, point: ArrayLike<number>): Vector3 {
  return addScaled(positionOf(pose), rotations.apply(pose.rotation, point))
}

/** A point of the parent, in the object's coordinates. */
export function applyInverse(pose: Pose, point: ArrayLike<number>): Vector3 {
  const offset = subtract(readVector('poses.applyInverse', 'point', point), positionOf(pose))
  return rotations.apply(rotations.invert(pose.rotation), offset)
}

/** `apply` for a flat list of x, y, z, such as a mesh's positions. Pass `invert(pose)` to go the other way. */
export function applyToAll(pose: Pose, coordinates: ArrayLike<number>): Float64Array {
  if (!isList(coordinates) || coordinates.length % 3 !== 0) {
    throw badValue('poses.applyToAll', 'coordinates', coordinates, 'a flat list with three numbers for each point')
  }
  const [px, py, pz] = positionOf(pose)
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = rotations.toMatrix(pose.rotation)
  const moved = new Float64Array(coordinates.length)
  for (let at = 0; at < moved.length; at += 3) {
    const x = coordinates[at]
    const y = coordinates[at + 1]
    const z = coordinates[at + 2]
    if (!Number.isFinite(x + y + z)) throw badValue('poses.applyToAll', `point ${at / 3}`, [x, y, z], 'finite numbers')
    moved[at] = px + xx * x + xy * y + xz * z
    moved[at + 1] = py + yx * x + yy * y + yz * z
    moved[at + 2] = pz + zx * x + zy * y + zz * z
  }
  return moved
}

/** Whether positions and rotations both agree. With `signAware`, a quaternion differs from its negative. */
export function isClose(a: Pose, b: Pose, options: Tolerance & { signAware?: boolean } = {}): boolean {
  checkOptions('poses.isClose', options, ['absolute', 'relative', 'signAware'])
  const { signAware = false, ...tolerance } = options
  const entries = ({ rotation }: Pose): readonly number[] =>
    signAware ? rotation : rotations.toMatrix(rotation).flat()
  return areClose(positionOf(a), positionOf(b), tolerance) && areClose(entries(a), entries(b), tolerance)
}
