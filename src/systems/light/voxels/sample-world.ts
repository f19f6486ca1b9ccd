import { NO_MESH } from '../../../components/geometry.ts'
import { allocate, type Memory } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { NO_POSE } from '../../../components/poses.ts'
import type { Table } from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'
import { GROUND } from '../plot.ts'
import { unplaceable } from '../receivers.ts'
import { withRoom } from '../room.ts'
import { opticsOf, type Settings } from '../settings.ts'
import { ensureCut, type Patches } from './patches.ts'
import { sampleOrgans } from './sample-organs.ts'
import {
  BLOCK_SIZE,
  type Block,
  COUNT,
  createBlock,
  SAMPLE_SIZE,
  type Samples,
  SLOPES,
  STOP,
  WANTED,
} from './samples.ts'

/** A block that is fuller than this grows before it is sampled again, so that helper threads seldom run out of room. */
const FULL = 0.85

/** Readies the blocks for `sampleBlock`. */
export function beginSampling(world: World, samples: Samples, settings: Settings): void {
  const { memory, capacity } = world
  const { tables } = world.status
  samples.totals = withRoom(memory, samples.totals, 2 * capacity)
  samples.opacities = withRoom(memory, samples.opacities, tables.length)
  samples.ground = tables.findIndex(({ symbol }) => symbol === GROUND)
  tables.forEach(({ symbol }, number) => {
    samples.opacities[number] = (symbol === GROUND ? -1 : 1) * (1 - opticsOf(settings, symbol).transparency)
  })
  while (samples.blocks.length <= Math.ceil(capacity / BLOCK_SIZE)) samples.blocks.push(createBlock(memory))
  for (const block of samples.blocks) {
    const count = block.tally[COUNT]
    block.tally[COUNT] = 0
    makeRoom(memory, block, count / FULL)
  }
}

const endOf = ({ poses }: World, number: number): number => Math.min(number * BLOCK_SIZE, poses.kind.length)

/** Samples the organs of a block and finds their areas, as far as the cuts and the room that there are allow. */
export function sampleBlock(
  world: World,
  patches: Patches,
  samples: Samples,
  number: number,
  from = (number - 1) * BLOCK_SIZE,
): void {
  if (number === 0) return
  const block = samples.blocks[number]
  block.tally[STOP] = sampleOrgans(world, patches, samples, block, from, endOf(world, number))
  if (block.tally[STOP] === endOf(world, number)) measure(block)
}

/** Samples what `sampleBlock` could not, and the sensors. */
export function finishSampling(world: World, patches: Patches, samples: Samples, settings: Settings): void {
  const { blocks } = samples
  for (let number = 1; number < blocks.length; number++) {
    const { tally } = blocks[number]
    for (let node = tally[STOP]; node < endOf(world, number); node = tally[STOP]) {
      if (tally[WANTED] < 0) throw unplaceable(world, node)
      makeRoom(world.memory, blocks[number], ensureCut(world, patches, world.geometry.mesh[node], tally[WANTED]))
      sampleBlock(world, patches, samples, number, node)
    }
  }
  for (const table of world.status.tables)
    if (settings.sensors.includes(table.symbol)) sampleSensors(world, table, samples)
  measure(blocks[0])
  samples.count = blocks.reduce((sum, { tally }) => sum + tally[COUNT], 0)
}

function makeRoom(memory: Memory, block: Block, more: number): void {
  const { tally, data, owners } = block
  if (tally[COUNT] + more <= owners.length) return
  const room = Math.ceil(1.3 * (tally[COUNT] + more)) + 64
  block.owners = allocate(memory, Int32Array, room)
  block.voxels = allocate(memory, Int32Array, room)
  block.data = allocate(memory, Float32Array, SAMPLE_SIZE * room)
  block.owners.set(owners.subarray(0, tally[COUNT]))
  block.data.set(data.subarray(0, SAMPLE_SIZE * tally[COUNT]))
}

const SIZE = SAMPLE_SIZE

function measure({ data, tally, bounds }: Block): void {
  let west = Infinity,
    south = Infinity,
    bottom = Infinity,
    east = -Infinity,
    north = -Infinity,
    top = -Infinity
  for (let at = 0, end = SIZE * tally[COUNT]; at < end; at += SIZE) {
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
  bounds.set([west, south, bottom, east, north, top])
}

function posedAncestor({ poses, topology }: World, node: NodeEntity): NodeEntity {
  let posed = node
  while (posed !== NONE && poses.kind[posed] === NO_POSE) posed = topology.parent[posed]
  return posed
}

/** A sensor is a level sample that stops nothing, at its own pose or at that of its nearest ancestor with one. */
function sampleSensors(world: World, table: Table, { blocks: [block], origin }: Samples): void {
  makeRoom(world.memory, block, table.length)
  const { data, owners, tally } = block
  const { spine } = world.poses
  for (let row = 0; row < table.length; row++) {
    const node = table.nodes[row]
    const posed = node === NONE || world.geometry.mesh[node] !== NO_MESH ? NONE : posedAncestor(world, node)
    if (posed === NONE) continue
    const at = SAMPLE_SIZE * tally[COUNT]
    for (let axis = 0; axis < 3; axis++) data[at + axis] = spine[8 * posed + 4 + axis] - origin[axis]
    if (!Number.isFinite(data[at] + data[at + 1] + data[at + 2])) throw unplaceable(world, node)
    data[at + 3] = -1
    data[at + 4] = SLOPES.level
    owners[tally[COUNT]++] = node
  }
}
