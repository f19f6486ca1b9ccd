import { availableParallelism } from 'node:os'
import type { Command } from 'commander'
import { loadScenario } from '../node/load-scenario.ts'
import { parseRedisUrl } from '../node/sweep/redis.ts'
import { serveRuns } from '../node/sweep/serve-runs.ts'
import { wholeNumber } from './arguments.ts'
import { watchForInterruption } from './interruption.ts'

export function define(command: Command): void {
  command
    .description('take runs from a sweep, until stopped')
    .argument('<source>', 'the species of the sweep, or a copy of its scenario module')
    .requiredOption('--redis <url>', 'the Redis server that the sweep uses')
    .option('--jobs <count>', 'runs at a time (default: one for each core)', wholeNumber(1))
    .action(work)
}

async function work(source: string, options: { redis: string; jobs?: number }): Promise<void> {
  const url = parseRedisUrl(options.redis)
  // A module that does not load is refused now, before it can fail every run.
  await loadScenario(source)
  const jobs = options.jobs ?? availableParallelism()
  await serveRuns(source, { url, jobs, signal: watchForInterruption(), tell: console.error })
}
