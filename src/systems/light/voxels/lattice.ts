import { PhytomerError } from '../../../error.ts'
import type { Settings } from '../settings.ts'
import { SIZE_RATIO } from './poll.ts'
import { forEachStretch, SAMPLE_SIZE, type Samples } from './samples.ts'

/** A box of voxels. Lengths are in metres, from the samples' origin. */
export interface Lattice {
  /** The least corner. */
  readonly x: number
  readonly y: number
  readonly z: number
  /** The sides of one voxel. */
  readonly width: number
  readonly depth: number
  readonly height: number
  readonly columns: number
  readonly rows: number
  readonly layers: number
  readonly isPeriodic: boolean
}

const SIZE = SAMPLE_SIZE
/** An automatic box has at most this many voxels for each sample, which keeps the cost linear. */
const VOXELS_PER_SAMPLE = 4
const SMALL_BOX = 1 << 16
const LARGEST_BOX = 1 << 25
const AUTOMATIC_LAYERS = 96
const MOST_LAYERS = 1024

function boundsOf({ bounds, blockCount, count }: Samples): number[] {
  const extremes = [...bounds.subarray(0, 6)]
  for (let at = 6; at < 6 * blockCount; at++) {
    extremes[at % 6] = (at % 6 < 3 ? Math.min : Math.max)(extremes[at % 6], bounds[at])
  }
  return count > 0 ? extremes : extremes.fill(0)
}

/** The height of the lowest ground, or −∞ if there is none. */
function floorOf(samples: Samples, symbols: Int32Array): number {
  const { data, owners, ground, blockCount } = samples
  let floor = Infinity
  forEachStretch(samples, 0, ground >= 0 ? blockCount : 0, (first, end) => {
    for (let sample = first; sample < end; sample++) {
      if (symbols[owners[sample]] === ground) floor = Math.min(floor, data[SIZE * sample + 2])
    }
  })
  return floor < Infinity ? floor : -Infinity
}

function latticeOf(bounds: readonly number[], origin: Float64Array, { tile }: Settings, side: number): Lattice {
  const [west, south, bottom] = bounds.slice(0, 3).map((least) => Math.floor(least / side) - 1e-6)
  const [columns, rows, layers] = [west, south, bottom].map(
    (least, axis) => Math.floor(bounds[3 + axis] / side - least) + 1,
  )
  // One spare layer at the bottom is for the ground.
  const upright = { z: (bottom - 1) * side, height: side, layers: layers + 1 }
  if (!tile)
    return { x: west * side, y: south * side, width: side, depth: side, columns, rows, ...upright, isPeriodic: false }
  const [across, along] = [tile.width, tile.depth].map((length) => Math.max(1, Math.round(length / side)))
  return {
    x: tile.x - origin[0],
    y: tile.y - origin[1],
    width: tile.width / across,
    depth: tile.depth / along,
    columns: across,
    rows: along,
    ...upright,
    isPeriodic: true,
  }
}

/** The box round the samples. An automatic voxel grows until the box is small enough; one that was asked for does not. */
export function fitLattice(samples: Samples, symbols: Int32Array, settings: Settings): Lattice {
  const side = samples.spacing
  const bounds = boundsOf(samples)
  bounds[2] = Math.max(bounds[2], floorOf(samples, symbols))
  const isAutomatic = settings.voxel === undefined
  const mostVoxels = isAutomatic ? Math.min(LARGEST_BOX, SMALL_BOX + VOXELS_PER_SAMPLE * samples.count) : LARGEST_BOX
  for (let tried = side; ; tried *= SIZE_RATIO) {
    const lattice = latticeOf(bounds, samples.origin, settings, tried)
    const { columns, rows, layers } = lattice
    if (columns * rows * layers <= mostVoxels && layers <= (isAutomatic ? AUTOMATIC_LAYERS : MOST_LAYERS))
      return lattice
    if (isAutomatic && tried < Infinity) continue
    throw new PhytomerError(
      'too-large',
      `Voxels of ${side} m cut this scene into ${columns} × ${rows} × ${layers}, which is too many. Give a larger voxel, or none.`,
    )
  }
}
