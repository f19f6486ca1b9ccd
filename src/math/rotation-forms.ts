import { vec3 } from 'gl-matrix'
import { PhytomerError } from '../error.ts'
import { badValue, readNumbers } from './arguments.ts'
import { areClose, diagonal, type Matrix, product, readMatrixRows, transpose } from './dense.ts'
import {
  compose,
  fromAxisAngle,
  fromQuaternion,
  identity,
  invert,
  principal,
  type Quaternion,
  toAxisAngle,
  toMatrix,
} from './quaternion.ts'
import { cross, readVector, scale, type Vector3 } from './vector.ts'

/** Lets through a rotation whose entries were rounded to three decimals. */
const MATRIX_TOLERANCE = 0.01

/** The rotation of a 3×3 matrix, given as rows (Shepperd's method). A scaling or a reflection is an error. */
export function fromMatrix(matrix: readonly ArrayLike<number>[]): Quaternion {
  const rows = readMatrixRows('rotations.fromMatrix', matrix)
  if (!isRotation(rows)) throw badValue('rotations.fromMatrix', 'matrix', rows, 'three orthonormal, right-handed rows')
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = rows
  const multiples = [
    [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
    [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
    [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
    [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
  ]
  const sizes = multiples.map((row, at) => row[at])
  return principal(fromQuaternion(multiples[sizes.indexOf(Math.max(...sizes))]))
}

function isRotation(rows: Matrix): boolean {
  if (rows.length !== 3 || rows[0].length !== 3) return false
  const [x, y, z] = rows as Vector3[]
  const isOrthonormal = areClose(product(rows, transpose(rows)).flat(), diagonal(3).flat(), {
    absolute: MATRIX_TOLERANCE,
  })
  return isOrthonormal && vec3.dot(cross(x, y), z) > 0
}

/** A turn about a vector by its length, in radians. */
export function fromRotationVector(vector: ArrayLike<number>): Quaternion {
  const angle = Math.hypot(...readVector('rotations.fromRotationVector', 'vector', vector))
  return angle === 0 ? identity : fromAxisAngle(vector, angle)
}

/** The axis times the angle, which is at most π. */
export function toRotationVector(rotation: Quaternion): Vector3 {
  const { axis, angle } = toAxisAngle(rotation)
  return scale(axis, angle)
}

/** From modified Rodrigues parameters: the axis times tan(angle / 4). */
export function fromModifiedRodrigues(parameters: ArrayLike<number>): Quaternion {
  const m = readVector('rotations.fromModifiedRodrigues', 'parameters', parameters)
  return fromQuaternion([1 - vec3.squaredLength(m), ...scale(m, 2)])
}

/** The modified Rodrigues parameters whose length is at most 1. */
export function toModifiedRodrigues(rotation: Quaternion): Vector3 {
  const [w, ...vector] = principal(rotation)
  return scale(vector, 1 / (1 + w))
}

/** From a Rodrigues (Gibbs) vector: the axis times tan(angle / 2). */
export function fromRodrigues(vector: ArrayLike<number>): Quaternion {
  return fromQuaternion([1, ...readVector('rotations.fromRodrigues', 'vector', vector)])
}

/** The Rodrigues (Gibbs) vector. A half turn has none, and is an error. */
export function toRodrigues(rotation: Quaternion): Vector3 {
  const [w, ...vector] = principal(rotation)
  if (w > Number.EPSILON) return scale(vector, 1 / w)
  throw new PhytomerError('singular-point', 'A half turn has no Rodrigues vector. Use toModifiedRodrigues.')
}

const AXES = diagonal(3)

function readOrder(caller: string, order: string, leastLetters: number): number[] {
  if (typeof order === 'string' && /^[XYZ]{1,3}$/.test(order) && !/(.)\1/.test(order) && order.length >= leastLetters) {
    return Array.from(order, (letter) => 'XYZ'.indexOf(letter))
  }
  const count = leastLetters === 3 ? 'three' : 'one to three'
  throw badValue(caller, 'order', order, `${count} of X, Y and Z with no letter twice in a row, such as "ZYX"`)
}

/** The product of turns, in radians, about the axes named. The last acts first: `ZYX` takes yaw, pitch and roll. */
export function fromEuler(order: string, angles: ArrayLike<number>): Quaternion {
  const axes = readOrder('rotations.fromEuler', order, 1)
  const turns = readNumbers('rotations.fromEuler', 'angles', angles, axes.length)
  return compose(...axes.map((axis, at) => fromAxisAngle(AXES[axis], turns[at])))
}

const GIMBAL_LOCK = 1e-12

/** The three angles of one of the twelve Euler orders. At gimbal lock the first is 0. */
export function toEuler(order: string, rotation: Quaternion): Vector3 {
  const [i, j, k] = readOrder('rotations.toEuler', order, 3)
  const l = 3 - i - j
  const sign = (i + 1) % 3 === j ? 1 : -1
  const r = toMatrix(rotation)
  const [sine, cosine, second] =
    k === l
      ? [-sign * r[j][l], r[l][l], Math.atan2(sign * r[i][l], Math.hypot(r[i][i], r[i][j]))]
      : [r[j][i], -sign * r[l][i], Math.atan2(Math.hypot(r[i][j], r[i][l]), r[i][i])]
  const first = Math.max(Math.abs(sine), Math.abs(cosine)) < GIMBAL_LOCK ? 0 : Math.atan2(sine, cosine)
  const rest = principal(compose(invert(fromEuler(order.slice(0, 2), [first, second])), rotation))
  return [first, second, 2 * Math.atan2(rest[1 + k], rest[0])]
}
