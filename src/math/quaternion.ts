import { mat3, quat, vec3 } from 'gl-matrix'
import { badValue, checkNumbers, readNumbers } from './arguments.ts'
import { type Matrix, transpose } from './dense.ts'
import { cross, readVector, scale, unit, type Vector3 } from './vector.ts'

/** A rotation as a unit quaternion, scalar first. gl-matrix and three.js put the scalar last. */
export type Quaternion = readonly [w: number, x: number, y: number, z: number]

/** No rotation. */
export const identity: Quaternion = Object.freeze([1, 0, 0, 0] as const)

/** The rotation of four numbers w, x, y, z, divided by their norm and with their sign kept. */
export function fromQuaternion(components: ArrayLike<number>): Quaternion {
  const [w, x, y, z] = readNumbers('A rotation', 'quaternion', components, 4)
  const norm = Math.hypot(w, x, y, z)
  if (norm === 0) throw badValue('A rotation', 'quaternion', components, 'four numbers that are not all 0')
  return [w / norm, x / norm, y / norm, z / norm]
}

export function toScalarLast(rotation: Quaternion): quat {
  const [w, x, y, z] = fromQuaternion(rotation)
  return [x, y, z, w]
}

/** The product of rotations. The last acts first. */
export function compose(...factors: Quaternion[]): Quaternion {
  const result: quat = [0, 0, 0, 1]
  for (const factor of factors) quat.multiply(result, result, toScalarLast(factor))
  return [result[3], result[0], result[1], result[2]]
}

/** The rotation that undoes this one. */
export function invert(rotation: Quaternion): Quaternion {
  const [w, x, y, z] = fromQuaternion(rotation)
  return [w, 0 - x, 0 - y, 0 - z]
}

/** Of the two quaternions of a rotation, the one whose w is not negative. */
export function principal(rotation: Quaternion): Quaternion {
  const [w, x, y, z] = fromQuaternion(rotation)
  return w < 0 ? [-w, 0 - x, 0 - y, 0 - z] : [w, x, y, z]
}

/** A vector, turned. */
export function apply(rotation: Quaternion, vector: ArrayLike<number>): Vector3 {
  const turned = readVector('rotations.apply', 'vector', vector)
  return vec3.transformQuat(turned, turned, toScalarLast(rotation)) as Vector3
}

/** The 3×3 matrix, as rows, that multiplies column vectors. */
export function toMatrix(rotation: Quaternion): Matrix {
  const columns = mat3.fromQuat([], toScalarLast(rotation)) as number[]
  return transpose([columns.slice(0, 3), columns.slice(3, 6), columns.slice(6)])
}

/** A turn of `angle` radians, anticlockwise about an axis of any length but 0. */
export function fromAxisAngle(axis: ArrayLike<number>, angle: number): Quaternion {
  checkNumbers('rotations.fromAxisAngle', { angle })
  const direction = readDirection('rotations.fromAxisAngle', 'axis', axis)
  return [Math.cos(angle / 2), ...scale(direction, Math.sin(angle / 2))]
}

/** A unit axis and an angle from 0 to π. With no rotation, the axis is +x. */
export function toAxisAngle(rotation: Quaternion): { axis: Vector3; angle: number } {
  const [w, ...vector] = principal(rotation)
  return { axis: unit(vector, 0) ?? [1, 0, 0], angle: 2 * Math.atan2(Math.hypot(...vector), w) }
}

/** The same turn, `exponent` times as far along its shorter arc. */
export function power(rotation: Quaternion, exponent: number): Quaternion {
  checkNumbers('rotations.power', { exponent })
  const { axis, angle } = toAxisAngle(rotation)
  return principal(fromAxisAngle(axis, exponent * angle))
}

/** The shortest rotation that turns one direction into another. */
export function between(from: ArrayLike<number>, to: ArrayLike<number>): Quaternion {
  const a = readDirection('rotations.between', 'from', from)
  const b = readDirection('rotations.between', 'to', to)
  const cosine = vec3.dot(a, b)
  // Near a half turn a + b is short but exact, whereas a × b would be mostly rounding error.
  const normal = cross(a, cosine < 0 ? (vec3.add([0, 0, 0], a, b) as Vector3) : b)
  const axis = unit(normal, 0) ?? cross(a, Math.abs(a[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0])
  return fromAxisAngle(axis, Math.atan2(Math.hypot(...normal), cosine))
}

function readDirection(caller: string, name: string, vector: ArrayLike<number>): Vector3 {
  const direction = unit(readVector(caller, name, vector), 0)
  if (!direction) throw badValue(caller, name, vector, 'a vector that is not zero')
  return direction
}
