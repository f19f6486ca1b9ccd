import { allocate, lengthen } from '../../components/memory.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { INSTANCE_SIZE, type InstanceBatch, type Instances, PAGE_BITS, PAGE_SIZE } from './buffers.ts'

/** Which slot of which batch each drawn node has. */
export interface Slots {
  readonly instances: Instances
  readonly batchOfMesh: Map<ReferenceMesh, InstanceBatch>
  readonly batchOfKey: Map<number, InstanceBatch>
  nextKey: number
  /** By entity: the key of its batch, or 0. */
  key: Int32Array
  slot: Int32Array
  /** By stretch of entities: 1 if threads have left a node there to be given a slot. */
  unseated: Uint8Array
  /** Slots that have lost their organ since the last update. */
  readonly gaps: Map<InstanceBatch, number[]>
}

export function createSlots(world: World): Slots {
  const slots: Slots = {
    instances: { revision: 0, batches: [], curves: new Float32Array(0), curveCount: 0 },
    batchOfMesh: new Map(),
    batchOfKey: new Map(),
    nextKey: 1,
    key: allocate(world.memory, Int32Array, 0),
    slot: allocate(world.memory, Int32Array, 0),
    unseated: allocate(world.memory, Uint8Array, 0),
    gaps: new Map(),
  }
  world.observers.push({ removed: (node) => vacateSlot(slots, node) })
  return slots
}

export function reserveSlots(world: World, slots: Slots): void {
  if (slots.key.length === world.capacity) return
  slots.key = lengthen(world.memory, slots.key, world.capacity)
  slots.slot = lengthen(world.memory, slots.slot, world.capacity)
}

export function ensureBatch({ memory }: World, slots: Slots, mesh: ReferenceMesh): InstanceBatch {
  let batch = slots.batchOfMesh.get(mesh)
  if (!batch) {
    batch = {
      key: slots.nextKey++,
      mesh,
      count: 0,
      data: allocate(memory, Float32Array, INSTANCE_SIZE),
      nodes: allocate(memory, Int32Array, 1),
      pageRevisions: allocate(memory, Uint32Array, 1),
    }
    slots.batchOfMesh.set(mesh, batch)
    slots.batchOfKey.set(batch.key, batch)
    slots.instances.batches.push(batch)
  }
  return batch
}

/** Moves a node to the end of a batch. */
export function takeSlot({ memory }: World, slots: Slots, batch: InstanceBatch, node: NodeEntity): void {
  vacateSlot(slots, node)
  const slot = batch.count++
  if (slot === batch.nodes.length) {
    batch.data = lengthen(memory, batch.data, 2 * slot * INSTANCE_SIZE)
    batch.nodes = lengthen(memory, batch.nodes, 2 * slot)
    batch.pageRevisions = lengthen(memory, batch.pageRevisions, Math.ceil((2 * slot) / PAGE_SIZE))
  }
  batch.nodes[slot] = node
  slots.key[node] = batch.key
  slots.slot[node] = slot
}

export function vacateSlot(slots: Slots, node: NodeEntity): void {
  const batch = node < slots.key.length ? slots.batchOfKey.get(slots.key[node]) : undefined
  if (!batch) return
  slots.key[node] = 0
  batch.nodes[slots.slot[node]] = NONE
  const gaps = slots.gaps.get(batch)
  if (gaps) gaps.push(slots.slot[node])
  else slots.gaps.set(batch, [slots.slot[node]])
}

/** Fills each gap with its batch's last organ, and drops the batches left empty. */
export function closeGaps(slots: Slots): void {
  if (slots.gaps.size === 0) return
  const { instances } = slots
  for (const [batch, gaps] of slots.gaps) {
    for (const gap of gaps) fillGap(slots, batch, gap)
    if (batch.count > 0) continue
    slots.batchOfMesh.delete(batch.mesh)
    slots.batchOfKey.delete(batch.key)
  }
  slots.gaps.clear()
  if (slots.batchOfKey.size < instances.batches.length) instances.batches = [...slots.batchOfKey.values()]
}

function fillGap(slots: Slots, batch: InstanceBatch, gap: number): void {
  while (batch.count > 0 && batch.nodes[batch.count - 1] === NONE) batch.count--
  if (gap >= batch.count) return
  const last = --batch.count
  batch.data.copyWithin(gap * INSTANCE_SIZE, last * INSTANCE_SIZE, (last + 1) * INSTANCE_SIZE)
  batch.nodes[gap] = batch.nodes[last]
  slots.slot[batch.nodes[gap]] = gap
  batch.pageRevisions[gap >> PAGE_BITS] = slots.instances.revision
}
