import { DRAW, forEachChangedPlant, SLID } from '../../components/changes.ts'
import { NO_MESH } from '../../components/geometry.ts'
import { defineKernel, STRETCH } from '../../components/kernel.ts'
import { allocate } from '../../components/memory.ts'
import { LIVING, type NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { split, teamOf } from '../threads/team.ts'
import type { Work } from '../threads/work.ts'
import { INSTANCE_SIZE, type InstanceBatch, PAGE_BITS } from './buffers.ts'
import { createSlots, ensureBatch, type Slots, takeSlot, vacateSlot } from './slots.ts'

/** Once the changed plants hold this share of the entities, it is quicker to go through them all in memory order. */
const SWEEP_SHARE = 1 / 8
const IN_MEMORY_ORDER = new Int32Array(0)

interface DrawColumns extends Pick<World, 'capacity' | 'nodes' | 'poses' | 'geometry'> {
  readonly slots: Slots
  /** The batch of each mesh number, valid for one update. It spares a map look-up for each organ. */
  readonly batchOfNumber: (InstanceBatch | undefined)[]
}

const createHolder = (): { columns?: DrawColumns } => ({})

function columnsOf(world: World, slots: Slots): DrawColumns {
  const holder = stateOf(world, createHolder)
  const { capacity, nodes, poses, geometry } = world
  if (holder.columns?.capacity !== capacity) {
    holder.columns = { capacity, nodes, poses, geometry, slots, batchOfNumber: [] }
  }
  return holder.columns
}

/** Writes the instance of every node that is marked to be drawn. */
export function drawChanges(world: World, slots: Slots): void {
  const { plants, entityEnd } = world
  const columns = columnsOf(world, slots)
  const copy = copyNodes(columns)
  const draw = (order: Int32Array, first: number, end: number): void => {
    for (let at = copy(order, first, end); at < end; at = copy(order, at, end)) {
      seat(world, columns, order === IN_MEMORY_ORDER ? at : order[at])
    }
  }
  let changed = 0
  for (let plant = 0; plant < plants.length; plant++) if (plants.changes[plant] & DRAW) changed += plants.size[plant]
  const sweeps = changed >= SWEEP_SHARE * Math.max(entityEnd, STRETCH)
  const stretches = sweeps ? Math.ceil(entityEnd / STRETCH) : 0
  const isShared = sweeps && teamOf(world) !== undefined
  if (isShared) {
    if (slots.unseated.length < stretches) slots.unseated = allocate(world.memory, Uint8Array, 2 * stretches)
    split(world, stateOf(world, createDrawing), stretches)
  }
  for (let stretch = 0; stretch < stretches; stretch++) {
    if (isShared && slots.unseated[stretch] === 0) continue
    draw(IN_MEMORY_ORDER, stretch * STRETCH, Math.min((stretch + 1) * STRETCH, entityEnd))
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
      const columns = columnsOf(world, slots)
      const copy = copyNodes(columns)
      columns.batchOfNumber.length = 0
      for (const batch of batches) columns.batchOfNumber.push(batch)
      for (let stretch = from; stretch < to; stretch++) {
        const end = Math.min((stretch + 1) * STRETCH, world.entityEnd)
        let at = copy(IN_MEMORY_ORDER, stretch * STRETCH, end)
        slots.unseated[stretch] = at < end ? 1 : 0
        while (at < end) at = copy(IN_MEMORY_ORDER, at + 1, end)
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

/**
 * Goes through a range of an order, or of the entities, and stops at a node that must be seated first. It calls
 * nothing, so its state stays in registers. Indices are made with shifts and `|`, which need no check for overflow.
 */
const copyNodes = defineKernel(
  { DRAW, SLID, LIVING, NO_MESH, INSTANCE_SIZE, PAGE_BITS },
  (columns: DrawColumns, imports) => {
    const { DRAW, SLID, LIVING, NO_MESH, INSTANCE_SIZE, PAGE_BITS } = imports
    const { slots, batchOfNumber } = columns
    const { changes, state } = columns.nodes
    const { spine, section } = columns.poses
    const { mesh, taper, curve, color } = columns.geometry
    const { key, slot, instances } = slots
    return (order: Int32Array, first: number, end: number): number => {
      const revision = instances.revision | 0
      const listed = order.length | 0
      const known = batchOfNumber.length | 0
      const last = end | 0
      let at = first | 0
      for (; at < last; at = (at + 1) | 0) {
        const node = listed === 0 ? at : order[at]
        const change = changes[node]
        if ((change & (DRAW | SLID)) === 0 || state[node] !== LIVING) continue
        const number = mesh[node]
        if (number === NO_MESH) {
          if (key[node] !== 0) break
          changes[node] = change & ~(DRAW | SLID)
          continue
        }
        if (number >= known) break
        const batch = batchOfNumber[number]
        if (batch === undefined || ((change & DRAW) !== 0 && key[node] !== batch.key)) break
        changes[node] = change & ~(DRAW | SLID)
        const { data, pageRevisions } = batch
        const own = slot[node]
        // Threads that kept writing it would take its line of cache from one another.
        if (pageRevisions[own >> PAGE_BITS] !== revision) pageRevisions[own >> PAGE_BITS] = revision
        const to = Math.imul(own, INSTANCE_SIZE)
        const from = node << 3
        const x = spine[from | 3]
        data[to] = spine[from] * x
        data[to | 3] = spine[from | 4]
        data[to | 4] = spine[from | 1] * x
        data[to | 7] = spine[from | 5]
        data[to | 8] = spine[from | 2] * x
        data[to | 11] = spine[from | 6]
        if ((change & DRAW) === 0) continue
        const y = section[from | 3]
        const z = section[from | 7]
        data[to | 1] = section[from] * y
        data[to | 2] = section[from | 4] * z
        data[to | 5] = section[from | 1] * y
        data[to | 6] = section[from | 5] * z
        data[to | 9] = section[from | 2] * y
        data[to | 10] = section[from | 6] * z
        data[to | 12] = taper[2 * node]
        data[to | 13] = taper[2 * node + 1]
        data[to | 14] = curve[node]
        data[to | 15] = color[node]
      }
      return at
    }
  },
)
