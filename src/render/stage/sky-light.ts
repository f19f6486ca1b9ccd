import type { Bounds } from '../../geometry/mesh.ts'
import { organArea } from './organ-areas.ts'
import { type BoxedBatch, isVisible } from './organ-boxes.ts'
import { forEachOrgan, type Original, placeInCopy, scaleOfCopy } from './originals.ts'
import { groupsOf, type Stage } from './stage.ts'

/** Cells along each side of the map: more for a scene that is many times as wide as it is high. */
const [FEWEST_CELLS, MOST_CELLS] = [64, 256]
const LAYERS = 8
/** Of diffuse light in a canopy, lowered for the light that leaves pass on. */
const EXTINCTION = 0.42

/** The share of the sky that is seen from each place in and under the plants. */
export interface SkyLight {
  readonly bounds: Bounds
  /** Cells along each side. */
  readonly side: number
  /** Four bytes a cell: the share at the bottom of the bounds, and a quarter, a half and three quarters of the way up. */
  readonly shares: Uint8Array
}

/** Passes sky light down through layers of organs by Beer's law, spreading it sideways as it goes. */
export function computeSkyLight(stage: Stage, { min, max }: Bounds): SkyLight {
  const { floor } = stage
  const height = Math.max(max[2] - floor, 1e-9)
  const margin = 0.6 * height + Math.max(max[0] - min[0], max[1] - min[1]) / 16
  const bounds: Bounds = {
    min: [min[0] - margin, min[1] - margin, floor],
    max: [max[0] + margin, max[1] + margin, floor + height],
  }
  const wanted = (3 * Math.max(max[0] - min[0], max[1] - min[1])) / height
  const side = Math.min(Math.max(2 ** Math.round(Math.log2(wanted)), FEWEST_CELLS), MOST_CELLS)
  const cell = [side, side, LAYERS].map((count, axis) => (bounds.max[axis] - bounds.min[axis]) / count)
  const areas = new Float32Array(LAYERS * side * side)
  const grid = { min: bounds.min, side, cell, areas }
  for (const batch of stage.batches) spreadOrgans(grid, batch)
  for (const original of stage.originals) spreadCopies(grid, stage, original)
  const light = new Float32Array(side * side).fill(1)
  const shares = new Uint8Array(4 * side * side)
  for (let layer = LAYERS - 1; layer >= 0; layer--) {
    const density = EXTINCTION / (cell[0] * cell[1])
    for (let at = 0; at < side * side; at++) light[at] /= 1 + growthOf(density * areas[layer * side * side + at])
    blur(light, 1, side, cell[2] / cell[0])
    blur(light, side, 1, cell[2] / cell[1])
    if (layer % 2 === 0) for (let at = 0; at < side * side; at++) shares[4 * at + layer / 2] = 255 * light[at] + 0.5
  }
  return { bounds, side, shares }
}

/** eˣ − 1 to second order, which is close enough for a picture and several times as fast. */
function growthOf(x: number): number {
  return x + 0.5 * x * x
}

/** Blurs every line of the map forwards and backwards with an exponential kernel; `reach` is in cells. */
function blur(light: Float32Array, step: number, lineStep: number, reach: number): void {
  const side = Math.max(step, lineStep)
  const keep = Math.exp(-1 / (0.75 * reach + 0.3))
  for (let line = 0; line < side; line++) {
    const first = line * lineStep
    const last = first + (side - 1) * step
    for (let at = first + step; at <= last; at += step) light[at] += keep * (light[at - step] - light[at])
    for (let at = last - step; at >= first; at -= step) light[at] += keep * (light[at + step] - light[at])
  }
}

/** The cells of the map, and the area of organs in each. */
interface Grid {
  readonly min: readonly number[]
  readonly side: number
  readonly cell: readonly number[]
  readonly areas: Float32Array
}

const span = new Int32Array(6)

/** Shares an area evenly between the cells that a box meets. */
function spreadArea({ min, side, cell, areas }: Grid, boxes: ArrayLike<number>, at: number, area: number): void {
  // Paving lies on the ground, and shades nothing.
  if (boxes[at + 5] - min[2] < 0.1 * cell[2]) return
  for (let face = 0; face < 6; face++) {
    const axis = face % 3
    const place = (boxes[at + face] - min[axis]) / cell[axis]
    span[face] = Math.min(Math.max(place, 0), (axis === 2 ? LAYERS : side) - 1)
  }
  const share = area / ((span[3] - span[0] + 1) * (span[4] - span[1] + 1) * (span[5] - span[2] + 1))
  for (let layer = span[2]; layer <= span[5]; layer++) {
    for (let row = span[1]; row <= span[4]; row++) {
      for (let column = span[0]; column <= span[3]; column++) areas[layer * side * side + row * side + column] += share
    }
  }
}

function spreadOrgans(grid: Grid, batch: BoxedBatch): void {
  const areaOf = organArea(batch)
  for (let slot = 0; slot < batch.count; slot++) {
    if (isVisible(batch, slot)) spreadArea(grid, batch.boxes, 6 * slot, areaOf(slot))
  }
}

/** Gathers an original's organs into cubes about as large as the map's cells, and spreads those for each copy. */
function spreadCopies(grid: Grid, stage: Stage, original: Original): void {
  const { rows, nodes, plants, radius } = original
  const groups = groupsOf(stage)
  const side = Math.min(Math.max(Math.min(grid.cell[0], grid.cell[1]), radius / 4), radius / 1.5) || 1
  const cubes = new Map<number, { moment: number[]; area: number }>()
  forEachOrgan(groups, plants, (organ) => {
    const { boxes } = stage.batches[groups.batches[organ]]
    const at = 6 * groups.slots[organ]
    const middle = [0, 1, 2].map((axis) => (boxes[at + axis] + boxes[at + 3 + axis]) / 2)
    const key = middle.reduce((sum, value, axis) => 16 * sum + Math.round((value - original.centre[axis]) / side), 0)
    const cube = cubes.get(key) ?? { moment: [0, 0, 0], area: 0 }
    for (let axis = 0; axis < 3; axis++) cube.moment[axis] += groups.areas[organ] * middle[axis]
    cube.area += groups.areas[organ]
    if (cube.area > 0) cubes.set(key, cube)
  })
  const box = new Float64Array(6)
  for (const { moment, area } of cubes.values()) {
    const centre = moment.map((value) => value / area)
    for (let copy = 0; copy < nodes.length; copy++) {
      const scale = scaleOfCopy(rows, copy)
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = placeInCopy(rows, copy, centre, axis) - 0.4 * scale * side
        box[3 + axis] = box[axis] + 0.8 * scale * side
      }
      spreadArea(grid, box, 0, scale * scale * area)
    }
  }
}
