import { type Bounds, faceNormal } from '../../geometry/mesh.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { INSTANCE_SIZE } from '../../systems/instances/buffers.ts'
import { type BoxedBatch, isVisible } from './organ-boxes.ts'

/** Cells along each side of the map. */
export const SKY_CELLS = 64
const CELLS = SKY_CELLS * SKY_CELLS
const LAYERS = 8
/** Of diffuse light in a canopy, lowered for the light that leaves pass on. */
const EXTINCTION = 0.42

/** The share of the sky that is seen from each place in and under the plants. */
export interface SkyLight {
  readonly bounds: Bounds
  /** Four bytes a cell: the share at the bottom of the bounds, and a quarter, a half and three quarters of the way up. */
  readonly shares: Uint8Array
}

/** Passes sky light down through layers of organs by Beer's law, spreading it sideways as it goes. */
export function computeSkyLight(batches: readonly BoxedBatch[], { min, max }: Bounds, floor: number): SkyLight {
  const height = Math.max(max[2] - floor, 1e-9)
  const margin = 0.6 * height + Math.max(max[0] - min[0], max[1] - min[1]) / 16
  const bounds: Bounds = {
    min: [min[0] - margin, min[1] - margin, floor],
    max: [max[0] + margin, max[1] + margin, floor + height],
  }
  const cell = [SKY_CELLS, SKY_CELLS, LAYERS].map((count, axis) => (bounds.max[axis] - bounds.min[axis]) / count)
  const areas = new Float32Array(LAYERS * CELLS)
  for (const batch of batches) spreadAreas(batch, bounds, cell, areas)
  const light = new Float32Array(CELLS).fill(1)
  const shares = new Uint8Array(4 * CELLS)
  for (let layer = LAYERS - 1; layer >= 0; layer--) {
    const density = EXTINCTION / (cell[0] * cell[1])
    for (let at = 0; at < CELLS; at++) light[at] /= 1 + growthOf(density * areas[layer * CELLS + at])
    blur(light, 1, SKY_CELLS, cell[2] / cell[0])
    blur(light, SKY_CELLS, 1, cell[2] / cell[1])
    if (layer % 2 === 0) for (let at = 0; at < CELLS; at++) shares[4 * at + layer / 2] = 255 * light[at] + 0.5
  }
  return { bounds, shares }
}

/** eˣ − 1 to second order, which is close enough for a picture and several times as fast. */
function growthOf(x: number): number {
  return x + 0.5 * x * x
}

/** Blurs every line of the map forwards and backwards with an exponential kernel; `reach` is in cells. */
function blur(light: Float32Array, step: number, lineStep: number, reach: number): void {
  const keep = Math.exp(-1 / (0.75 * reach + 0.3))
  for (let line = 0; line < SKY_CELLS; line++) {
    const first = line * lineStep
    const last = first + (SKY_CELLS - 1) * step
    for (let at = first + step; at <= last; at += step) light[at] += keep * (light[at - step] - light[at])
    for (let at = last - step; at >= first; at -= step) light[at] += keep * (light[at + step] - light[at])
  }
}

const projections = new WeakMap<ReferenceMesh, Float64Array>()

/** A mesh's area as projected along x, y and z. */
function projectedAreas(mesh: ReferenceMesh): Float64Array {
  let areas = projections.get(mesh)
  if (areas) return areas
  areas = new Float64Array(3)
  const normal = new Float64Array(3)
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    faceNormal(mesh, corner, normal)
    for (let axis = 0; axis < 3; axis++) areas[axis] += Math.abs(normal[axis]) / 2
  }
  projections.set(mesh, areas)
  return areas
}

const span = new Int32Array(6)

/** Shares each organ's area evenly between the cells that its box meets. */
function spreadAreas(batch: BoxedBatch, { min }: Bounds, cell: readonly number[], areas: Float32Array): void {
  const { data, boxes } = batch
  const [alongX, alongY, alongZ] = projectedAreas(batch.mesh)
  for (let slot = 0; slot < batch.count; slot++) {
    // Paving lies on the ground, and shades nothing.
    if (!isVisible(batch, slot) || boxes[6 * slot + 5] - min[2] < 0.1 * cell[2]) continue
    const at = slot * INSTANCE_SIZE
    const taper = ((data[at + 12] + data[at + 13]) / 2) ** 2
    const x = data[at] ** 2 + data[at + 4] ** 2 + data[at + 8] ** 2
    const y = taper * (data[at + 1] ** 2 + data[at + 5] ** 2 + data[at + 9] ** 2)
    const z = taper * (data[at + 2] ** 2 + data[at + 6] ** 2 + data[at + 10] ** 2)
    const area = Math.sqrt(alongX ** 2 * y * z + alongY ** 2 * x * z + alongZ ** 2 * x * y)
    for (let side = 0; side < 6; side++) {
      const axis = side % 3
      const place = (boxes[6 * slot + side] - min[axis]) / cell[axis]
      span[side] = Math.min(Math.max(place, 0), (axis === 2 ? LAYERS : SKY_CELLS) - 1)
    }
    const share = area / ((span[3] - span[0] + 1) * (span[4] - span[1] + 1) * (span[5] - span[2] + 1))
    for (let layer = span[2]; layer <= span[5]; layer++) {
      for (let row = span[1]; row <= span[4]; row++) {
        for (let column = span[0]; column <= span[3]; column++) areas[layer * CELLS + row * SKY_CELLS + column] += share
      }
    }
  }
}
