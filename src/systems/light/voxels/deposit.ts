import type { Receivers } from '../receivers.ts'
import type { Lattice } from './lattice.ts'
import { type Block, COUNT, SAMPLE_SIZE, type Samples, SLOPES } from './samples.ts'

const SIZE = SAMPLE_SIZE
/** What is added to a voxel is a multiple of this. Sums are then exact, and so the same in any order. */
const QUANTUM = 2 ** -32
const ROUNDER = 1.5 * 2 ** 52 * QUANTUM

const quantised = (value: number): number => value + ROUNDER - ROUNDER
const SLANTING = SLOPES.slanting
const [TO_LEVEL, TO_UPRIGHT] = [0.5 / (1 - SLANTING), 0.5 / SLANTING]
// These have no branch, since a slope cannot be predicted.
const levelShare = (cosine: number): number => (Math.abs(cosine - SLANTING) + cosine - SLANTING) * TO_LEVEL
const uprightShare = (cosine: number): number => (Math.abs(cosine - SLANTING) - cosine + SLANTING) * TO_UPRIGHT

/**
 * Adds each sample to the three areas of its voxel, and leaves in place of its own area the weight with which it reads
 * light. The first area of a voxel that holds a sample is never 0.
 */
export function deposit(
  box: Float64Array,
  lattice: Lattice,
  block: Block,
  ground: number,
  symbols: ArrayLike<number>,
): void {
  const { x, y, z } = lattice
  const { data, owners, voxels } = block
  const count = block.tally[COUNT]
  const columns = lattice.columns | 0,
    rows = lattice.rows | 0,
    top = (lattice.layers - 1) | 0
  const perX = 1 / lattice.width,
    perY = 1 / lattice.depth,
    perZ = 1 / lattice.height
  const perBase = perX * perY
  for (let sample = 0, at = 0; sample < count; sample++, at += SIZE) {
    let column = Math.floor((data[at] - x) * perX) | 0
    let row = Math.floor((data[at + 1] - y) * perY) | 0
    if (column < 0 || column >= columns) column = ((column % columns) + columns) % columns
    if (row < 0 || row >= rows) row = ((row % rows) + rows) % rows
    let layer = Math.min(top, ((data[at + 2] - z) * perZ) | 0)
    let area = data[at + 3]
    // The ground has the lowest layer to itself, and what is buried under it is dark.
    if (area < 0 && symbols[owners[sample]] === ground) layer = 0
    else if (layer < 1) {
      layer = 0
      area = 0
    }
    const voxel = 3 * ((layer * rows + row) * columns + column)
    voxels[sample] = voxel
    if (area < 0) {
      box[voxel] += QUANTUM
      data[at + 3] = -area
      continue
    }
    // A patch does not overlap itself as scattered specks would, so it weighs about −ln(1 − cover) / cover times its area.
    const cover = area * perBase
    const weight = area * (cover < 1.5 ? 2 / (2 - cover) : 4)
    data[at + 3] = weight
    const whole = weight * perBase
    const level = whole * levelShare(data[at + 4])
    const upright = whole * uprightShare(data[at + 4])
    box[voxel] += quantised(Math.abs(whole - level - upright)) + QUANTUM
    box[voxel + 1] += quantised(level)
    box[voxel + 2] += quantised(upright)
  }
}

/** From the flux on each kind of surface in each voxel, adds the power on each sample to the total of its entity. */
export function gather(box: Float64Array, { data, owners, voxels, tally }: Block, totals: Float64Array): void {
  for (let sample = 0, at = 0, count = tally[COUNT]; sample < count; sample++, at += SIZE) {
    const voxel = voxels[sample]
    const cosine = data[at + 4]
    const slanting = box[voxel]
    const flux =
      slanting + levelShare(cosine) * (box[voxel + 1] - slanting) + uprightShare(cosine) * (box[voxel + 2] - slanting)
    totals[2 * owners[sample] + 1] += flux * data[at + 3]
  }
}

/** Shares what each receiver sends, times `factor`, among its samples, and adds it to the first number of their voxels. */
export function depositSources(
  box: Float64Array,
  { blocks, totals }: Samples,
  receivers: Receivers,
  sent: Float64Array,
  factor: number,
): void {
  for (const { data, owners, tally } of blocks) {
    for (let at = 0; at < tally[COUNT]; at++) totals[2 * owners[at] + 1] += data[SIZE * at + 3]
  }
  for (let receiver = 0; receiver < receivers.count; receiver++) {
    const at = 2 * receivers.nodes[receiver] + 1
    if (totals[at] > 0) totals[at] = (factor * sent[receiver]) / totals[at]
  }
  for (const { data, owners, voxels, tally } of blocks) {
    const count = tally[COUNT]
    for (let at = 0; at < count; at++) box[voxels[at]] += quantised(totals[2 * owners[at] + 1] * data[SIZE * at + 3])
    for (let at = 0; at < count; at++) totals[2 * owners[at] + 1] = 0
  }
}
