import type { World } from '../components/world.ts'
import { updateBending } from './bending/update-bending.ts'
import { updateInstances } from './instances/update-instances.ts'
import { updateLight } from './light/update-light.ts'
import { runModels } from './models/run-models.ts'
import { modelsUpTo } from './models/steps-ahead.ts'
import { updateReconstruction } from './reconstruction/update-reconstruction.ts'
import { finishTick } from './topology/finish-tick.ts'
import { updateTopology } from './topology/update-topology.ts'

/** One part of a tick. It does nothing in a world that gives it no work. */
export type System = (world: World) => void

/** The systems of a tick, in order. */
export const schedule: readonly System[] = Object.freeze([
  runModels,
  updateTopology,
  updateBending,
  updateReconstruction,
  updateLight,
  updateInstances,
])

/** @internal `schedule`, for ticks up to step `last` between which nobody edits the world. */
export function scheduleUpTo(world: World, last: number): System[] {
  return schedule.map((system) => (system === runModels ? modelsUpTo(world, last) : system))
}

/** Advances a world by one step. Pass a list of systems to put your own between those of `schedule`, or to drop some. */
export function tick(world: World, { systems = schedule }: { systems?: readonly System[] } = {}): void {
  for (const system of systems) system(world)
  finishTick(world)
}
