import { diagonal, type Matrix, product, scaled, transpose } from './dense.ts'
import { fromQuaternion, type Quaternion, toMatrix } from './quaternion.ts'
import { readVector } from './vector.ts'

/** 4×3: three orthonormal columns that are square to the quaternion. It is twice `tangentBody`. */
export function tangentBasis(rotation: Quaternion): Matrix {
  const [w, x, y, z] = fromQuaternion(rotation)
  return [
    [-x, -y, -z],
    [w, -z, y],
    [z, w, -x],
    [-y, x, w],
  ]
}

/** 4×3: how w, x, y and z change with a small turn about the body's own axes. */
export function tangentBody(rotation: Quaternion): Matrix {
  return scaled(tangentBasis(rotation), 0.5)
}

/** 4×3: how w, x, y and z change with a small turn about the world's axes. */
export function tangentWorld(rotation: Quaternion): Matrix {
  return product(tangentBody(rotation), transpose(toMatrix(rotation)))
}

/** 4×4: how a unit quaternion changes with the four raw numbers that it was normalised from. */
export function normalize(components: ArrayLike<number>): Matrix {
  const basis = tangentBasis(fromQuaternion(components))
  return scaled(product(basis, transpose(basis)), 1 / Math.hypot(...Array.from(components)))
}

/** 3×3: how a rotated point moves with a small turn about the body's own axes. */
export function rotateByTangent(rotation: Quaternion, point: ArrayLike<number>): Matrix {
  const [x, y, z] = readVector('rotations.jacobians', 'point', point)
  return product(toMatrix(rotation), [
    [0, z, -y],
    [-z, 0, x],
    [y, -x, 0],
  ])
}

/** 3×4: how a rotated point moves with the unit quaternion's four numbers, if they are normalised again. */
export function rotateByQuaternion(rotation: Quaternion, point: ArrayLike<number>): Matrix {
  return scaled(product(rotateByTangent(rotation, point), transpose(tangentBasis(rotation))), 2)
}

/** 4×3: how w, x, y and z change with the modified Rodrigues parameters. */
export function quaternionByModifiedRodrigues(parameters: ArrayLike<number>): Matrix {
  const m = readVector('rotations.jacobians', 'parameters', parameters)
  const d = 1 + m[0] ** 2 + m[1] ** 2 + m[2] ** 2
  const direct = [[0, 0, 0], ...diagonal(3, 2 / d)]
  return [1, ...m].map((factor, row) => m.map((value, column) => direct[row][column] - (4 * factor * value) / d ** 2))
}
