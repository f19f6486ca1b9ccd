import type { Bounds } from '../../geometry/mesh.ts'
import { CURVE_SAMPLES, CURVE_SIZE, writeOrganPositions } from '../../geometry/organ-shape.ts'
import { INSTANCE_SIZE, type InstanceBatch } from '../../systems/instances/buffers.ts'
import type { PointSource } from '../camera/framing.ts'
import type { OrganColors } from '../snapshot/snapshot.ts'

export interface BoxedBatch extends InstanceBatch, OrganColors {
  boxes: Float32Array
}

/** The samples of a curve that its box is put around. */
const CURVE_STATIONS = Uint8Array.from([0, 1, 2, 3, 4, 5], (station) => (station * (CURVE_SAMPLES - 1)) / 5)
/** Above this many vertices a scene is framed by the boxes of its organs. */
const EXACT_VERTICES = 2_000_000

/** Whether an organ shows: it is not filtered out, and its box is finite. */
export function isVisible({ colors, boxes }: BoxedBatch, slot: number): boolean {
  if (colors !== undefined && colors[4 * slot + 3] === 0) return false
  const at = 6 * slot
  return Number.isFinite(boxes[at + 3] - boxes[at] + boxes[at + 4] - boxes[at + 1] + boxes[at + 5] - boxes[at + 2])
}

/** Puts a box around each organ of a run of slots. Returns whether any of them is bent. */
export function writeBoxes(
  { mesh, data, boxes }: BoxedBatch,
  curves: Float32Array,
  first: number,
  end: number,
): boolean {
  const { min, max } = mesh.bounds
  const [start, span] = [min[0], max[0] - min[0]]
  const [y, halfY] = [(min[1] + max[1]) / 2, (max[1] - min[1]) / 2]
  const [z, halfZ] = [(min[2] + max[2]) / 2, (max[2] - min[2]) / 2]
  let hasCurves = false
  for (let slot = first; slot < end; slot++) {
    const at = slot * INSTANCE_SIZE
    const taper = (data[at + 12] + data[at + 13]) / 2
    const slack = Math.abs(data[at + 12] - taper)
    const reachY = (Math.abs(taper) + slack) * halfY + slack * Math.abs(y)
    const reachZ = (Math.abs(taper) + slack) * halfZ + slack * Math.abs(z)
    for (let axis = 0; axis < 3; axis++) {
      const row = at + 4 * axis
      const base = data[row + 3] + data[row] * start + taper * (data[row + 1] * y + data[row + 2] * z)
      const reach = Math.abs(data[row + 1]) * reachY + Math.abs(data[row + 2]) * reachZ
      boxes[6 * slot + axis] = base + Math.min(0, data[row] * span) - reach
      boxes[6 * slot + 3 + axis] = base + Math.max(0, data[row] * span) + reach
    }
    if (data[at + 14] === 0) continue
    hasCurves = true
    bendBox(data, at, span, curves, boxes, 6 * slot)
  }
  return hasCurves
}

/** Replaces the straight axis of a box with the organ's curve. */
function bendBox(
  data: Float32Array,
  at: number,
  span: number,
  curves: Float32Array,
  boxes: Float32Array,
  box: number,
): void {
  const length = Math.sqrt(data[at] ** 2 + data[at + 4] ** 2 + data[at + 8] ** 2)
  const thickness = Math.sqrt(data[at + 2] ** 2 + data[at + 6] ** 2 + data[at + 10] ** 2)
  const curve = data[at + 14] * CURVE_SIZE
  for (let axis = 0; axis < 3; axis++) {
    const forward = span * data[at + 4 * axis]
    const upward = span * length * (thickness > 0 ? data[at + 4 * axis + 2] / thickness : faceNormal(data, at, axis))
    let least = 0
    let greatest = 0
    for (let station = 1; station < CURVE_STATIONS.length; station++) {
      const sample = curve + 4 * CURVE_STATIONS[station]
      const offset = forward * curves[sample] + upward * curves[sample + 1]
      least = Math.min(least, offset)
      greatest = Math.max(greatest, offset)
    }
    boxes[box + axis] += least - Math.min(0, forward)
    boxes[box + 3 + axis] += greatest - Math.max(0, forward)
  }
}

/** One component of the unit vector along x × y. */
function faceNormal(data: Float32Array, at: number, axis: number): number {
  let square = 0
  let wanted = 0
  for (let part = 0; part < 3; part++) {
    const next = at + 4 * ((part + 1) % 3)
    const last = at + 4 * ((part + 2) % 3)
    const value = data[next] * data[last + 1] - data[last] * data[next + 1]
    square += value * value
    if (part === axis) wanted = value
  }
  return square > 0 ? wanted / Math.sqrt(square) : 0
}

/** The box around the organs that show, and the height of the ground: that of the lowest base of any organ. */
export function measureStage(batches: readonly BoxedBatch[]): { bounds?: Bounds; floor: number } {
  const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity)
  let floor = Infinity
  for (const batch of batches) {
    const { boxes, data } = batch
    for (let slot = 0; slot < batch.count; slot++) {
      // A mesh may lie far from its own origin, so the base is kept within the organ's box.
      const base = Math.min(Math.max(data[slot * INSTANCE_SIZE + 11], boxes[6 * slot + 2]), boxes[6 * slot + 5])
      if (base < floor && base > -Infinity) floor = base
      if (!isVisible(batch, slot)) continue
      for (let axis = 0; axis < 3; axis++) {
        if (boxes[6 * slot + axis] < box[axis]) box[axis] = boxes[6 * slot + axis]
        if (boxes[6 * slot + 3 + axis] > box[3 + axis]) box[3 + axis] = boxes[6 * slot + 3 + axis]
      }
    }
  }
  if (box[0] > box[3]) return { bounds: undefined, floor: 0 }
  return { bounds: { min: [box[0], box[1], box[2]], max: [box[3], box[4], box[5]] }, floor }
}

/** The vertices of the organs that show or, in a large scene, the corners of their boxes. */
export function outlineOf(batches: readonly BoxedBatch[], curves: Float32Array): PointSource {
  const vertices = batches.reduce((sum, { mesh, count }) => sum + (count * mesh.positions.length) / 3, 0)
  const isExact = vertices <= EXACT_VERTICES
  return (visit) => {
    for (const batch of batches) {
      const points = new Float64Array(isExact ? batch.mesh.positions.length : 24)
      for (let slot = 0; slot < batch.count; slot++) {
        if (!isVisible(batch, slot)) continue
        if (isExact) writeVertices(batch, slot, curves, points)
        else writeCorners(batch.boxes, slot, points)
        visit(points, points.length)
      }
    }
  }
}

const matrix = new Float64Array(12)
const curve = new Float64Array(CURVE_SIZE)

function writeVertices({ mesh, data }: BoxedBatch, slot: number, curves: Float32Array, out: Float64Array): void {
  const at = slot * INSTANCE_SIZE
  for (let part = 0; part < 12; part++) matrix[part] = data[at + 4 * (part % 3) + Math.floor(part / 3)]
  const from = data[at + 14] * CURVE_SIZE
  if (from > 0) curve.set(curves.subarray(from, from + CURVE_SIZE))
  const shape = { mesh, matrix, taperBase: data[at + 12], taperTip: data[at + 13], curve: from > 0 ? curve : undefined }
  writeOrganPositions(shape, out)
}

export function writeCorners(boxes: ArrayLike<number>, slot: number, out: Float64Array): void {
  for (let corner = 0; corner < 8; corner++) {
    for (let axis = 0; axis < 3; axis++) out[3 * corner + axis] = boxes[6 * slot + 3 * ((corner >> axis) & 1) + axis]
  }
}
