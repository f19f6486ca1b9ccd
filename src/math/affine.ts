import { checkOptions } from '../options.ts'
import { badValue, readNumbers } from './arguments.ts'
import { diagonal, inverseOf, type Matrix, product, readMatrixRows, sideBySide, timesVector } from './dense.ts'
import type { Pose } from './poses.ts'
import { toMatrix } from './quaternion.ts'
import { fromEuler } from './rotation-forms.ts'
import { createTransformation, type Transformation } from './transformation.ts'
import { RADIANS_PER_DEGREE, readVector } from './vector.ts'

export type AffineKind = 'translation' | 'linear' | 'affine'

export function createAffine(kind: AffineKind, matrix: Matrix, vector: number[]): Transformation {
  const size = vector.length
  return createTransformation({
    kind,
    matrix,
    vector,
    dimension: matrix[0].length,
    apply: (point) => timesVector(matrix, point).map((value, at) => value + vector[at]),
    inverse: () => {
      const inverse = inverseOf(matrix)
      return createAffine(
        kind,
        inverse,
        timesVector(inverse, vector).map((value) => 0 - value),
      )
    },
    byPoint: () => matrix.map((row) => [...row]),
    byParameters: (point) => {
      const factors = { translation: [1], linear: point, affine: [...point, 1] }[kind]
      return sideBySide(...factors.map((factor) => diagonal(size, factor)))
    },
  })
}

/** x ↦ x + vector. */
export function translation(vector: ArrayLike<number>): Transformation {
  const shift = readNumbers('maps.translation', 'vector', vector)
  if (shift.length === 0) throw badValue('maps.translation', 'vector', vector, 'one or more numbers')
  return createAffine('translation', diagonal(shift.length), shift)
}

/** x ↦ matrix · x, with the matrix as rows. */
export function linear(matrix: readonly ArrayLike<number>[]): Transformation {
  const rows = readMatrixRows('maps.linear', matrix)
  return createAffine('linear', rows, new Array(rows.length).fill(0))
}

/** x ↦ matrix · x + vector, with the matrix as rows. */
export function affine(matrix: readonly ArrayLike<number>[], vector: ArrayLike<number>): Transformation {
  const rows = readMatrixRows('maps.affine', matrix)
  return createAffine('affine', rows, readNumbers('maps.affine', 'vector', vector, rows.length))
}

/** A pose as an affine map. */
export function fromPose(pose: Pose): Transformation {
  return affine(toMatrix(pose?.rotation), pose.position)
}

/** The parts of `maps.place`, which act in the order scale, rotate, translate. */
export interface PlaceOptions {
  /** One factor, or one for each axis. */
  scale?: number | ArrayLike<number>
  /** Angles about x, then y, then z. */
  rotate?: ArrayLike<number>
  /** Whether those are degrees. Default: false, radians. */
  degrees?: boolean
  translate?: ArrayLike<number>
}

/** The affine map of space that scales, then rotates, then translates. */
export function place(options: PlaceOptions = {}): Transformation {
  checkOptions('maps.place', options, ['scale', 'rotate', 'degrees', 'translate'])
  const { scale = 1, rotate = [0, 0, 0], degrees = false, translate = [0, 0, 0] } = options
  const factors = readVector('maps.place', 'scale', typeof scale === 'number' ? [scale, scale, scale] : scale)
  const angles = readVector('maps.place', 'rotate', rotate).map((angle) =>
    degrees ? angle * RADIANS_PER_DEGREE : angle,
  )
  const scaling = diagonal(3).map((row, axis) => row.map((value) => value * factors[axis]))
  const matrix = product(toMatrix(fromEuler('ZYX', angles.reverse())), scaling)
  return affine(matrix, readVector('maps.place', 'translate', translate))
}
