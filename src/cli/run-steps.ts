import { setImmediate as nextTurn } from 'node:timers/promises'
import { type Run, tick, updateInstances } from '../index.ts'
import { scheduleUpTo } from '../systems/schedule.ts'
import { createProgress } from './progress.ts'

/** Milliseconds between looks at signals and the progress bar. */
const BREATH = 100

/** Ticks until `last` steps of the run are done, one if the run has no end, or until `signal` says stop. */
export async function runSteps(
  { world, simulation }: Run,
  last: number,
  signal?: AbortSignal,
  afterStep?: () => void,
): Promise<void> {
  const end = Number.isFinite(last) ? Math.min(last, simulation.stepCount) : 1
  // Nothing is drawn while a command simulates.
  const systems = scheduleUpTo(world, end).filter((system) => system !== updateInstances)
  const progress = createProgress('step', end)
  try {
    for (let breathed = performance.now(); simulation.step < end && !signal?.aborted; ) {
      tick(world, { systems })
      afterStep?.()
      if (performance.now() - breathed < BREATH) continue
      progress.show(simulation.step)
      await nextTurn()
      breathed = performance.now()
    }
  } finally {
    progress.end()
  }
}
