import { NO_MESH } from '../../../components/geometry.ts'
import { readMatrix } from '../../../components/poses.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { deriveSeed } from '../../../math/random.ts'
import { GROUND } from '../plot.ts'
import type { Patches } from './patches.ts'

/** An automatic size is a power of this, so that it stays the same for many steps of growth. */
export const SIZE_RATIO = 2 ** 0.25
/** About this many organs are looked at. */
const POLL = 256
/** The share of the organs that are smaller than the one that sets the size. */
const LARGE = 0.9
/** Metres. */
const ORIGIN_STEP = 1024

const BARE = NO_MESH
const matrix = new Float64Array(12)
const sizes = new Float64Array(8 * POLL)

/**
 * Looks at some organs, picked by their node ids. It sets `origin` to a round point near them, and returns the side of a
 * voxel that a large leaf covers by about a quarter: coarser ones blur clumps, and finer ones are no cloud.
 */
export function pollOrgans(world: World, { boxes }: Patches, origin: Float64Array): number {
  const { mesh: meshOf, meshUses } = world.geometry
  const { symbol } = world.nodes
  const keys = keysOf(world)
  const end = world.entityEnd
  const ground = world.status.tables.findIndex((table) => table.symbol === GROUND)
  const organs = meshUses.reduce((sum, uses) => sum + uses, 0)
  const limit = Math.ceil(Math.min(1, POLL / organs) * 2 ** 30)
  let found = 0
  origin.fill(Infinity)
  for (
    let node = nextPicked(keys, meshOf, 0, end, limit);
    node < end;
    node = nextPicked(keys, meshOf, node + 1, end, limit)
  ) {
    const mesh = meshOf[node]
    readMatrix(world.poses, node, matrix)
    for (let axis = 0; axis < 3; axis++) if (matrix[9 + axis] < origin[axis]) origin[axis] = matrix[9 + axis]
    const size = symbol[node] === ground ? 0 : sizeOf(boxes, mesh)
    if (size > 0 && size < Infinity && found < sizes.length) sizes[found++] = size
  }
  for (let axis = 0; axis < 3; axis++) {
    origin[axis] = Number.isFinite(origin[axis]) ? ORIGIN_STEP * Math.round(origin[axis] / ORIGIN_STEP) : 0
  }
  if (found === 0) return 1
  const size = sizes.subarray(0, found).sort()[Math.floor(LARGE * found)]
  return SIZE_RATIO ** Math.round(Math.log(size) / Math.log(SIZE_RATIO))
}

const createRoom = (): { keys: Int32Array } => ({ keys: new Int32Array(0) })

/** By entity: what its lot is drawn from. Ids repeat from tree to tree, so each tree's are shifted by its place among them. */
function keysOf(world: World): Int32Array {
  const { id, plant } = world.nodes
  if (world.trees.size === 1) return id
  const shiftOf = new Map(Array.from(world.trees, (tree, place) => [tree, place && deriveSeed(0, place)]))
  const shifts = Int32Array.from(world.plants.tree, (tree) => (tree ? (shiftOf.get(tree) ?? 0) : 0))
  const room = stateOf(world, createRoom)
  if (room.keys.length < id.length) room.keys = new Int32Array(id.length)
  for (let node = 0; node < world.entityEnd; node++) room.keys[node] = id[node] + shifts[plant[node]]
  return room.keys
}

const lotOf = (key: number): number => Math.imul(key, 0x9e3779b1) >>> 2

/** The first organ of a range of entities whose lot is under a limit, or the end of the range. */
function nextPicked(keys: Int32Array, meshOf: Int32Array, from: number, to: number, limit: number): number {
  const end = to | 0
  const under = limit | 0
  for (let node = from | 0; node < end; node = (node + 1) | 0) {
    // Few are picked, so they are passed over by fours.
    for (; ((node + 4) | 0) < end; node = (node + 4) | 0) {
      const a = lotOf(keys[node]) - under,
        b = lotOf(keys[(node + 1) | 0]) - under,
        c = lotOf(keys[(node + 2) | 0]) - under,
        d = lotOf(keys[(node + 3) | 0]) - under
      if ((a | b | c | d) < 0) break
    }
    if (lotOf(keys[node]) < under && meshOf[node] !== BARE) return node
  }
  return end
}

const axisLength = (at: number): number => Math.sqrt(matrix[at] ** 2 + matrix[at + 1] ** 2 + matrix[at + 2] ** 2)

function sizeOf(boxes: Float64Array, mesh: number): number {
  const a = axisLength(0) * boxes[4 * mesh]
  const b = axisLength(3) * boxes[4 * mesh + 1]
  const c = axisLength(6) * boxes[4 * mesh + 2]
  const longest = Math.max(a, b, c)
  const middle = a + b + c - longest - Math.min(a, b, c)
  return Math.max(1.15 * Math.sqrt(longest * middle), 2.5 * middle)
}
