import { defineKernel, renewColumns } from '../../../components/kernel.ts'
import { stateOf, type World } from '../../../components/world.ts'
import type { Receivers } from '../receivers.ts'
import type { Lattice } from './lattice.ts'
import { forEachStretch, SAMPLE_SIZE, type Samples, SLOPES } from './samples.ts'

const SIZE = SAMPLE_SIZE
/** What is added to a voxel is a multiple of this. Sums are then exact, and so the same in any order. */
const QUANTUM = 2 ** -32
const ROUNDER = 1.5 * 2 ** 52 * QUANTUM

const quantised = (value: number): number => value + ROUNDER - ROUNDER
const SLANTING = SLOPES.slanting
const [TO_LEVEL, TO_UPRIGHT] = [0.5 / (1 - SLANTING), 0.5 / SLANTING]
// The parts of an area that count as level and as upright, from its shadow: the area times the cosine of its slope. They
// have no branch, since a slope cannot be predicted.
const levelPart = (area: number, shadow: number): number => {
  const excess = shadow - SLANTING * area
  return (Math.abs(excess) + excess) * TO_LEVEL
}
const uprightPart = (area: number, shadow: number): number => {
  const excess = shadow - SLANTING * area
  return (Math.abs(excess) - excess) * TO_UPRIGHT
}

interface BoxColumns extends Pick<World, 'capacity' | 'nodes'>, Pick<Samples, 'data' | 'owners' | 'voxels' | 'totals'> {
  readonly box: Float64Array
}

/** A helper thread deposits in one box, and gathers from another. */
const createHolder = (): { deposit?: BoxColumns; gather?: BoxColumns } => ({})

function columnsOf(world: World, samples: Samples, box: Float64Array, use: 'deposit' | 'gather'): BoxColumns {
  const holder = stateOf(world, createHolder)
  const { capacity, nodes } = world
  const { data, owners, voxels, totals } = samples
  holder[use] = renewColumns(holder[use], { capacity, nodes, data, owners, voxels, totals, box })
  return holder[use]
}

/**
 * Adds each sample of some blocks to the three areas of its voxel, and scales its own area and shadow to the weight
 * with which it reads light. The first area of a voxel that holds a sample is never 0.
 */
export function deposit(
  world: World,
  samples: Samples,
  box: Float64Array,
  lattice: Lattice,
  from: number,
  to: number,
): void {
  const add = depositStretch(columnsOf(world, samples, box, 'deposit'))
  forEachStretch(samples, from, to, (first, end) => add(lattice, samples.ground, first, end))
}

const depositStretch = defineKernel(
  { SIZE, QUANTUM, quantised, levelPart, uprightPart },
  (
    { nodes: { symbol }, data, owners, voxels, box }: BoxColumns,
    { SIZE, QUANTUM, quantised, levelPart, uprightPart },
  ) =>
    function depositStretch(lattice: Lattice, ground: number, first: number, end: number): void {
      const x = +lattice.x,
        y = +lattice.y,
        z = +lattice.z
      const columns = lattice.columns | 0,
        rows = lattice.rows | 0,
        top = (lattice.layers - 1) | 0
      const perX = 1 / lattice.width,
        perY = 1 / lattice.depth,
        perZ = 1 / lattice.height
      const perBase = perX * perY
      for (let sample = first | 0, at = SIZE * sample; sample < end; sample = (sample + 1) | 0, at = (at + SIZE) | 0) {
        let column = Math.floor((data[at] - x) * perX) | 0
        let row = Math.floor((data[(at + 1) | 0] - y) * perY) | 0
        if (column >>> 0 >= columns) column = ((column % columns) + columns) % columns
        if (row >>> 0 >= rows) row = ((row % rows) + rows) % rows
        let layer = Math.min(top, ((data[(at + 2) | 0] - z) * perZ) | 0)
        let shadow = data[(at + 4) | 0]
        let area = data[(at + 3) | 0]
        // The ground has the lowest layer to itself, and what is buried under it is dark.
        if (area < 0 && symbol[owners[sample]] === ground) layer = 0
        else if (layer < 1) {
          layer = 0
          area = shadow = 0
        }
        const voxel = Math.imul(3, Math.imul(Math.imul(layer, columns) + column, rows) + row)
        voxels[sample] = voxel
        if (area < 0) {
          box[voxel] += QUANTUM
          data[(at + 3) | 0] = -area
          data[(at + 4) | 0] = -shadow
          continue
        }
        // A patch does not overlap itself as scattered specks would, so it weighs about −ln(1 − cover) / cover times its area.
        const cover = area * perBase
        const gain = cover < 1.5 ? 2 / (2 - cover) : 4
        data[(at + 3) | 0] = area * gain
        data[(at + 4) | 0] = shadow * gain
        const whole = cover * gain
        const level = levelPart(area, shadow) * perBase * gain
        const upright = uprightPart(area, shadow) * perBase * gain
        box[voxel] += quantised(Math.abs(whole - level - upright)) + QUANTUM
        box[(voxel + 1) | 0] += quantised(level)
        box[(voxel + 2) | 0] += quantised(upright)
      }
    },
)

/** From the flux on each kind of surface in each voxel, adds the power on each sample to the total of its entity. */
export function gather(world: World, samples: Samples, box: Float64Array, from: number, to: number): void {
  forEachStretch(samples, from, to, gatherStretch(columnsOf(world, samples, box, 'gather')))
}

const gatherStretch = defineKernel(
  { SIZE, levelPart, uprightPart },
  ({ data, owners, voxels, totals, box }: BoxColumns, { SIZE, levelPart, uprightPart }) =>
    function gatherStretch(first: number, end: number): void {
      for (
        let sample = first | 0, at = SIZE * sample + 3;
        sample < end;
        sample = (sample + 1) | 0, at = (at + SIZE) | 0
      ) {
        const voxel = voxels[sample]
        const weight = data[at]
        const shadow = data[(at + 1) | 0]
        const slanting = box[voxel]
        const level = levelPart(weight, shadow) * (box[(voxel + 1) | 0] - slanting)
        const upright = uprightPart(weight, shadow) * (box[(voxel + 2) | 0] - slanting)
        totals[(owners[sample] << 1) | 1] += slanting * weight + level + upright
      }
    },
)

/** Shares what each receiver sends, times `factor`, among its samples, and adds it to the first number of their voxels. */
export function depositSources(
  box: Float64Array,
  samples: Samples,
  receivers: Receivers,
  sent: Float64Array,
  factor: number,
): void {
  const { data, owners, voxels, totals, blockCount } = samples
  forEachStretch(samples, 0, blockCount, (first, end) => {
    for (let at = first; at < end; at++) totals[2 * owners[at] + 1] += data[SIZE * at + 3]
  })
  for (let receiver = 0; receiver < receivers.count; receiver++) {
    const at = 2 * receivers.nodes[receiver] + 1
    if (totals[at] > 0) totals[at] = (factor * sent[receiver]) / totals[at]
  }
  forEachStretch(samples, 0, blockCount, (first, end) => {
    for (let at = first; at < end; at++) box[voxels[at]] += quantised(totals[2 * owners[at] + 1] * data[SIZE * at + 3])
  })
  forEachStretch(samples, 0, blockCount, (first, end) => {
    for (let at = first; at < end; at++) totals[2 * owners[at] + 1] = 0
  })
}
