import type { World } from '../components/world.ts'
import type { Snapshot } from '../render/snapshot/snapshot.ts'
import { type SnapshotOptions, takeSnapshot } from '../render/snapshot/take-snapshot.ts'
import { createGrowth } from '../render/stage/growth.ts'
import { type Stage, stageSnapshot } from '../render/stage/stage.ts'
import { stepClockOf } from '../systems/advance.ts'
import { INSTANCE_SIZE, PAGE_BITS } from '../systems/instances/buffers.ts'
import { instancesOf, updateInstances } from '../systems/instances/update-instances.ts'
import { runOf } from '../systems/models/run.ts'
import { updateGeometry } from '../systems/update-geometry.ts'

/** Where an instance holds its curve's number. All that comes before it can be blended. */
export const CURVE_PART = 14

/** Counts that tell how a world has changed. */
export interface Moment {
  readonly revision: number
  /** Steps run by `advance`. */
  readonly pacedSteps: number
  /** Steps of the simulation, whatever ran them. */
  readonly steps: number
}

/** Brings a world's instance buffers up to date. Idle, it costs nothing. */
export function momentOf(world: World): Moment {
  updateGeometry(world)
  updateInstances(world)
  const steps = runOf(world)?.progress.step ?? 0
  return { revision: instancesOf(world).revision, pacedSteps: stepClockOf(world).steps, steps }
}

export function isSameMoment(a: Moment, b: Moment): boolean {
  return a.revision === b.revision && a.pacedSteps === b.pacedSteps && a.steps === b.steps
}

/** Stages a world. A step of `advance` is blended in. Several at once, an edit, or a step run by hand show at once. */
export function followWorld(stage: Stage, world: World, look: SnapshotOptions, now: Moment, before?: Moment): Stage {
  const snapshot = takeSnapshot(world, look)
  const paced = now.pacedSteps - (before ?? now).pacedSteps
  if (paced !== 0) return stageSnapshot(stage, snapshot, paced === 1)
  const isMidStep = before?.steps === now.steps && stage.growth && stepClockOf(world).blend < 1
  return isMidStep ? stageEdit(stage, snapshot) : stageSnapshot(stage, snapshot, false)
}

/** Shows an edit in full while each organ goes on with the growth that it was in the middle of. */
function stageEdit(earlier: Stage, snapshot: Snapshot): Stage {
  const batches = earlier.batches.map((batch) => ({ ...batch, data: batch.previous ?? batch.data }))
  const start = createGrowth({ ...earlier, batches })
  const stage = stageSnapshot(earlier, snapshot, true)
  for (const batch of stage.batches) {
    const { data, previous = data, nodes, ids, previousRevisions, pageRevisions } = batch
    for (let slot = 0; slot < batch.count; slot++) {
      if (previousRevisions[slot >> PAGE_BITS] !== stage.revision) continue
      // The page is still on the move, so the next step must bring it to rest.
      pageRevisions[slot >> PAGE_BITS] = stage.revision
      const [at, from] = [slot * INSTANCE_SIZE, nodes[slot] * INSTANCE_SIZE]
      const isKnown = start.ids[nodes[slot]] === ids[slot]
      for (let part = 0; part < CURVE_PART; part++) {
        previous[at + part] = data[at + part] + (isKnown ? start.data[from + part] - previous[at + part] : 0)
      }
      const keepsCurve = isKnown && previous[at + CURVE_PART] === data[at + CURVE_PART]
      previous[at + CURVE_PART] = keepsCurve ? start.data[from + CURVE_PART] : data[at + CURVE_PART]
    }
  }
  return stage
}
