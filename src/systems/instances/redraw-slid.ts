import { defineKernel } from '../../components/kernel.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { INSTANCE_SIZE, type InstanceBatch, PAGE_BITS } from './buffers.ts'
import type { Slots } from './slots.ts'

/** Updates the instance of a node whose base and length alone are new. With `false`, that is left to the instances system. */
export type Redraw = (node: NodeEntity) => boolean

type Target = Pick<InstanceBatch, 'key' | 'data' | 'pageRevisions'>

interface RedrawColumns extends Pick<World, 'capacity' | 'poses'> {
  readonly slots: Slots
  /** Most organs are in two batches, the stems and the leaves. Their arrays are constants of the loop. */
  readonly targets: readonly [Target, Target]
}

const NO_TARGET: Target = { key: -1, data: new Float32Array(0), pageRevisions: new Uint32Array(0) }
/** Numbers in a batch. A smaller one stays in the cache, and would not repay compiling the loop each time that it grows. */
const LARGE = 2 ** 14 * INSTANCE_SIZE

const createHolder = (): { columns?: RedrawColumns } => ({})
const leaveAll: Redraw = () => false

/** Notes the largest batches, once an update has given them their arrays. Threads leave all to the instances system. */
export function aimRedraw(world: World, slots: Slots): void {
  const holder = stateOf(world, createHolder)
  const { capacity, poses, memory } = world
  const [first, second = NO_TARGET] = slots.instances.batches
    .filter(({ data }) => data.length >= LARGE)
    .sort((a, b) => b.data.length - a.data.length || a.key - b.key)
  const known = holder.columns?.capacity === capacity ? holder.columns.targets : undefined
  if (!first || memory.shared) holder.columns = undefined
  else if (known?.[0].data !== first.data || known[1].data !== second.data) {
    holder.columns = { capacity, poses, slots, targets: [{ ...first }, { ...second }] }
  }
}

/** For reconstruction to call while a pose is at hand, which spares a second pass over all poses. */
export function redrawOf(world: World): Redraw {
  const { columns } = stateOf(world, createHolder)
  return columns?.capacity === world.capacity ? redrawSlid(columns) : leaveAll
}

const redrawSlid = defineKernel({ INSTANCE_SIZE, PAGE_BITS }, ({ poses, slots, targets }: RedrawColumns, imports) => {
  const { INSTANCE_SIZE, PAGE_BITS } = imports
  const { spine } = poses
  const { key, slot, instances } = slots
  const { key: firstKey, data: firstData, pageRevisions: firstPages } = targets[0]
  const { key: secondKey, data: secondData, pageRevisions: secondPages } = targets[1]
  const write = (data: Float32Array, pages: Uint32Array, node: NodeEntity): void => {
    const own = slot[node]
    const to = Math.imul(own, INSTANCE_SIZE)
    const from = node << 3
    const length = spine[from | 3]
    pages[own >> PAGE_BITS] = instances.revision + 1
    data[to] = spine[from] * length
    data[to | 3] = spine[from | 4]
    data[to | 4] = spine[from | 1] * length
    data[to | 7] = spine[from | 5]
    data[to | 8] = spine[from | 2] * length
    data[to | 11] = spine[from | 6]
  }
  return (node: NodeEntity): boolean => {
    const own = key[node]
    if (own === firstKey) write(firstData, firstPages, node)
    else if (own === secondKey) write(secondData, secondPages, node)
    else return own === 0
    return true
  }
})
