import { vec3 } from 'gl-matrix'
import { sineAndCosine } from '../../math/sine-cosine.ts'

// A frame is nine numbers: its x, y and z axes. Going round from its length axis they are heading, side and normal.

/** Below this length a vector has no direction. */
export const TINY = 1e-12

export function createVector(): Float64Array {
  return new Float64Array(3)
}

/** Copies out the axis of this number, counted round: `lengthAxis + 1` is the side. */
export function readAxis(out: Float64Array, frame: Float64Array, axis: number): Float64Array {
  const at = 3 * (axis % 3)
  out[0] = frame[at]
  out[1] = frame[at + 1]
  out[2] = frame[at + 2]
  return out
}

// gl-matrix serves every kind of array in the program, which makes it slow for the stages that all nodes go through.

export function dot(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

export function addScaled(out: Float64Array, vector: Float64Array, factor: number): void {
  out[0] += vector[0] * factor
  out[1] += vector[1] * factor
  out[2] += vector[2] * factor
}

/** Takes from a vector its part along a unit vector, and returns the length of what is left. */
export function reject(out: Float64Array, vector: Float64Array, unit: Float64Array): number {
  vec3.scaleAndAdd(out, vector, unit, -vec3.dot(vector, unit))
  return Math.sqrt(vec3.squaredLength(out))
}

const normal = createVector()
const side = createVector()

export function setFrame(frame: Float64Array, lengthAxis: number, heading: Float64Array, toSide: Float64Array): void {
  vec3.cross(normal, heading, toSide)
  for (let row = 0; row < 3; row++) {
    frame[3 * lengthAxis + row] = heading[row]
    frame[3 * ((lengthAxis + 1) % 3) + row] = toSide[row]
    frame[3 * ((lengthAxis + 2) % 3) + row] = normal[row]
  }
}

/** Gives a frame a new heading, and keeps its side as near as can be. */
export function aim(frame: Float64Array, lengthAxis: number, heading: Float64Array): void {
  if (reject(side, readAxis(side, frame, lengthAxis + 1), heading) <= TINY) {
    reject(side, readAxis(side, frame, lengthAxis + 2), heading)
  }
  vec3.normalize(side, side)
  setFrame(frame, lengthAxis, heading, side)
}

const trigonometry = new Float64Array(2)

/** Turns a frame about one of its own axes, by radians. */
export function turnAboutOwnAxis(frame: Float64Array, axis: number, angle: number): void {
  sineAndCosine(trigonometry, angle)
  const sine = trigonometry[0]
  const cosine = trigonometry[1]
  const first = axis === 2 ? 0 : 3 * axis + 3
  const second = axis === 0 ? 6 : 3 * axis - 3
  const ux = frame[first],
    uy = frame[first + 1],
    uz = frame[first + 2]
  const vx = frame[second],
    vy = frame[second + 1],
    vz = frame[second + 2]
  frame[first] = cosine * ux + sine * vx
  frame[first + 1] = cosine * uy + sine * vy
  frame[first + 2] = cosine * uz + sine * vz
  frame[second] = cosine * vx - sine * ux
  frame[second + 1] = cosine * vy - sine * uy
  frame[second + 2] = cosine * vz - sine * uz
}

/** Turns a frame about a unit vector, by radians (Rodrigues' formula). */
export function turnAbout(frame: Float64Array, pivot: Float64Array, angle: number): void {
  const cosine = Math.cos(angle)
  const sine = Math.sin(angle)
  const x = pivot[0]
  const y = pivot[1]
  const z = pivot[2]
  for (let at = 0; at < 9; at += 3) {
    const u = frame[at]
    const v = frame[at + 1]
    const w = frame[at + 2]
    const along = (x * u + y * v + z * w) * (1 - cosine)
    frame[at] = u * cosine + (y * w - z * v) * sine + x * along
    frame[at + 1] = v * cosine + (z * u - x * w) * sine + y * along
    frame[at + 2] = w * cosine + (x * v - y * u) * sine + z * along
  }
}

/** The angle of a unit vector from `up`, in radians. */
export function zenithOf(direction: Float64Array, up: Float64Array): number {
  vec3.cross(normal, direction, up)
  return Math.atan2(Math.sqrt(vec3.squaredLength(normal)), vec3.dot(direction, up))
}

/** Takes a vector from a frame's own space to the space that the frame is in. */
export function fromFrame(out: Float64Array, frame: Float64Array, x: number, y: number, z: number): Float64Array {
  for (let row = 0; row < 3; row++) out[row] = frame[row] * x + frame[3 + row] * y + frame[6 + row] * z
  return out
}

/** Takes a point from a plant's space, in its unit, to the world. */
export function toWorld(out: Float64Array, space: Float64Array, scale: number): Float64Array {
  fromFrame(out, space, scale * out[0], scale * out[1], scale * out[2])
  for (let row = 0; row < 3; row++) out[row] += space[9 + row]
  return out
}

/** Makes a rotation of any three axes, keeping the direction of the heading. Returns the length that it had. */
export function straighten(frame: Float64Array, lengthAxis: number): number {
  const heading = readAxis(createVector(), frame, lengthAxis)
  const length = vec3.length(heading)
  if (length === 0) heading[lengthAxis] = 1
  vec3.normalize(heading, heading)
  vec3.normalize(side, readAxis(side, frame, lengthAxis + 1))
  // A flattened matrix has no side of its own; some axis of the world is then across the heading.
  for (let axis = 0; reject(side, side, heading) < 1e-6; axis++) side.fill(0)[axis] = 1
  vec3.normalize(side, side)
  setFrame(frame, lengthAxis, heading, side)
  return length
}
