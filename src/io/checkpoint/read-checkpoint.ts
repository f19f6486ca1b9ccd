import type { World } from '../../components/world.ts'
import { PhytomerError, type Warning } from '../../error.ts'
import { announceNode } from '../../graph/create-node.ts'
import { attachRun, type Run, runOf } from '../../systems/models/run.ts'
import type { Style } from '../../systems/reconstruction/style.ts'
import type { Checkpoint } from './format.ts'
import { putGraph } from './graph.ts'
import { openCheckpoint } from './open-checkpoint.ts'
import { findDifference } from './origin.ts'
import { putOutputs } from './outputs.ts'
import { putRun } from './run-state.ts'
import { putShapes } from './shapes.ts'
import { findStyle } from './styles.ts'

/**
 * Puts a world back as `writeCheckpoint` found it. Its simulation must have been started as the saved one was, since
 * that supplies the code; it may have run since. A damaged, newer or mismatched checkpoint is refused with the world
 * unchanged. The warnings name the output tables whose earlier rows it does not hold.
 */
export function readCheckpoint(world: World, bytes: Uint8Array | ArrayBuffer): Warning[] {
  const name = 'The checkpoint'
  return putCheckpoint(world, openCheckpoint(bytes, name), name)
}

/** @internal The world takes over the checkpoint's objects. */
export function putCheckpoint(world: World, checkpoint: Checkpoint, name: string): Warning[] {
  const before = runOf(world)
  if (!before) {
    const message = `${name} holds no code. Start the simulation as it was first started, then read it into that world.`
    throw new PhytomerError('no-simulation', message)
  }
  const styles = checkMatch(world, before, checkpoint, name)
  const own = [...world.geometry.meshNumbers.keys()]
  attachRun(world, undefined)
  const entities = putGraph(world, checkpoint.graph)
  for (const node of entities) announceNode(world, node)
  const run = putRun(world, before.prepared.options, checkpoint.run, entities)
  run.stepCount = Math.max(before.stepCount, checkpoint.run.step)
  putShapes(world, checkpoint, entities, { styles, own })
  return putOutputs(run, checkpoint)
}

/** @internal */
export function mismatch(name: string, difference: string, cure: string): PhytomerError {
  return new PhytomerError('mismatched-checkpoint', `${name} is of another run: ${difference}. ${cure}`)
}

/** Refuses a checkpoint of another run, and finds the code of its styles. */
function checkMatch(world: World, run: Run, { origin, shapes, run: { step } }: Checkpoint, name: string): Style[] {
  const difference = findDifference(origin, world, run)
  if (difference) throw mismatch(name, difference, 'Resume with the scenario and settings that it was started with.')
  const { available } = run.prepared.timeline
  if (step > available) {
    throw mismatch(name, `it is at step ${step}, and the weather or series end at ${available}`, 'Give longer ones.')
  }
  return shapes.styles.map((saved) => {
    const style = findStyle(world, saved)
    if (style) return style
    const code = 'outline' in saved ? saved.outline : 'a species'
    const cure = 'Call reconstruct with those options during the set-up, or make them the geometry of a species.'
    throw mismatch(name, `it has plants reconstructed by code (${code}) that this world has not met`, cure)
  })
}
