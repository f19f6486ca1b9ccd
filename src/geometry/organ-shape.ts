import type { ReferenceMesh } from './reference-mesh.ts'

/** Samples along a curve, evenly spaced by arc length from base to tip. */
export const CURVE_SAMPLES = 32
/** Numbers in a curve: for each sample its x, its z, and the x and z of its unit tangent. */
export const CURVE_SIZE = 4 * CURVE_SAMPLES

/**
 * Everything that turns a shared mesh into one organ. Export, light and the shaders all evaluate this same shape.
 * A curve is a centre line of length 1 in the organ's xz plane, which leaves the origin along +x.
 */
export interface OrganShape {
  mesh: ReferenceMesh
  /** Twelve numbers: the images of the x, y and z axes, then of the origin. */
  matrix: Float64Array
  /** Factors on y and z at the mesh's least and greatest x. */
  taperBase: number
  taperTip: number
  curve: Float64Array | undefined
}

/** Writes the world positions of an organ's vertices into `out`, from index `at`. */
export function writeOrganPositions(shape: OrganShape, out: Float64Array, at = 0): void {
  if (shape.curve) writeBent(shape, shape.curve, out, at)
  else writeStraight(shape, out, at)
}

function writeStraight({ mesh, matrix: m, taperBase, taperTip }: OrganShape, out: Float64Array, at: number): void {
  const { positions, bounds } = mesh
  const start = bounds.min[0]
  const span = bounds.max[0] - start
  const slope = span > 0 ? (taperTip - taperBase) / span : 0
  for (let from = 0; from < positions.length; from += 3) {
    const x = positions[from]
    const taper = taperBase + slope * (x - start)
    const y = taper * positions[from + 1]
    const z = taper * positions[from + 2]
    out[at + from] = m[0] * x + m[3] * y + m[6] * z + m[9]
    out[at + from + 1] = m[1] * x + m[4] * y + m[7] * z + m[10]
    out[at + from + 2] = m[2] * x + m[5] * y + m[8] * z + m[11]
  }
}

const heading = new Float64Array(3)
const normal = new Float64Array(3)

function writeBent(shape: OrganShape, curve: Float64Array, out: Float64Array, at: number): void {
  const { mesh, matrix: m, taperBase, taperTip } = shape
  const { positions, bounds } = mesh
  const start = bounds.min[0]
  const span = bounds.max[0] - start
  const length = span * setUnit(heading, m[0], m[1], m[2])
  const thickness = setUnit(normal, m[6], m[7], m[8])
  if (thickness === 0) setUnit(normal, m[1] * m[5] - m[2] * m[4], m[2] * m[3] - m[0] * m[5], m[0] * m[4] - m[1] * m[3])
  for (let from = 0; from < positions.length; from += 3) {
    const share = span > 0 ? (positions[from] - start) / span : 0
    const taper = taperBase + (taperTip - taperBase) * share
    const y = taper * positions[from + 1]
    const z = taper * positions[from + 2] * thickness
    const place = share * (CURVE_SAMPLES - 1)
    const sample = Math.min(Math.floor(place), CURVE_SAMPLES - 2)
    const row = 4 * sample
    const blend = place - sample
    const forward = length * between(curve, row, blend) - z * between(curve, row + 3, blend)
    const upward = length * between(curve, row + 1, blend) + z * between(curve, row + 2, blend)
    for (let axis = 0; axis < 3; axis++) {
      out[at + from + axis] =
        m[9 + axis] + m[axis] * start + heading[axis] * forward + m[3 + axis] * y + normal[axis] * upward
    }
  }
}

function between(curve: Float64Array, at: number, blend: number): number {
  return curve[at] + (curve[at + 4] - curve[at]) * blend
}

/** Returns the length that the vector had. */
function setUnit(out: Float64Array, x: number, y: number, z: number): number {
  const length = Math.sqrt(x * x + y * y + z * z)
  const scale = length > 0 ? 1 / length : 0
  out[0] = x * scale
  out[1] = y * scale
  out[2] = z * scale
  return length
}
