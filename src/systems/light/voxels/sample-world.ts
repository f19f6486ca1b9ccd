import { NO_MESH } from '../../../components/geometry.ts'
import { allocate, lengthen } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { NO_POSE } from '../../../components/poses.ts'
import type { Table } from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'
import { GROUND } from '../plot.ts'
import { unplaceable } from '../receivers.ts'
import { withRoom } from '../room.ts'
import { opticsOf, type Settings } from '../settings.ts'
import { ensureCut, type Patches } from './patches.ts'
import { measureBlock } from './sample-bounds.ts'
import { sampleOrgans } from './sample-organs.ts'
import { layOutBlocks, makeRoom } from './sample-room.ts'
import { BLOCK_SIZE, END, SAMPLE_SIZE, type Samples, SLOPES, START, STOP, TALLY_SIZE, WANTED } from './samples.ts'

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
  samples.blockCount = Math.ceil(world.entityEnd / BLOCK_SIZE) + 1
  const mostBlocks = Math.ceil(capacity / BLOCK_SIZE) + 1
  if (samples.bounds.length < 6 * mostBlocks) {
    samples.tallies = lengthen(memory, samples.tallies, TALLY_SIZE * mostBlocks)
    samples.bounds = allocate(memory, Float64Array, 6 * mostBlocks)
  }
  layOutBlocks(memory, samples)
}

const endOf = ({ entityEnd }: World, block: number): number => Math.min(block * BLOCK_SIZE, entityEnd)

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
  if (stop === endOf(world, block)) measureBlock(world, samples, block)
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
  measureBlock(world, samples, 0)
  samples.count = 0
  for (let tally = 0; tally < tallies.length; tally += TALLY_SIZE)
    samples.count += tallies[tally + END] - tallies[tally + START]
}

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
