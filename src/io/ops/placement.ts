import { mat4 } from 'gl-matrix'

/** Where a row of an OPS puts its object, in metres and radians. The names are those of the root's attributes. */
export interface Placement {
  pos: [x: number, y: number, z: number]
  scale: number
  inclinationAzimut: number
  inclinationAngle: number
  rotation: number
}

/** The entries of a 4×4 matrix that make a frame: three axes, then the origin. */
const FRAME_ENTRIES = [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14]

/** From the object's own space to the world: spin about z, scale, lean towards the azimuth, move. */
export function frameOfPlacement(placement: Placement): Float64Array {
  return frameOf(matrixOf(placement))
}

/** From the world to the object's own space. */
export function inverseOfPlacement(placement: Placement): Float64Array {
  const matrix = matrixOf(placement)
  mat4.invert(matrix, matrix)
  return frameOf(matrix)
}

function matrixOf({ pos, scale, inclinationAzimut, inclinationAngle, rotation }: Placement): mat4 {
  const matrix = mat4.fromTranslation(new Float64Array(16), pos)
  mat4.rotateZ(matrix, matrix, inclinationAzimut)
  mat4.rotateY(matrix, matrix, inclinationAngle)
  mat4.rotateZ(matrix, matrix, rotation - inclinationAzimut)
  return mat4.scale(matrix, matrix, [scale, scale, scale])
}

function frameOf(matrix: mat4): Float64Array {
  return Float64Array.from(FRAME_ENTRIES, (entry) => matrix[entry])
}

/** The placement of a frame that is a rotation, a uniform scale and a move. */
export function placementOfFrame(frame: Float64Array): Placement {
  const lean = Math.hypot(frame[6], frame[7])
  const inclinationAzimut = lean === 0 ? 0 : Math.atan2(frame[7], frame[6])
  const inclinationAngle = Math.atan2(lean, frame[8])
  const leaning = { pos: [0, 0, 0], scale: 1, inclinationAzimut, inclinationAngle, rotation: 0 } satisfies Placement
  const upright = composeFrames(inverseOfPlacement(leaning), frame, new Float64Array(12))
  const rotation = Math.atan2(upright[1], upright[0])
  return { ...leaning, pos: [frame[9], frame[10], frame[11]], scale: Math.hypot(lean, frame[8]), rotation }
}

/** Writes the frame that applies `inner` and then `outer`. `out` must be neither of them. */
export function composeFrames(outer: Float64Array, inner: Float64Array, out: Float64Array): Float64Array {
  for (let at = 0; at < 12; at += 3) {
    for (let row = 0; row < 3; row++) {
      const turned = outer[row] * inner[at] + outer[3 + row] * inner[at + 1] + outer[6 + row] * inner[at + 2]
      out[at + row] = at === 9 ? turned + outer[9 + row] : turned
    }
  }
  return out
}
