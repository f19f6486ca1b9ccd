import { existsSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { type Command, Option } from 'commander'
import { PhytomerError } from '../error.ts'
import { BUILT_IN_SPECIES, loadScenario } from '../node/load-scenario.ts'
import { SweepFolder } from '../node/sweep/folder.ts'
import { describeRun, type PlannedRun, planSweep, type Sweep } from '../node/sweep/plan.ts'
import { parseRedisUrl } from '../node/sweep/redis.ts'
import { runLocally, type Work } from '../node/sweep/run-locally.ts'
import { runOnRedis } from '../node/sweep/run-on-redis.ts'
import { keyAndValue, wholeNumber } from './arguments.ts'
import { INTERRUPTED, watchForInterruption } from './interruption.ts'
import { createProgress } from './progress.ts'
import { addRunOptions, type RunOptions, scenarioOptions } from './source.ts'

interface Options extends RunOptions {
  grid?: [string, string][]
  seeds: number
  out: string
  final?: boolean
  jobs?: number
  redis?: string
}

export function define(command: Command): void {
  const jobs = new Option('--jobs <count>', 'runs at a time (default: one for each core)')
  addRunOptions(command)
    .description('run a grid of parameters and seeds into one table')
    .argument('<source>', `a built-in species (${[...BUILT_IN_SPECIES].join(', ')}) or a scenario module (.ts, .js)`)
    .option('--grid <key=a,b,c>', 'the values of one parameter; may be repeated', keyAndValue)
    .option('--seeds <count>', 'runs at each point of the grid, with seeds from --seed on', wholeNumber(1), 1)
    .requiredOption('--out <folder>', 'gets sweep.csv, and keeps the finished runs for a restart')
    .option('--final', 'keep only the last step of each run')
    .addOption(jobs.argParser(wholeNumber(1)).conflicts('redis'))
    .option('--redis <url>', 'queue the runs on this Redis server, for `phytomer worker` to take')
    .action(runSweep)
}

async function runSweep(source: string, options: Options): Promise<void> {
  const url = options.redis === undefined ? undefined : parseRedisUrl(options.redis)
  const scenario = await loadScenario(source)
  const sweep = planSweep(source, scenario, {
    ...(await scenarioOptions(scenario, options)),
    grid: (options.grid ?? []).map(([name, list]) => [name, list.split(',').map((text) => text.trim())]),
    seeds: options.seeds,
    final: options.final ?? false,
  })
  const folder = new SweepFolder(options.out, sweep)
  const runs = findRunsToDo(sweep, folder, options.out)
  const total = sweep.runs.length
  const progress = createProgress('runs done:', total)
  const tell = (news: string): void => {
    progress.end()
    console.error(news)
  }
  const failures = new Map<PlannedRun, string>()
  let ended = total - runs.length
  const work: Work = {
    sweep,
    runs,
    signal: watchForInterruption(),
    finish(run, outcome) {
      if ('result' in outcome) folder.keep(run, outcome.result)
      else {
        failures.set(run, outcome.failure)
        tell(`Failed: ${describeRun(run)}: ${outcome.failure}`)
      }
      progress.show(++ended)
    },
  }
  try {
    progress.show(ended)
    if (runs.length > 0)
      await (url ? runOnRedis(work, url, tell) : runLocally(work, options.jobs ?? availableParallelism()))
  } finally {
    progress.end()
  }
  if (ended === total) return conclude(folder, total, failures)
  console.error(`Stopped with ${ended - failures.size} of ${total} runs finished. The same command goes on from there.`)
  process.exitCode = INTERRUPTED
}

function findRunsToDo(sweep: Sweep, folder: SweepFolder, path: string): PlannedRun[] {
  const { toDo, foreign } = folder.survey()
  const finished = sweep.runs.length - toDo.length
  if (foreign > 0)
    console.error(`${path} holds ${count(foreign, 'run')} of another scenario, grid or settings: not used.`)
  console.error(`${count(toDo.length, 'run')} to do${finished > 0 ? `; skipping ${finished} already finished` : ''}.`)
  return toDo
}

function conclude(folder: SweepFolder, total: number, failures: ReadonlyMap<PlannedRun, string>): void {
  for (const warning of folder.warnings) console.error(`Warning: ${warning}`)
  const finished = total - failures.size
  if (finished > 0) console.log(`${folder.tablePath}: ${count(finished, 'run')}, ${count(folder.writeTable(), 'row')}`)
  else if (existsSync(folder.tablePath))
    console.error(`Warning: no run finished, so ${folder.tablePath} is still the table of an earlier sweep.`)
  folder.writeFailures(failures)
  if (failures.size === 0) return
  throw new PhytomerError(
    'failed-runs',
    `${failures.size} of ${count(total, 'run')} failed: see ${folder.failuresPath}. The same command tries them again.`,
  )
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`
}
