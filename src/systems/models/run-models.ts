import type { World } from '../../components/world.ts'
import { runOf } from './run.ts'

/** The models system: one step of the world's simulation. It is idle without one, and once that has ended. */
export function runModels(world: World): void {
  const run = runOf(world)
  if (run && run.progress.step < run.stepCount) run.advance()
}
