import { NO_MESH } from '../../../components/geometry.ts'
import { lengthen } from '../../../components/memory.ts'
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
import { SAMPLE_SIZE, type Samples, SLOPES } from './samples.ts'

/** Samples every organ and sensor, and finds the organs' areas. */
export function sampleWorld(world: World, patches: Patches, samples: Samples, settings: Settings): void {
  const { memory, capacity } = world
  const { tables } = world.status
  samples.count = 0
  samples.totals = withRoom(memory, samples.totals, 2 * capacity)
  samples.opacities = withRoom(memory, samples.opacities, tables.length)
  samples.ground = tables.findIndex(({ symbol }) => symbol === GROUND)
  tables.forEach(({ symbol }, number) => {
    samples.opacities[number] = (symbol === GROUND ? -1 : 1) * (1 - opticsOf(settings, symbol).transparency)
  })
  for (let node = 0; ; ) {
    node = sampleOrgans(world, patches, samples, node, capacity)
    if (node === capacity) break
    if (samples.wantedClasses < 0) throw unplaceable(world, node)
    makeRoom(world, samples, ensureCut(world, patches, world.geometry.mesh[node], samples.wantedClasses))
  }
  for (const table of tables) if (settings.sensors.includes(table.symbol)) sampleSensors(world, table, samples)
}

function makeRoom({ memory }: World, samples: Samples, more: number): void {
  const count = samples.count + more
  if (count <= samples.owners.length) return
  samples.owners = lengthen(memory, samples.owners, Math.ceil(1.5 * count))
  samples.data = lengthen(memory, samples.data, SAMPLE_SIZE * samples.owners.length)
}

function posedAncestor({ poses, topology }: World, node: NodeEntity): NodeEntity {
  let posed = node
  while (posed !== NONE && poses.kind[posed] === NO_POSE) posed = topology.parent[posed]
  return posed
}

/** A sensor is a level sample that stops nothing, at its own pose or at that of its nearest ancestor with one. */
function sampleSensors(world: World, table: Table, samples: Samples): void {
  makeRoom(world, samples, table.length)
  const { data, owners, origin } = samples
  const { spine } = world.poses
  for (let row = 0; row < table.length; row++) {
    const node = table.nodes[row]
    const posed = node === NONE || world.geometry.mesh[node] !== NO_MESH ? NONE : posedAncestor(world, node)
    if (posed === NONE) continue
    const at = SAMPLE_SIZE * samples.count
    for (let axis = 0; axis < 3; axis++) data[at + axis] = spine[8 * posed + 4 + axis] - origin[axis]
    if (!Number.isFinite(data[at] + data[at + 1] + data[at + 2])) throw unplaceable(world, node)
    data[at + 3] = -1
    data[at + 4] = SLOPES.level
    owners[samples.count++] = node
  }
}
