import { DRAW, SLID } from '../../components/changes.ts'
import { NO_MESH } from '../../components/geometry.ts'
import { defineKernel } from '../../components/kernel.ts'
import { LIVING, type NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { INSTANCE_SIZE, type InstanceBatch, PAGE_BITS } from './buffers.ts'
import type { Slots } from './slots.ts'

type Target = Pick<InstanceBatch, 'key' | 'data' | 'pageRevisions'>

export interface DrawColumns extends Pick<World, 'capacity' | 'nodes' | 'poses' | 'geometry'> {
  readonly slots: Slots
  /** The batch of each mesh number, valid for one update. It spares a map look-up for each organ. */
  readonly batchOfNumber: (InstanceBatch | undefined)[]
  /** Most organs are in two batches, the stems and the leaves. Their arrays are constants of the loop. */
  readonly largest: readonly [Target, Target]
}

const NO_TARGET: Target = { key: -1, data: new Float32Array(0), pageRevisions: new Uint32Array(0) }
/** Numbers in a batch. A smaller one would not repay compiling the loop again each time that it grows. */
const LARGE = 2 ** 12 * INSTANCE_SIZE

const createHolder = (): { columns?: DrawColumns } => ({})

/** The same object for as long as its arrays stay the same. */
export function columnsOf(world: World, slots: Slots, batches: readonly (InstanceBatch | undefined)[]): DrawColumns {
  const holder = stateOf(world, createHolder)
  const { capacity, nodes, poses, geometry } = world
  const [first = NO_TARGET, second = NO_TARGET] = batches
    .filter((batch): batch is InstanceBatch => batch !== undefined && batch.data.length >= LARGE)
    .sort((a, b) => b.data.length - a.data.length || a.key - b.key)
  const known = holder.columns
  if (known?.capacity === capacity && known.largest[0].data === first.data && known.largest[1].data === second.data) {
    return known
  }
  holder.columns = {
    capacity,
    nodes,
    poses,
    geometry,
    slots,
    batchOfNumber: [],
    largest: [{ ...first }, { ...second }],
  }
  return holder.columns
}

/**
 * Goes through a range of an order or, if that is empty, of the entities, and stops at a node that must be seated first.
 * Indices are made with shifts and `|`, which need no check for overflow.
 */
export const copyNodes = defineKernel(
  { DRAW, SLID, LIVING, NO_MESH, INSTANCE_SIZE, PAGE_BITS },
  (columns: DrawColumns, imports) => {
    const { DRAW, SLID, LIVING, NO_MESH, INSTANCE_SIZE, PAGE_BITS } = imports
    const { slots, batchOfNumber } = columns
    const { changes, state } = columns.nodes
    const { spine, section } = columns.poses
    const { mesh, taper, curve, color } = columns.geometry
    const { key, slot, instances } = slots
    const { key: firstKey, data: firstData, pageRevisions: firstPages } = columns.largest[0]
    const { key: secondKey, data: secondData, pageRevisions: secondPages } = columns.largest[1]

    const copySpine = (data: Float32Array, pages: Uint32Array, node: NodeEntity, revision: number): void => {
      const own = slot[node]
      const to = Math.imul(own, INSTANCE_SIZE)
      const from = node << 3
      const x = spine[from | 3]
      pages[own >> PAGE_BITS] = revision
      data[to] = spine[from] * x
      data[to | 3] = spine[from | 4]
      data[to | 4] = spine[from | 1] * x
      data[to | 7] = spine[from | 5]
      data[to | 8] = spine[from | 2] * x
      data[to | 11] = spine[from | 6]
    }

    const copyRest = (data: Float32Array, node: NodeEntity): void => {
      const to = Math.imul(slot[node], INSTANCE_SIZE)
      const from = node << 3
      const y = section[from | 3]
      const z = section[from | 7]
      data[to | 1] = section[from] * y
      data[to | 2] = section[from | 4] * z
      data[to | 5] = section[from | 1] * y
      data[to | 6] = section[from | 5] * z
      data[to | 9] = section[from | 2] * y
      data[to | 10] = section[from | 6] * z
      data[to | 12] = taper[node << 1]
      data[to | 13] = taper[(node << 1) | 1]
      data[to | 14] = curve[node]
      data[to | 15] = color[node]
    }

    /** The batch that a node's mesh is in, if it is known and the node has its slot there. */
    const seatOf = (node: NodeEntity): InstanceBatch | undefined => {
      const batch = mesh[node] < batchOfNumber.length ? batchOfNumber[mesh[node]] : undefined
      return batch !== undefined && batch.key === key[node] ? batch : undefined
    }

    return (order: Int32Array, first: number, end: number): number => {
      const revision = instances.revision | 0
      const listed = order.length | 0
      const last = end | 0
      let at = first | 0
      for (; at < last; at = (at + 1) | 0) {
        const node = listed === 0 ? at : order[at]
        const change = changes[node]
        if ((change & (DRAW | SLID)) === 0) continue
        // A node that has only slid has kept its mesh, and one that has died has no key.
        const settled = (change & DRAW) === 0 ? key[node] : 0
        if (settled === firstKey) copySpine(firstData, firstPages, node, revision)
        else if (settled === secondKey) copySpine(secondData, secondPages, node, revision)
        else if (state[node] !== LIVING) continue
        else if (mesh[node] !== NO_MESH || key[node] !== 0) {
          const batch = seatOf(node)
          if (batch === undefined) break
          copySpine(batch.data, batch.pageRevisions, node, revision)
          if ((change & DRAW) !== 0) copyRest(batch.data, node)
        }
        changes[node] = change & ~(DRAW | SLID)
      }
      return at
    }
  },
)
