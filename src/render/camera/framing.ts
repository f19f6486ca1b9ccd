import { vec3 } from 'gl-matrix'
import type { Bounds } from '../../geometry/mesh.ts'
import { axesOf, type Bearing, type Camera, RADIANS } from './camera.ts'

/** What the camera takes in, and from where. */
export interface FramingOptions extends Partial<Bearing> {
  /** 1 fits the picture; 2 is twice as close. */
  zoom?: number
  /** A box to frame instead of the organs, such as the one that they will fill when grown. */
  bounds?: Bounds
}

export const FRAMING_OPTIONS = ['azimuth', 'elevation', 'zoom', 'bounds']

/** Hands points to `visit`, as the first `length` numbers of an array of x, y, z. */
export type PointSource = (visit: (points: ArrayLike<number>, length: number) => void) => void

/** The shares of the picture's width or height to leave empty on each side. */
export interface Margins {
  left: number
  right: number
  bottom: number
  top: number
}

/** Looks down on a field more steeply than on a tree. */
export function suitableElevation({ min, max }: Bounds): number {
  const width = Math.max(max[0] - min[0], max[1] - min[1])
  const flatness = 1 - Math.min(1, (1.3 * (max[2] - min[2])) / (width || 1))
  return 14 + 16 * flatness
}

/** Moves a camera, without turning it, to the nearest place from which it sees every point. */
export function fitCamera(camera: Camera, source: PointSource, aspect: number, margins: Margins): void {
  const { right, up, back } = axesOf(camera)
  const tangent = Math.tan((camera.fieldOfView * RADIANS) / 2)
  const slopes = [
    aspect * tangent * (1 - 2 * margins.right),
    aspect * tangent * (1 - 2 * margins.left),
    tangent * (1 - 2 * margins.top),
    tangent * (1 - 2 * margins.bottom),
  ]
  // Each side of the frustum slides in until it touches a point. The last two directions give the depth of the scene.
  const sideways = [right, vec3.negate([0, 0, 0], right), up, vec3.negate([0, 0, 0], up)]
  const normals = sideways.map((side, at) => vec3.scaleAndAdd([0, 0, 0], side, back, slopes[at]))
  const reach = furthestAlong([...normals, back, vec3.negate([0, 0, 0], back)], source)
  if (!reach.every(Number.isFinite)) return
  const needed = (side: number): number => (reach[side] + reach[side + 1]) / (slopes[side] + slopes[side + 1])
  const middle = (reach[4] - reach[5]) / 2
  const distance = Math.max(needed(0) - middle, needed(2) - middle, 1.2 * (reach[4] - middle)) || 1
  const centred = (side: number): number =>
    (reach[side] - reach[side + 1] - (slopes[side] - slopes[side + 1]) * (middle + distance)) / 2
  const [across, above] = [centred(0), centred(2)]
  for (let axis = 0; axis < 3; axis++)
    camera.target[axis] = right[axis] * across + up[axis] * above + back[axis] * middle
  camera.distance = distance
}

function furthestAlong(directions: readonly vec3[], source: PointSource): Float64Array {
  const reach = new Float64Array(directions.length).fill(-Infinity)
  source((points, length) => {
    for (let side = 0; side < directions.length; side++) {
      const direction = directions[side]
      for (let at = 0; at < length; at += 3) {
        const along = direction[0] * points[at] + direction[1] * points[at + 1] + direction[2] * points[at + 2]
        if (along > reach[side] && along < Infinity) reach[side] = along
      }
    }
  })
  return reach
}
