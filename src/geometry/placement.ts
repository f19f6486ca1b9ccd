import { mat4 } from 'gl-matrix'
import { checkNumbers } from '../math/arguments.ts'
import { fromMat4 } from '../math/matrix.ts'
import { readVector } from '../math/vector.ts'

/** Where an object stands in a scene, as an OPS file says it. Angles are in radians. */
export interface Placement {
  /** Default: the origin. */
  position?: ArrayLike<number>
  /** Default: 1. */
  scale?: number
  /** About its own vertical. Default: 0. */
  rotation?: number
  /** The direction in which it leans, anticlockwise from +x. Default: 0. */
  inclinationAzimuth?: number
  /** How far it leans. Default: 0. */
  inclinationAngle?: number
}

/** Twelve numbers that scale an object, turn it, lean it and move it. */
export function placementMatrix(placement: Placement): Float64Array {
  const { position = [0, 0, 0], scale = 1, rotation = 0, inclinationAzimuth = 0, inclinationAngle = 0 } = placement
  checkNumbers('A placement', { scale, rotation, inclinationAzimuth, inclinationAngle })
  const matrix = mat4.fromTranslation([], readVector('A placement', 'position', position))
  mat4.rotate(matrix, matrix, inclinationAngle, [-Math.sin(inclinationAzimuth), Math.cos(inclinationAzimuth), 0])
  mat4.rotateZ(matrix, matrix, rotation)
  return fromMat4(mat4.scale(matrix, matrix, [scale, scale, scale]))
}
