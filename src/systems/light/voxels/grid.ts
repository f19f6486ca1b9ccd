import { allocate } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import { GROUND } from '../plot.ts'
import type { Group, Receivers } from '../receivers.ts'
import { withRoom } from '../room.ts'
import type { Lattice } from './lattice.ts'
import { AREA, SAMPLE_SIZE, type Samples, TILT } from './samples.ts'

/** Numbers in a voxel of the box: one for each of the three kinds of surface, and a mark that it is in use. */
const VOXEL_SIZE = 4
const LEVEL = 1
const UPRIGHT = 2
const MARK = 3

/** The voxels that hold a sample are the cells. They are listed layer by layer, from the ground up. */
export interface Grid {
  /** Every voxel of the box. It holds zeros between two computations. */
  box: Float32Array
  /** The voxel of each sample, as an index in `box`. */
  voxelOfSample: Int32Array
  cellCount: number
  /** The first cell of each layer, and then the number of cells. */
  layerStarts: Int32Array
  /** Three numbers a cell: its column, its row and its index in `box`. */
  places: Int32Array
  /** Three numbers a cell: the area that faces every way, the level area and the upright area, m². */
  areas: Float64Array
}

export function createGrid({ memory }: World): Grid {
  const integers = (): Int32Array => allocate(memory, Int32Array, 0)
  return {
    box: allocate(memory, Float32Array, 0),
    voxelOfSample: integers(),
    cellCount: 0,
    layerStarts: integers(),
    places: integers(),
    areas: allocate(memory, Float64Array, 0),
  }
}

export const firstSampleOf = ({ ends }: Samples, receiver: number): number => (receiver > 0 ? ends[receiver - 1] : 0)

/** Pours the samples into the voxels, in their own order, and lists the cells. */
export function fillGrid(
  { memory }: World,
  grid: Grid,
  lattice: Lattice,
  receivers: Receivers,
  samples: Samples,
): void {
  const voxels = lattice.columns * lattice.rows * lattice.layers
  const cells = Math.min(voxels, samples.count)
  grid.box = withRoom(memory, grid.box, VOXEL_SIZE * voxels)
  grid.voxelOfSample = withRoom(memory, grid.voxelOfSample, samples.count)
  grid.layerStarts = withRoom(memory, grid.layerStarts, lattice.layers + 1)
  grid.places = withRoom(memory, grid.places, 3 * cells)
  grid.areas = withRoom(memory, grid.areas, 3 * cells)
  for (const group of receivers.groups) deposit(grid, lattice, samples, group)
  listCells(grid, lattice)
}

function deposit({ box, voxelOfSample }: Grid, lattice: Lattice, samples: Samples, group: Group): void {
  const { columns, rows, x, y, z } = lattice
  const { data } = samples
  const [perX, perY, perZ] = [1 / lattice.width, 1 / lattice.depth, 1 / lattice.height]
  const top = lattice.layers - 1
  // The ground is no cloud of leaves: it lies in a layer of its own, and reads the light that gets there.
  const isGround = group.table.symbol === GROUND
  for (let sample = firstSampleOf(samples, group.start), end = samples.ends[group.end - 1]; sample < end; sample++) {
    const at = SAMPLE_SIZE * sample
    let column = Math.floor((data[at] - x) * perX) | 0
    let row = Math.floor((data[at + 1] - y) * perY) | 0
    if (column < 0 || column >= columns) column = ((column % columns) + columns) % columns
    if (row < 0 || row >= rows) row = ((row % rows) + rows) % rows
    const layer = Math.min(top, ((data[at + 2] - z) * perZ) | 0)
    const voxel = VOXEL_SIZE * (((isGround ? layer - 1 : layer) * rows + row) * columns + column)
    voxelOfSample[sample] = voxel
    box[voxel + MARK] = 1
    if (isGround) continue
    // A patch does not overlap itself as scattered specks would, so it weighs about −ln(1 − cover) / cover times its area.
    data[at + AREA] /= 1 - Math.min(0.75, 0.5 * data[at + AREA] * perX * perY)
    const area = data[at + AREA]
    const tilt = data[at + TILT]
    const oriented = area * Math.abs(tilt)
    box[voxel] += area - oriented
    box[voxel + (tilt > 0 ? LEVEL : UPRIGHT)] += oriented
  }
}

function listCells(grid: Grid, { columns, rows, layers }: Lattice): void {
  const { box, layerStarts, places, areas } = grid
  let at = 0
  for (let layer = 0, voxel = 0; layer < layers; layer++) {
    layerStarts[layer] = at / 3
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, voxel += VOXEL_SIZE) {
        if (box[voxel + MARK] === 0) continue
        places[at] = column
        places[at + 1] = row
        places[at + 2] = voxel
        for (let kind = 0; kind < 3; kind++) areas[at++] = box[voxel + kind]
      }
    }
  }
  grid.cellCount = at / 3
  layerStarts[layers] = at / 3
}

/** Turns the flux on each kind of surface in each cell, three numbers a cell, into the mean flux on each receiver. */
export function gather(
  grid: Grid,
  gains: Float64Array,
  receivers: Receivers,
  samples: Samples,
  out: Float64Array,
): void {
  const { box, places, voxelOfSample, cellCount } = grid
  for (let at = 0; at < 3 * cellCount; at += 3) {
    for (let kind = 0; kind < 3; kind++) box[places[at + 2] + kind] = gains[at + kind]
  }
  const { data, ends } = samples
  const { area, count } = receivers
  for (let receiver = 0, sample = 0; receiver < count; receiver++) {
    const end = ends[receiver]
    const isSensor = area[receiver] === 0 && end > sample && data[SAMPLE_SIZE * sample + TILT] === 1
    let power = 0
    for (; sample < end; sample++) {
      const voxel = voxelOfSample[sample]
      const tilt = data[SAMPLE_SIZE * sample + TILT]
      const anyWay = box[voxel]
      const flux = anyWay + Math.abs(tilt) * (box[voxel + (tilt > 0 ? LEVEL : UPRIGHT)] - anyWay)
      power += isSensor ? flux : flux * data[SAMPLE_SIZE * sample + AREA]
    }
    out[receiver] = area[receiver] > 0 ? power / area[receiver] : power
  }
}

export function clearGrid({ box, places, cellCount }: Grid): void {
  for (let at = 2; at < 3 * cellCount; at += 3) {
    for (let lane = 0; lane < VOXEL_SIZE; lane++) box[places[at] + lane] = 0
  }
}
