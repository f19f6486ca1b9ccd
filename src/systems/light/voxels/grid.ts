import { allocate } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import { withRoom } from '../room.ts'
import type { Lattice } from './lattice.ts'
import type { Samples } from './samples.ts'

/** A run goes on through this many empty voxels, which costs less than starting another. */
const LONGEST_GAP = 2

/** The voxels that hold a sample, and short gaps between them, are the cells. They are listed layer by layer, from the ground up. */
export interface Grid {
  /** Three numbers a voxel: first its areas, and later the flux on them. Neighbours lie along y, as plants are sown. */
  box: Float64Array
  cellCount: number
  /** The index in `box` of each cell. */
  voxelOfCell: Int32Array
  /** Cells side by side in a column make a run. Three numbers a run: its first cell, its first row and its column. */
  runs: Int32Array
  /** The first run of each layer, and then the number of runs. */
  layerStarts: Int32Array
  /** Three numbers a cell: its slanting, level and upright areas, over that of its base. */
  areas: Float64Array
}

export function createGrid({ memory }: World): Grid {
  const integers = (): Int32Array => allocate(memory, Int32Array, 0)
  return {
    box: allocate(memory, Float64Array, 0),
    cellCount: 0,
    layerStarts: integers(),
    voxelOfCell: integers(),
    runs: integers(),
    areas: allocate(memory, Float64Array, 0),
  }
}

/** Empties the box, with room for these samples. */
export function clearGrid({ memory }: World, grid: Grid, lattice: Lattice, samples: Samples): void {
  const voxels = lattice.columns * lattice.rows * lattice.layers
  const cells = Math.min(voxels, (1 + LONGEST_GAP) * samples.count)
  grid.box = withRoom(memory, grid.box, 3 * voxels, 2).fill(0, 0, 3 * voxels)
  grid.layerStarts = withRoom(memory, grid.layerStarts, lattice.layers + 1)
  grid.voxelOfCell = withRoom(memory, grid.voxelOfCell, cells)
  grid.runs = withRoom(memory, grid.runs, 3 * cells + 1)
  grid.areas = withRoom(memory, grid.areas, 3 * cells)
}

/** Lists the cells, once the samples are deposited. */
export function listCells(grid: Grid, { columns, rows, layers }: Lattice): void {
  const { box, layerStarts, runs, voxelOfCell, areas } = grid
  let cell = 0
  let run = 0
  for (let line = 0; line < layers * columns; line++) {
    if (line % columns === 0) layerStarts[line / columns] = run
    const start = 3 * line * rows
    for (let row = 0, next = -1 - LONGEST_GAP; row < rows; row++) {
      if (box[start + 3 * row] === 0) continue
      if (row - next > LONGEST_GAP) {
        next = row
        runs[3 * run] = cell
        runs[3 * run + 1] = row
        runs[3 * run++ + 2] = line % columns
      }
      for (; next <= row; next++, cell++) {
        const voxel = start + 3 * next
        voxelOfCell[cell] = voxel
        areas[3 * cell] = box[voxel]
        areas[3 * cell + 1] = box[voxel + 1]
        areas[3 * cell + 2] = box[voxel + 2]
      }
    }
  }
  grid.cellCount = cell
  runs[3 * run] = cell
  layerStarts[layers] = run
}

/** Puts three numbers a cell back in the box, for the samples to read. */
export function spreadGains({ box, voxelOfCell }: Grid, gains: Float64Array, from: number, to: number): void {
  for (let cell = from, at = 3 * from; cell < to; cell++, at += 3) {
    const voxel = voxelOfCell[cell]
    box[voxel] = gains[at]
    box[voxel + 1] = gains[at + 1]
    box[voxel + 2] = gains[at + 2]
  }
}
