import { type Command, Option } from 'commander'
import { type Run, roots } from '../index.ts'
import { writerFor } from '../io/write.ts'
import { save } from '../node/index.ts'
import { BUILT_IN_SPECIES } from '../node/load-scenario.ts'
import { type OutputFolder, openOutputFolder, type TableFormat } from '../node/output-folder.ts'
import { checkWritable } from '../node/write-whole.ts'
import { countPlantsAndOrgans } from '../systems/stand/census.ts'
import { addCheckpointOptions, Checkpointer, type CheckpointOptions } from './checkpointer.ts'
import { INTERRUPTED, startSentinel, watchForInterruption } from './interruption.ts'
import { printWarning } from './open-file.ts'
import { runSteps } from './run-steps.ts'
import { addRunOptions, addThreadsOption, blaming } from './source.ts'

interface Options extends CheckpointOptions {
  format: TableFormat
  json?: boolean
}

export function define(command: Command): void {
  addCheckpointOptions(addThreadsOption(addRunOptions(command)))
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
  if (options.save !== undefined) {
    writerFor(options.save)
    checkWritable(options.save)
  }
  const checkpoints = new Checkpointer(source, options)
  const folder = options.out === undefined ? undefined : await openOutputFolder(options.out, options.format)
  const interruption = watchForInterruption()
  if (process.stdin.isTTY || process.stderr.isTTY) startSentinel()
  try {
    const run = await checkpoints.start(folder)
    await blaming(source, () => runSteps(run, checkpoints.lastStep, interruption, () => checkpoints.saveIfDue(run)))
    checkpoints.save(run)
    if (run.simulation.step < checkpoints.lastStep) return stopEarly(run, folder, options)
    if (options.save !== undefined) {
      await save(run.world, roots(run.world)[0], options.save, { onWarning: printWarning })
    }
    folder?.commit()
    report(run, (performance.now() - started) / 1000, options)
  } finally {
    folder?.discard()
  }
}

function stopEarly({ simulation }: Run, folder: OutputFolder | undefined, { checkpoint }: Options): void {
  if (checkpoint !== undefined) folder?.commit()
  const outcome = checkpoint === undefined ? 'Nothing was written.' : `Go on with --resume ${checkpoint}`
  console.error(`Stopped after step ${simulation.step}. ${outcome}`)
  process.exitCode = INTERRUPTED
}

function report({ world, simulation }: Run, seconds: number, { json }: Options): void {
  const summary = { steps: simulation.step, ...countPlantsAndOrgans(world), seconds }
  if (json) console.log(JSON.stringify(summary))
  else
    console.log(`${summary.steps} steps, ${summary.plants} plants, ${summary.organs} organs, ${seconds.toFixed(1)} s`)
}
