import { NO_MESH } from '../../../components/geometry.ts'
import { readMatrix } from '../../../components/poses.ts'
import type { World } from '../../../components/world.ts'
import { PhytomerError } from '../../../error.ts'
import { GROUND } from '../plot.ts'
import type { Receivers } from '../receivers.ts'
import type { Settings } from '../settings.ts'
import type { Patches } from './patches.ts'
import { SAMPLE_SIZE, type Samples } from './samples.ts'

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

/** Organs looked at to choose a size. */
const POLL = 255
/** An automatic size is a power of this, so that it stays the same for many steps of growth. */
const SIZE_RATIO = 2 ** 0.25
/** An automatic box has at most this many voxels for each sample, which keeps the cost linear. */
const VOXELS_PER_SAMPLE = 8
const SMALL_BOX = 1 << 16
const LARGEST_BOX = 1 << 25
const AUTOMATIC_LAYERS = 96
const MOST_LAYERS = 1024

const matrix = new Float64Array(12)
const sizes = new Float64Array(POLL)

/** A voxel that a large leaf of the scene covers by about a third: coarser ones blur clumps, and finer ones are no cloud. */
export function voxelForOrgans(world: World, { nodes, count, groups }: Receivers, { boxes }: Patches): number {
  const ground = groups.find((group) => group.table.symbol === GROUND)
  const skipped = ground ? ground.end - ground.start : 0
  const polled = Math.min(POLL, count - skipped)
  let found = 0
  for (let pick = 0; pick < polled; pick++) {
    const receiver = Math.floor(((pick + 0.5) * (count - skipped)) / polled)
    const node = nodes[ground && receiver >= ground.start ? receiver + skipped : receiver]
    const mesh = world.geometry.mesh[node]
    if (mesh === NO_MESH) continue
    readMatrix(world.poses, node, matrix)
    const a = Math.hypot(matrix[0], matrix[1], matrix[2]) * boxes[4 * mesh]
    const b = Math.hypot(matrix[3], matrix[4], matrix[5]) * boxes[4 * mesh + 1]
    const c = Math.hypot(matrix[6], matrix[7], matrix[8]) * boxes[4 * mesh + 2]
    const longest = Math.max(a, b, c)
    const middle = a + b + c - longest - Math.min(a, b, c)
    if (middle > 0 && longest < Infinity) sizes[found++] = Math.max(Math.sqrt(longest * middle), 2.5 * middle)
  }
  if (found === 0) return 1
  const size = sizes.subarray(0, found).sort()[Math.floor(0.75 * found)]
  return SIZE_RATIO ** Math.round(Math.log(size) / Math.log(SIZE_RATIO))
}

function boundsOf({ data, count }: Samples): number[] {
  let west = Infinity,
    south = Infinity,
    bottom = Infinity,
    east = -Infinity,
    north = -Infinity,
    top = -Infinity
  for (let at = 0; at < SAMPLE_SIZE * count; at += SAMPLE_SIZE) {
    const x = data[at],
      y = data[at + 1],
      z = data[at + 2]
    if (x < west) west = x
    if (x > east) east = x
    if (y < south) south = y
    if (y > north) north = y
    if (z < bottom) bottom = z
    if (z > top) top = z
  }
  return count > 0 ? [west, south, bottom, east, north, top] : [0, 0, 0, 0, 0, 0]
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

/** The box round the samples. An automatic `side` grows until the box is small enough; one that was asked for does not. */
export function fitLattice(samples: Samples, settings: Settings, side: number): Lattice {
  const bounds = boundsOf(samples)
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
