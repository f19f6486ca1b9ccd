import { DRAW, forEachChangedPlant } from '../../components/changes.ts'
import { NO_MESH } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { split, teamOf } from '../threads/team.ts'
import type { Work } from '../threads/work.ts'
import type { InstanceBatch } from './buffers.ts'
import { columnsOf, copyNodes, type DrawColumns } from './copy-nodes.ts'
import { createSlots, ensureBatch, type Slots, takeSlot, vacateSlot } from './slots.ts'

/** Once the changed plants hold this share of the entities, it is quicker to go through them all in memory order. */
const SWEEP_SHARE = 1 / 8
/** Entities to a call. One long call would be optimised in mid-loop, into code that knows of no constants. */
const STRETCH = 512
const IN_MEMORY_ORDER = new Int32Array(0)

/** Writes the instance of every node that is marked to be drawn. */
export function drawChanges(world: World, slots: Slots): void {
  const { plants, capacity } = world
  const columns = columnsOf(world, slots, slots.instances.batches)
  const copy = copyNodes(columns)
  const draw = (order: Int32Array, first: number, end: number): void => {
    for (let at = copy(order, first, end); at < end; at = copy(order, at, end)) {
      seat(world, columns, order === IN_MEMORY_ORDER ? at : order[at])
    }
  }
  let changed = 0
  for (let plant = 0; plant < plants.length; plant++) if (plants.changes[plant] & DRAW) changed += plants.size[plant]
  const sweeps = changed >= SWEEP_SHARE * capacity
  if (sweeps && teamOf(world)) split(world, stateOf(world, createDrawing), Math.ceil(capacity / STRETCH))
  for (let first = 0; sweeps && first < capacity; first += STRETCH) {
    draw(IN_MEMORY_ORDER, first, Math.min(first + STRETCH, capacity))
  }
  forEachChangedPlant(world, DRAW, (_, plant) => {
    if (!sweeps) draw(world.order, plants.orderStart[plant], plants.orderStart[plant] + plants.size[plant])
  })
  columns.batchOfNumber.length = 0
}

/** Draws, in stretches of entities, the nodes that have their slot already. News is the key of each mesh number's batch. */
export function createDrawing(world: World): Work<number[]> {
  const slots = stateOf(world, createSlots)
  const { nodes, poses, geometry } = world
  let batches: (InstanceBatch | undefined)[] = []
  return {
    name: 'instances',
    announce() {
      batches = geometry.meshes.map((mesh) => mesh && slots.batchOfMesh.get(mesh))
      return batches.map((batch) => batch?.key ?? 0)
    },
    receive(keys) {
      // A batch that is left out of one order is gone for good, so it need not be remembered.
      const known = new Map(batches.map((batch) => [batch?.key, batch]))
      batches = keys.map((key) => (key === 0 ? undefined : (known.get(key) ?? ({ key } as InstanceBatch))))
    },
    parts: () => [world, nodes, poses, geometry, slots, slots.instances, ...batches.filter((batch) => !!batch)],
    run(from, to) {
      if (!world.memory.isSplit) this.announce()
      const columns = columnsOf(world, slots, batches)
      const copy = copyNodes(columns)
      columns.batchOfNumber.length = 0
      for (const batch of batches) columns.batchOfNumber.push(batch)
      for (let stretch = from; stretch < to; stretch++) {
        const end = Math.min((stretch + 1) * STRETCH, world.capacity)
        for (let at = stretch * STRETCH; at < end; at++) at = copy(IN_MEMORY_ORDER, at, end)
      }
    },
  }
}

/** Puts a node in the batch of its mesh, or in none. */
function seat(world: World, { slots, batchOfNumber }: DrawColumns, node: NodeEntity): void {
  const number = world.geometry.mesh[node]
  if (number === NO_MESH) {
    vacateSlot(slots, node)
    return
  }
  while (batchOfNumber.length <= number) batchOfNumber.push(undefined)
  batchOfNumber[number] ??= ensureBatch(world, slots, world.geometry.meshes[number] as ReferenceMesh)
  const batch = batchOfNumber[number]
  if (slots.key[node] !== batch.key) takeSlot(world, slots, batch, node)
}
