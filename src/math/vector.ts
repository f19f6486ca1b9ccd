import { vec3 } from 'gl-matrix'
import { badValue, isList, readNumbers } from './arguments.ts'

/** A point or a direction in space. */
export type Vector3 = [x: number, y: number, z: number]

/** Points with two or three coordinates each; a missing z is 0. */
export type PointList = readonly ArrayLike<number>[]

/** One of the three axes of a frame. */
export type Axis = 'x' | 'y' | 'z'

export const AXIS_NUMBERS: Readonly<Record<Axis, number>> = { x: 0, y: 1, z: 2 }

export const RADIANS_PER_DEGREE = Math.PI / 180

/** A length below which a vector has no direction. */
export const NEGLIGIBLE = 1e-12

// gl-matrix writes into the array that it is given. Plain arrays keep double precision, which its own would not.

export const subtract = (a: Vector3, b: Vector3): Vector3 => vec3.subtract([0, 0, 0], a, b) as Vector3

export const scale = (a: Vector3, factor: number): Vector3 => vec3.scale([0, 0, 0], a, factor) as Vector3

export const cross = (a: Vector3, b: Vector3): Vector3 => vec3.cross([0, 0, 0], a, b) as Vector3

/** a + factor · b. */
export const addScaled = (a: Vector3, b: Vector3, factor = 1): Vector3 =>
  vec3.scaleAndAdd([0, 0, 0], a, b, factor) as Vector3

/** The direction of a vector, unless it is too short to have one. */
export function unit(vector: Vector3, shortest = NEGLIGIBLE): Vector3 | undefined {
  const length = Math.hypot(...vector)
  return length > shortest ? [vector[0] / length, vector[1] / length, vector[2] / length] : undefined
}

export const clamp = (value: number, least = 0, most = 1): number => Math.min(Math.max(value, least), most)

/** A checked copy of three finite numbers. */
export function readVector(caller: string, name: string, vector: ArrayLike<number>): Vector3 {
  return readNumbers(caller, name, vector, 3) as Vector3
}

/** A checked copy of two or more points. */
export function readPoints(caller: string, name: string, points: PointList): Vector3[] {
  if (!Array.isArray(points) || points.length < 2) throw badValue(caller, name, points, 'two or more points')
  return Array.from(points, (point: ArrayLike<number>, at) =>
    readVector(caller, `${name}[${at}]`, isList(point) && point.length === 2 ? [point[0], point[1], 0] : point),
  )
}
