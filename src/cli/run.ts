import { type Command, Option } from 'commander'
import { type Run, roots } from '../index.ts'
import { writerFor } from '../io/write.ts'
import { save } from '../node/index.ts'
import { BUILT_IN_SPECIES } from '../node/load-scenario.ts'
import { type OutputFolder, openOutputFolder, type TableFormat } from '../node/output-folder.ts'
import { countPlantsAndOrgans } from '../systems/stand/census.ts'
import { printWarning } from './open-file.ts'
import { runSteps } from './run-steps.ts'
import { addRunOptions, blaming, openRun, type RunOptions } from './source.ts'

interface Options extends RunOptions {
  out?: string
  format: TableFormat
  save?: string
  json?: boolean
}

export function define(command: Command): void {
  addRunOptions(command)
    .description('run a simulation')
    .argument('<source>', `a built-in species (${[...BUILT_IN_SPECIES].join(', ')}) or a scenario module (.ts, .js)`)
    .option('--out <folder>', 'write a table for each symbol that is recorded')
    .addOption(new Option('--format <format>', 'of those tables').choices(['csv', 'arrow']).default('csv'))
    .option('--save <file>', 'save the final scene, in the format of its extension')
    .option('--json', 'print the summary as JSON')
    .action(simulate)
}

async function simulate(source: string, options: Options): Promise<void> {
  const started = performance.now()
  if (options.save !== undefined) writerFor(options.save)
  const folder = options.out === undefined ? undefined : await openOutputFolder(options.out, options.format)
  const interruption = new AbortController()
  const interrupt = (): void => interruption.abort()
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt)
  try {
    const run = await openRun(source, options, folder ? { sink: folder.append } : { outputs: {} })
    await blaming(source, () => runSteps(run, options.steps ?? run.simulation.stepCount, interruption.signal))
    if (interruption.signal.aborted) return stopEarly(run)
    await finish(run, folder, options)
    report(run, (performance.now() - started) / 1000, options)
  } finally {
    folder?.discard()
  }
}

function stopEarly({ simulation }: Run): void {
  console.error(`Stopped after step ${simulation.step}. Nothing was written.`)
  process.exitCode = 130
}

async function finish({ world }: Run, folder: OutputFolder | undefined, options: Options): Promise<void> {
  if (options.save !== undefined) await save(world, roots(world)[0], options.save, { onWarning: printWarning })
  folder?.commit()
}

function report({ world, simulation }: Run, seconds: number, { json }: Options): void {
  const summary = { steps: simulation.step, ...countPlantsAndOrgans(world), seconds }
  if (json) console.log(JSON.stringify(summary))
  else
    console.log(`${summary.steps} steps, ${summary.plants} plants, ${summary.organs} organs, ${seconds.toFixed(1)} s`)
}
