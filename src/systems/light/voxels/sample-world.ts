import { NO_MESH } from '../../../components/geometry.ts'
import { type Columns, defineKernel, renewColumns } from '../../../components/kernel.ts'
import { allocate, doubledToHold, lengthen, type Memory } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { NO_POSE } from '../../../components/poses.ts'
import type { Table } from '../../../components/status.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { GROUND } from '../plot.ts'
import { unplaceable } from '../receivers.ts'
import { withRoom } from '../room.ts'
import { opticsOf, type Settings } from '../settings.ts'
import { ensureCut, type Patches } from './patches.ts'
import { sampleOrgans } from './sample-organs.ts'
import {
  BLOCK_SIZE,
  END,
  forEachStretch,
  LIMIT,
  SAMPLE_SIZE,
  type Samples,
  SLOPES,
  START,
  STOP,
  TALLY_SIZE,
  WANTED,
} from './samples.ts'

/** A block gets this much more room than it last took, so that helper threads seldom run out. */
const SPARE = 1.2
const LEAST_ROOM = 64

/** Readies the blocks for `sampleBlock`. */
export function beginSampling(world: World, samples: Samples, settings: Settings): void {
  const { memory, capacity } = world
  const { tables } = world.status
  samples.totals = withRoom(memory, samples.totals, 2 * capacity)
  samples.opacities = withRoom(memory, samples.opacities, tables.length, 4)
  samples.ground = tables.findIndex(({ symbol }) => symbol === GROUND)
  tables.forEach(({ symbol }, number) => {
    samples.opacities[number] = (symbol === GROUND ? -1 : 1) * (1 - opticsOf(settings, symbol).transparency)
  })
  samples.blockCount = Math.ceil(capacity / BLOCK_SIZE) + 1
  if (samples.bounds.length < 6 * samples.blockCount) {
    samples.tallies = lengthen(memory, samples.tallies, TALLY_SIZE * samples.blockCount)
    samples.bounds = allocate(memory, Float64Array, 6 * samples.blockCount)
  }
  const { tallies } = samples
  let used = 0
  // New entities fill the blocks in turn, so each also gets the room that the two before it took.
  for (let tally = 0, before = 0, earlier = 0; tally < tallies.length; tally += TALLY_SIZE) {
    const count = tallies[tally + END] - tallies[tally + START]
    tallies[tally + START] = tallies[tally + END] = used
    tallies[tally + LIMIT] = used += Math.ceil(SPARE * Math.max(count, before, earlier)) + LEAST_ROOM
    earlier = before
    before = count
  }
  samples.used = 0
  reserve(memory, samples, used)
}

const endOf = ({ poses }: World, block: number): number => Math.min(block * BLOCK_SIZE, poses.kind.length)

/** Samples the organs of a block and finds their areas, as far as the cuts and the room that there are allow. */
export function sampleBlock(
  world: World,
  patches: Patches,
  samples: Samples,
  block: number,
  from = (block - 1) * BLOCK_SIZE,
): void {
  if (block === 0) return
  const stop = sampleOrgans(world, patches, samples, block, from, endOf(world, block))
  samples.tallies[TALLY_SIZE * block + STOP] = stop
  if (stop === endOf(world, block)) measure(world, samples, block)
}

/** Samples what `sampleBlock` could not, and the sensors. */
export function finishSampling(world: World, patches: Patches, samples: Samples, settings: Settings): void {
  const { tallies } = samples
  for (let block = 1; block < samples.blockCount; block++) {
    const tally = TALLY_SIZE * block
    for (let node = tallies[tally + STOP]; node < endOf(world, block); node = tallies[tally + STOP]) {
      const wanted = tallies[tally + WANTED]
      if (wanted === 0) throw unplaceable(world, node)
      const count = wanted > 0 ? patches.data[wanted] : ensureCut(world, patches, world.geometry.mesh[node], ~wanted)
      makeRoom(world.memory, samples, block, count)
      sampleBlock(world, patches, samples, block, node)
    }
  }
  for (const table of world.status.tables)
    if (settings.sensors.includes(table.symbol)) sampleSensors(world, table, samples)
  measure(world, samples, 0)
  samples.count = 0
  for (let tally = 0; tally < tallies.length; tally += TALLY_SIZE)
    samples.count += tallies[tally + END] - tallies[tally + START]
}

/** The arrays double, since the loops over them are compiled again whenever they move. */
function reserve(memory: Memory, samples: Samples, used: number): void {
  const { owners, data, used: kept } = samples
  samples.used = used
  if (used <= owners.length) return
  const room = doubledToHold(owners.length, used)
  samples.owners = allocate(memory, Int32Array, room)
  samples.voxels = allocate(memory, Int32Array, room)
  samples.data = allocate(memory, Float32Array, SAMPLE_SIZE * room)
  samples.owners.set(owners.subarray(0, kept))
  samples.data.set(data.subarray(0, SAMPLE_SIZE * kept))
}

/** A block that is full moves behind all the others, where it can grow. */
function makeRoom(memory: Memory, samples: Samples, block: number, more: number): void {
  const tally = samples.tallies.subarray(TALLY_SIZE * block)
  const [start, end] = [tally[START], tally[END]]
  if (end + more <= tally[LIMIT]) return
  tally[START] = tally[LIMIT] === samples.used ? start : samples.used
  tally[END] = tally[START] + end - start
  tally[LIMIT] = tally[END] + more + (end - start) + LEAST_ROOM
  reserve(memory, samples, tally[LIMIT])
  samples.owners.copyWithin(tally[START], start, end)
  samples.data.copyWithin(SAMPLE_SIZE * tally[START], SAMPLE_SIZE * start, SAMPLE_SIZE * end)
}

const createHolder = (): { columns?: BoundsColumns } => ({})

function measure(world: World, samples: Samples, block: number): void {
  const holder = stateOf(world, createHolder)
  const { data, bounds } = samples
  holder.columns = renewColumns(holder.columns, { capacity: world.capacity, data })
  const widen = widenBounds(holder.columns)
  bounds.fill(Infinity, 6 * block, 6 * block + 3).fill(-Infinity, 6 * block + 3, 6 * block + 6)
  forEachStretch(samples, block, block + 1, (first, end) => widen(bounds, 6 * block, first, end))
}

interface BoundsColumns extends Columns {
  readonly data: Float32Array
}

const widenBounds = defineKernel({ SAMPLE_SIZE }, ({ data }: BoundsColumns, { SAMPLE_SIZE }) => {
  return function widenBounds(bounds: Float64Array, to: number, first: number, end: number): void {
    let west = bounds[to],
      south = bounds[to + 1],
      bottom = bounds[to + 2]
    let east = bounds[to + 3],
      north = bounds[to + 4],
      top = bounds[to + 5]
    for (let at = SAMPLE_SIZE * first, last = SAMPLE_SIZE * end; at < last; at = (at + SAMPLE_SIZE) | 0) {
      const x = data[at],
        y = data[(at + 1) | 0],
        z = data[(at + 2) | 0]
      if (x < west) west = x
      if (x > east) east = x
      if (y < south) south = y
      if (y > north) north = y
      if (z < bottom) bottom = z
      if (z > top) top = z
    }
    bounds[to] = west
    bounds[to + 1] = south
    bounds[to + 2] = bottom
    bounds[to + 3] = east
    bounds[to + 4] = north
    bounds[to + 5] = top
  }
})

function posedAncestor({ poses, topology }: World, node: NodeEntity): NodeEntity {
  let posed = node
  while (posed !== NONE && poses.kind[posed] === NO_POSE) posed = topology.parent[posed]
  return posed
}

/** A sensor is a level sample that stops nothing, at its own pose or at that of its nearest ancestor with one. */
function sampleSensors(world: World, table: Table, samples: Samples): void {
  makeRoom(world.memory, samples, 0, table.length)
  const { data, owners, tallies, origin } = samples
  const { spine } = world.poses
  for (let row = 0; row < table.length; row++) {
    const node = table.nodes[row]
    const posed = node === NONE || world.geometry.mesh[node] !== NO_MESH ? NONE : posedAncestor(world, node)
    if (posed === NONE) continue
    const at = SAMPLE_SIZE * tallies[END]
    for (let axis = 0; axis < 3; axis++) data[at + axis] = spine[8 * posed + 4 + axis] - origin[axis]
    if (!Number.isFinite(data[at] + data[at + 1] + data[at + 2])) throw unplaceable(world, node)
    data[at + 3] = -1
    data[at + 4] = -SLOPES.level
    owners[tallies[END]++] = node
  }
}
