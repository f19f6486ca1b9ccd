import { DRAW } from '../../components/changes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { CURVE_SIZE } from '../../geometry/organ-shape.ts'
import { updateTopology } from '../topology/update-topology.ts'
import type { Instances } from './buffers.ts'
import { drawChanges } from './draw-changes.ts'
import { aimRedraw } from './redraw-slid.ts'
import { closeGaps, createSlots, reserveSlots } from './slots.ts'

/** A world's instance buffers, which are up to date after `updateInstances`. It is always the same object. */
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
  drawChanges(world, slots)
  closeGaps(slots)
  copyNewCurves(world, slots.instances)
  aimRedraw(world, slots)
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
