import { mat4, vec3 } from 'gl-matrix'
import { transpose } from './dense.ts'
import type { Transformation } from './transformation.ts'
import type { Vector3 } from './vector.ts'

// An affine map of space is stored as twelve numbers: the images of the x, y and z axes, then of the origin.

export const IDENTITY_MATRIX: readonly number[] = Object.freeze([1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0])

function toMat4(m: ArrayLike<number>): number[] {
  return [m[0], m[1], m[2], 0, m[3], m[4], m[5], 0, m[6], m[7], m[8], 0, m[9], m[10], m[11], 1]
}

export function fromMat4(m: ArrayLike<number>): Float64Array {
  return Float64Array.of(m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10], m[12], m[13], m[14])
}

/** The map that applies `inner`, then `outer`. */
export function multiplyMatrices(outer: ArrayLike<number>, inner: ArrayLike<number>): Float64Array {
  return fromMat4(mat4.multiply([], toMat4(outer), toMat4(inner)))
}

/** The inverse map, unless the matrix is singular. */
export function invertMatrix(matrix: ArrayLike<number>): Float64Array | undefined {
  const inverse = mat4.invert([], toMat4(matrix))
  return inverse ? fromMat4(inverse) : undefined
}

export function transformPoint(matrix: ArrayLike<number>, point: Vector3): Vector3 {
  return vec3.transformMat4([0, 0, 0], point, toMat4(matrix)) as Vector3
}

/** The twelve numbers of a map, if it is known to be an affine map of space. */
export function matrixOfMap(map: object): ArrayLike<number> | undefined {
  const { kind, matrix, vector } = (map ?? {}) as Partial<Transformation>
  if (kind === 'identity') return IDENTITY_MATRIX
  return vector?.length === 3 && matrix?.[0].length === 3 ? [...transpose(matrix).flat(), ...vector] : undefined
}
