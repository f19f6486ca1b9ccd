import { mat4, vec3 } from 'gl-matrix'
import type { Bounds } from '../../geometry/mesh.ts'
import type { Vector3 } from '../../math/vector.ts'

export type Point = Vector3

/** A perspective camera that orbits a point. Write to its fields freely. */
export interface Camera {
  /** The point looked at, in metres. */
  target: Vector3
  /** From the target, in metres. */
  distance: number
  /** Where the camera stands, in degrees anticlockwise from +x. */
  azimuth: number
  /** In degrees above the horizontal. */
  elevation: number
  /** From the bottom of the picture to its top, in degrees. */
  fieldOfView: number
}

/** A direction, in degrees: anticlockwise from +x, and above the horizontal. */
export interface Bearing {
  azimuth: number
  elevation: number
}

/** Unit vectors in the world. */
export interface Axes {
  right: Point
  up: Point
  /** From the target towards the eye. */
  back: Point
}

/** Column-major 4×4 matrices: from the world to the eye, and from the eye to clip space. */
export interface Lens {
  view: mat4
  projection: mat4
}

export const RADIANS = Math.PI / 180

export function createCamera(): Camera {
  return { target: [0, 0, 0.5], distance: 4, azimuth: -60, elevation: 15, fieldOfView: 30 }
}

export function axesOf({ azimuth, elevation }: Bearing): Axes {
  const [cosA, sinA] = [Math.cos(azimuth * RADIANS), Math.sin(azimuth * RADIANS)]
  const [cosE, sinE] = [Math.cos(elevation * RADIANS), Math.sin(elevation * RADIANS)]
  return { right: [-sinA, cosA, 0], up: [-cosA * sinE, -sinA * sinE, cosE], back: [cosA * cosE, sinA * cosE, sinE] }
}

/** A matrix in double precision, where gl-matrix's own are in single. */
export function createMatrix(): mat4 {
  return mat4.identity(Array.from<number>({ length: 16 }))
}

export function centreOf({ min, max }: Bounds): Point {
  return [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2]
}

export function cornersOf({ min, max }: Bounds): Point[] {
  return Array.from({ length: 8 }, (_, at) => [
    (at & 1 ? max : min)[0],
    (at & 2 ? max : min)[1],
    (at & 4 ? max : min)[2],
  ])
}

export function viewFrom(bearing: Bearing, target: Point, distance: number): mat4 {
  const { up, back } = axesOf(bearing)
  return mat4.lookAt(createMatrix(), vec3.scaleAndAdd([0, 0, 0], target, back, distance), target, up)
}

/** The camera's matrices, with a depth range that holds the bounds. */
export function lensOf(camera: Camera, aspect: number, bounds: Bounds): Lens {
  const view = viewFrom(camera, camera.target, camera.distance)
  const depths = cornersOf(bounds).map((corner) => -vec3.transformMat4(corner, corner, view)[2])
  const far = 1.5 * Math.max(camera.distance, ...depths)
  const near = Math.max(0.5 * Math.min(camera.distance, ...depths), camera.distance / 100)
  return { view, projection: mat4.perspective(createMatrix(), camera.fieldOfView * RADIANS, aspect, near, far) }
}
