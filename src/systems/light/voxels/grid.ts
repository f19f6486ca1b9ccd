import { allocate } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import { GROUND } from '../plot.ts'
import type { Group, Receivers } from '../receivers.ts'
import { withRoom } from '../room.ts'
import type { Lattice } from './lattice.ts'
import { AREA, LEVEL_TILT, SAMPLE_SIZE, type Samples, TILT } from './samples.ts'

/** Numbers in a voxel of the box: one for each of the three kinds of surface, and a mark that it is in use. */
const VOXEL_SIZE = 4
const LEVEL = 1
const UPRIGHT = 2
const MARK = 3
/** A run goes on through this many empty voxels, which costs less than starting another. */
const LONGEST_GAP = 2

/** The voxels that hold a sample, and short gaps between them, are the cells. They are listed layer by layer, from the ground up. */
export interface Grid {
  /** Every voxel of the box: first its areas, and later the flux on them. */
  box: Float32Array
  /** The voxel of each sample, as an index in `box`. */
  voxelOfSample: Int32Array
  cellCount: number
  /** The index in `box` of each cell. */
  voxelOfCell: Int32Array
  /** Cells side by side in a row make a run. Three numbers a run: its first cell, its first column and its row. */
  runs: Int32Array
  /** The first run of each layer, and then the number of runs. */
  layerStarts: Int32Array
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
    voxelOfCell: integers(),
    runs: integers(),
    areas: allocate(memory, Float64Array, 0),
  }
}

// These have no branch, since the sign of a tilt cannot be predicted.
const levelShare = (tilt: number): number => (Math.abs(tilt) + tilt) / 4
const uprightShare = (tilt: number): number => (Math.abs(tilt) - tilt) / 2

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
  const cells = Math.min(voxels, (1 + LONGEST_GAP) * samples.count)
  grid.box = withRoom(memory, grid.box, VOXEL_SIZE * voxels).fill(0, 0, VOXEL_SIZE * voxels)
  grid.voxelOfSample = withRoom(memory, grid.voxelOfSample, samples.count)
  grid.layerStarts = withRoom(memory, grid.layerStarts, lattice.layers + 1)
  grid.voxelOfCell = withRoom(memory, grid.voxelOfCell, cells)
  grid.runs = withRoom(memory, grid.runs, 3 * cells + 1)
  grid.areas = withRoom(memory, grid.areas, 3 * cells)
  for (const group of receivers.groups) deposit(grid, lattice, samples, group)
  listCells(grid, lattice)
}

function deposit({ box, voxelOfSample }: Grid, lattice: Lattice, samples: Samples, group: Group): void {
  const { columns, rows, x, y, z } = lattice
  const { data } = samples
  const perX = 1 / lattice.width,
    perY = 1 / lattice.depth,
    perZ = 1 / lattice.height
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
    const cover = data[at + AREA] * perX * perY
    const area = data[at + AREA] * (cover < 1.5 ? 2 / (2 - cover) : 4)
    data[at + AREA] = area
    const tilt = data[at + TILT]
    const level = levelShare(tilt),
      upright = uprightShare(tilt)
    box[voxel] += area * (1 - level - upright)
    box[voxel + LEVEL] += area * level
    box[voxel + UPRIGHT] += area * upright
  }
}

function listCells(grid: Grid, { columns, rows, layers }: Lattice): void {
  const { box, layerStarts, runs, voxelOfCell, areas } = grid
  let cell = 0
  let run = 0
  for (let line = 0; line < layers * rows; line++) {
    if (line % rows === 0) layerStarts[line / rows] = run
    const start = VOXEL_SIZE * line * columns
    for (let column = 0, next = -1 - LONGEST_GAP; column < columns; column++) {
      if (box[start + VOXEL_SIZE * column + MARK] === 0) continue
      if (column - next > LONGEST_GAP) {
        next = column
        runs[3 * run] = cell
        runs[3 * run + 1] = column
        runs[3 * run++ + 2] = line % rows
      }
      for (; next <= column; next++, cell++) {
        const voxel = start + VOXEL_SIZE * next
        voxelOfCell[cell] = voxel
        areas[3 * cell] = box[voxel]
        areas[3 * cell + LEVEL] = box[voxel + LEVEL]
        areas[3 * cell + UPRIGHT] = box[voxel + UPRIGHT]
      }
    }
  }
  grid.cellCount = cell
  runs[3 * run] = cell
  layerStarts[layers] = run
}

/** Turns the flux on each kind of surface in each cell, three numbers a cell, into the mean flux on each receiver. */
export function gather(
  grid: Grid,
  gains: Float64Array,
  receivers: Receivers,
  samples: Samples,
  out: Float64Array,
): void {
  const { box, voxelOfCell, voxelOfSample, cellCount } = grid
  for (let cell = 0, at = 0; cell < cellCount; cell++, at += 3) {
    const voxel = voxelOfCell[cell]
    box[voxel] = gains[at]
    box[voxel + LEVEL] = gains[at + LEVEL]
    box[voxel + UPRIGHT] = gains[at + UPRIGHT]
  }
  const { data, ends } = samples
  const { area, count } = receivers
  for (let receiver = 0, sample = 0; receiver < count; receiver++) {
    const end = ends[receiver]
    const isSensor = area[receiver] === 0 && end > sample && data[SAMPLE_SIZE * sample + TILT] === LEVEL_TILT
    let power = 0
    for (; sample < end; sample++) {
      const voxel = voxelOfSample[sample]
      const tilt = data[SAMPLE_SIZE * sample + TILT]
      const anyWay = box[voxel]
      const flux =
        anyWay + levelShare(tilt) * (box[voxel + LEVEL] - anyWay) + uprightShare(tilt) * (box[voxel + UPRIGHT] - anyWay)
      power += isSensor ? flux : flux * data[SAMPLE_SIZE * sample + AREA]
    }
    out[receiver] = area[receiver] > 0 ? power / area[receiver] : power
  }
}
