import { NO_MESH } from '../../../components/geometry.ts'
import { readMatrix } from '../../../components/poses.ts'
import type { World } from '../../../components/world.ts'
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
  const { id, symbol } = world.nodes
  const ground = world.status.tables.findIndex((table) => table.symbol === GROUND)
  const organs = meshUses.reduce((sum, uses) => sum + uses, 0)
  const limit = Math.ceil(Math.min(1, POLL / organs) * 2 ** 30)
  let found = 0
  origin.fill(Infinity)
  for (let node = nextPicked(id, meshOf, 0, limit); node < id.length; node = nextPicked(id, meshOf, node + 1, limit)) {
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

/** Entities that are not in use have the id 0, which gets the last lot. */
const lotOf = (id: number): number => (Math.imul(id, 0x9e3779b1) - 1) >>> 2

/** The first organ from an entity on whose lot is under a limit, or the number of entities. */
function nextPicked(id: Int32Array, meshOf: Int32Array, from: number, limit: number): number {
  const end = id.length | 0
  const under = limit | 0
  for (let node = from | 0; node < end; node = (node + 1) | 0) {
    // Few are picked, so they are passed over by fours.
    for (; ((node + 4) | 0) < end; node = (node + 4) | 0) {
      const a = lotOf(id[node]) - under,
        b = lotOf(id[(node + 1) | 0]) - under,
        c = lotOf(id[(node + 2) | 0]) - under,
        d = lotOf(id[(node + 3) | 0]) - under
      if ((a | b | c | d) < 0) break
    }
    if (lotOf(id[node]) < under && meshOf[node] !== BARE) return node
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
