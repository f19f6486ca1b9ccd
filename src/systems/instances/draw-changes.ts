import { DRAW, forEachChangedPlant, SLID } from '../../components/changes.ts'
import { NO_MESH } from '../../components/geometry.ts'
import { defineKernel } from '../../components/kernel.ts'
import { LIVING, type NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { INSTANCE_SIZE, type InstanceBatch, PAGE_BITS } from './buffers.ts'
import { ensureBatch, type Slots, takeSlot, vacateSlot } from './slots.ts'

/** Once the changed plants hold this share of the entities, it is quicker to go through them all in memory order. */
const SWEEP_SHARE = 1 / 8
/** Entities to a call. One long call would be optimised in mid-loop, into code that knows of no constants. */
const STRETCH = 512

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
  const { plants, capacity } = world
  const columns = columnsOf(world, slots)
  const draw = drawNodes(columns)
  let changed = 0
  for (let plant = 0; plant < plants.length; plant++) if (plants.changes[plant] & DRAW) changed += plants.size[plant]
  const sweeps = changed >= SWEEP_SHARE * capacity
  for (let first = 0; sweeps && first < capacity; first += STRETCH) {
    draw(world, first, Math.min(first + STRETCH, capacity), false)
  }
  forEachChangedPlant(world, DRAW, (_, plant) => {
    if (!sweeps) draw(world, plants.orderStart[plant], plants.orderStart[plant] + plants.size[plant], true)
  })
  columns.batchOfNumber.length = 0
}

/** Puts a node in the batch of its mesh, and returns that batch. */
function seat(world: World, { slots, batchOfNumber }: DrawColumns, node: NodeEntity): InstanceBatch {
  const number = world.geometry.mesh[node]
  while (batchOfNumber.length <= number) batchOfNumber.push(undefined)
  batchOfNumber[number] ??= ensureBatch(world, slots, world.geometry.meshes[number] as ReferenceMesh)
  const batch = batchOfNumber[number]
  if (slots.key[node] !== batch.key) takeSlot(world, slots, batch, node)
  return batch
}

/**
 * Goes through a range of the evaluation order, or else of the entities. Indices are made with `imul` and `|`, which
 * need no check for overflow.
 */
const drawNodes = defineKernel(
  { DRAW, SLID, LIVING, NO_MESH, INSTANCE_SIZE, PAGE_BITS, seat, vacateSlot },
  (columns: DrawColumns, { DRAW, SLID, LIVING, NO_MESH, INSTANCE_SIZE, PAGE_BITS, seat, vacateSlot }) => {
    const { slots, batchOfNumber } = columns
    const { changes, state } = columns.nodes
    const { spine, section } = columns.poses
    const { mesh, taper, curve, color } = columns.geometry
    const { key, slot, instances } = slots
    return (world: World, first: number, end: number, isListed: boolean): void => {
      const { order } = world
      const { revision } = instances
      for (let at = first; at < end; at++) {
        const node = isListed ? order[at] : at
        const change = changes[node]
        if ((change & (DRAW | SLID)) === 0 || state[node] !== LIVING) continue
        changes[node] = change & ~(DRAW | SLID)
        const number = mesh[node]
        if (number === NO_MESH) {
          if (key[node] !== 0) vacateSlot(slots, node)
          continue
        }
        let batch = number < batchOfNumber.length ? batchOfNumber[number] : undefined
        if (batch === undefined || ((change & DRAW) !== 0 && key[node] !== batch.key))
          batch = seat(world, columns, node)
        const { data, pageRevisions } = batch
        pageRevisions[slot[node] >> PAGE_BITS] = revision
        const to = Math.imul(slot[node], INSTANCE_SIZE)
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
    }
  },
)
