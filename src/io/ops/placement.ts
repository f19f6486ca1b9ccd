import { placementMatrix } from '../../geometry/placement.ts'
import { invertMatrix, multiplyMatrices } from '../../math/matrix.ts'

/** Where a row of an OPS puts its object, in metres and radians. The names are those of the root's attributes. */
export interface Placement {
  pos: number[]
  scale: number
  inclinationAzimut: number
  inclinationAngle: number
  rotation: number
}

/** From the object's own space to the world. */
export function matrixOfPlacement({
  pos,
  scale,
  inclinationAzimut,
  inclinationAngle,
  rotation,
}: Placement): Float64Array {
  return placementMatrix({ position: pos, scale, inclinationAzimuth: inclinationAzimut, inclinationAngle, rotation })
}

/** The placement of a matrix that is a rotation, a uniform scale and a move. */
export function placementOfMatrix(matrix: Float64Array): Placement {
  const lean = Math.hypot(matrix[6], matrix[7])
  const inclinationAzimut = lean === 0 ? 0 : Math.atan2(matrix[7], matrix[6])
  const inclinationAngle = Math.atan2(lean, matrix[8])
  const leaning = placementMatrix({ inclinationAzimuth: inclinationAzimut, inclinationAngle })
  const upright = multiplyMatrices(invertMatrix(leaning) as Float64Array, matrix)
  const rotation = Math.atan2(upright[1], upright[0])
  return {
    pos: [...matrix.subarray(9)],
    scale: Math.hypot(lean, matrix[8]),
    inclinationAzimut,
    inclinationAngle,
    rotation,
  }
}
