import { once } from 'node:events'
import type { Outcome, PlannedRun, Sweep } from './plan.ts'
import { Pool } from './pool.ts'

/** The runs of a sweep that are still to do, and where they report. */
export interface Work {
  readonly sweep: Sweep
  readonly runs: readonly PlannedRun[]
  readonly signal: AbortSignal
  finish(run: PlannedRun, outcome: Outcome): void
}

/** Does the runs on this machine, `jobs` at a time, until all are done or the signal says stop. */
export async function runLocally({ sweep, runs, signal, finish }: Work, jobs: number): Promise<void> {
  const { source, weather } = sweep
  const pool = new Pool(source)
  const waiting = runs.values()
  const takeRuns = async (): Promise<void> => {
    for (const run of waiting) finish(run, await pool.run({ source, weather, job: run.job }))
  }
  try {
    const lanes = Array.from({ length: Math.min(jobs, runs.length) }, takeRuns)
    await Promise.race([Promise.all(lanes), once(signal, 'abort')])
  } finally {
    pool.close()
  }
}
