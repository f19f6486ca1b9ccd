import { DRAW, forEachChangedPlant } from '../../components/changes.ts'
import { NO_MESH } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { CURVE_SIZE } from '../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { updateTopology } from '../topology/update-topology.ts'
import { INSTANCE_SIZE, type InstanceBatch, type Instances, PAGE_BITS } from './buffers.ts'
import { closeGaps, createSlots, ensureBatch, reserveSlots, type Slots, takeSlot, vacateSlot } from './slots.ts'

/** A world's instance buffers, as the instances system last left them. It is always the same object. */
export function instancesOf(world: World): Instances {
  return stateOf(world, createSlots).instances
}

/** The instances system: copies the poses and geometry references that have changed into Float32 buffers. */
export function updateInstances(world: World): void {
  const slots = stateOf(world, createSlots)
  if ((world.plants.pending & DRAW) === 0 && slots.gaps.size === 0) return
  updateTopology(world)
  slots.instances.revision++
  reserveSlots(world, slots)
  // Deaths first, so that births reuse their room; then again, for organs that changed mesh.
  closeGaps(slots)
  forEachChangedPlant(world, DRAW, drawPlant)
  closeGaps(slots)
  copyNewCurves(world, slots.instances)
}

/** The batch of each mesh number, valid for one plant. It spares a map look-up for each organ. */
const batchOfNumber: (InstanceBatch | undefined)[] = []
const numbersSeen: number[] = []

function drawPlant(world: World, plant: number): void {
  const slots = stateOf(world, createSlots)
  const { order, plants, geometry } = world
  const { changes } = world.nodes
  const { key, slot } = slots
  const { revision } = slots.instances
  const end = plants.orderStart[plant] + plants.size[plant]
  for (let at = plants.orderStart[plant]; at < end; at++) {
    const node = order[at]
    if ((changes[node] & DRAW) === 0) continue
    changes[node] &= ~DRAW
    const number = geometry.mesh[node]
    if (number === NO_MESH) {
      if (key[node] !== 0) vacateSlot(slots, node)
      continue
    }
    const batch = batchOfNumber[number] ?? findBatch(world, slots, number)
    if (key[node] !== batch.key) takeSlot(world, slots, batch, node)
    batch.pageRevisions[slot[node] >> PAGE_BITS] = revision
    writeInstance(world, node, batch.data, slot[node] * INSTANCE_SIZE)
  }
  while (numbersSeen.length > 0) batchOfNumber[numbersSeen.pop() as number] = undefined
}

function findBatch(world: World, slots: Slots, number: number): InstanceBatch {
  const batch = ensureBatch(world, slots, world.geometry.meshes[number] as ReferenceMesh)
  while (batchOfNumber.length <= number) batchOfNumber.push(undefined)
  batchOfNumber[number] = batch
  numbersSeen.push(number)
  return batch
}

function writeInstance({ poses, geometry }: World, node: NodeEntity, data: Float32Array, to: number): void {
  const { frame, scale } = poses
  const x = scale[3 * node]
  const y = scale[3 * node + 1]
  const z = scale[3 * node + 2]
  for (let row = 0, from = 12 * node, at = to; row < 3; row++, from++, at += 4) {
    data[at] = frame[from] * x
    data[at + 1] = frame[from + 3] * y
    data[at + 2] = frame[from + 6] * z
    data[at + 3] = frame[from + 9]
  }
  data[to + 12] = geometry.taper[2 * node]
  data[to + 13] = geometry.taper[2 * node + 1]
  data[to + 14] = geometry.curve[node]
  data[to + 15] = geometry.color[node]
}

function copyNewCurves({ curves }: World, instances: Instances): void {
  if (instances.curveCount === curves.count) return
  if (instances.curves.length < curves.samples.length) {
    instances.curves = new Float32Array(curves.samples.length)
    instances.curveCount = 0
  }
  const from = instances.curveCount * CURVE_SIZE
  instances.curves.set(curves.samples.subarray(from, curves.count * CURVE_SIZE), from)
  instances.curveCount = curves.count
}
