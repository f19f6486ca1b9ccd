import { resolve } from 'node:path'
import type { Command } from 'commander'
import { type OutputTable, PhytomerError, type Run, type Scenario } from '../index.ts'
import type { Checkpoint } from '../io/checkpoint/format.ts'
import { mismatch, putCheckpoint } from '../io/checkpoint/read-checkpoint.ts'
import { packCheckpoint, takeCheckpoint } from '../io/checkpoint/write-checkpoint.ts'
import { openCheckpointFile } from '../node/checkpoint.ts'
import { KeptRows } from '../node/checkpoint-rows.ts'
import { digestModule, listModules } from '../node/identity.ts'
import { loadScenario } from '../node/load-scenario.ts'
import type { OutputFolder } from '../node/output-folder.ts'
import { parameterTexts } from '../node/parameter-texts.ts'
import { nodeThreads } from '../node/threads/node-threads.ts'
import { checkWritable, writeWhole } from '../node/write-whole.ts'
import { requireRun } from '../systems/models/run.ts'
import { wholeNumber } from './arguments.ts'
import { type RunOptions, startRun } from './source.ts'

export interface CheckpointOptions extends RunOptions {
  checkpoint?: string
  checkpointEvery?: number
  resume?: string
  allowEdits?: boolean
  threads?: number
  out?: string
  save?: string
}

export function addCheckpointOptions(command: Command): Command {
  return command
    .option('--checkpoint <file>', 'save the run when it ends, and at Ctrl-C')
    .option('--checkpoint-every <steps>', 'and every so many steps', wholeNumber(1))
    .option('--resume <file>', 'go on from a checkpoint; the seed and parameters default to its own')
    .option('--allow-edits', "resume even though the scenario's files have changed")
}

/** Starts or resumes the run of a command, and saves it when that is asked for. */
export class Checkpointer {
  /** The step at which the command ends, once the run has started. */
  lastStep = 0
  private readonly source: string
  private readonly options: CheckpointOptions
  /** Of the module's files as they were loaded, whatever happens to them during the run. */
  private digest: string | undefined
  private readonly rows = new KeptRows()
  private savedAt: number | undefined
  private hasToldOfRows = false

  constructor(source: string, options: CheckpointOptions) {
    const { checkpoint, checkpointEvery, resume, allowEdits } = options
    if (checkpointEvery && checkpoint === undefined) throw needs('--checkpoint-every', '--checkpoint')
    if (allowEdits && resume === undefined) throw needs('--allow-edits', '--resume')
    if (checkpoint !== undefined) checkWritable(checkpoint)
    this.source = source
    this.options = options
  }

  async start(folder: OutputFolder | undefined): Promise<Run> {
    const { source, options } = this
    const { checkpoint, resume } = options
    const scenario = await loadScenario(source)
    if (checkpoint !== undefined || resume !== undefined) this.digest = digestModule(source)
    checkApart(source, options)
    const saved = resume === undefined ? undefined : await this.openSaved(resume)
    const sink = (name: string, rows: OutputTable): void => {
      const after = requireRun(run.world).recorders.find(({ chosen }) => chosen.name === name)?.after ?? 0
      folder?.append(fileOfTable(name, after), rows)
      if (checkpoint !== undefined) this.rows.append(name, after, rows)
    }
    const recording = folder || checkpoint !== undefined ? { sink } : { outputs: {} }
    const more = { ...recording, threads: nodeThreads(options.threads ?? 1, source) }
    const run: Run = await startRun(source, scenario, saved ? inherit(options, scenario, saved) : options, more)
    const { stepCount } = run.simulation
    this.lastStep = Number.isFinite(stepCount) ? stepCount : (saved?.run.step ?? 0) + 1
    if (!saved) return run
    putCheckpoint(run.world, saved, resume as string)
    for (const { chosen, after } of folder ? requireRun(run.world).recorders : []) {
      if (after === 0) continue
      const file = fileOfTable(chosen.name, after)
      console.error(
        `Warning: ${resume} lacks the rows of ${chosen.name} up to step ${after}. The later ones go to "${file}".`,
      )
    }
    return run
  }

  saveIfDue(run: Run): void {
    const { checkpointEvery } = this.options
    if (checkpointEvery && run.simulation.step % checkpointEvery === 0) this.save(run)
  }

  save({ world, simulation }: Run): void {
    const { checkpoint } = this.options
    if (checkpoint === undefined || this.savedAt === simulation.step) return
    writeWhole(checkpoint, packCheckpoint({ ...takeCheckpoint(world, this.digest), outputs: this.rows.read() }))
    this.savedAt = simulation.step
    if (!this.rows.isOverfull || this.hasToldOfRows) return
    console.error(
      `Warning: the tables are too long to go in ${checkpoint}. A resumed run will write only its own rows.`,
    )
    this.hasToldOfRows = true
  }

  private async openSaved(path: string): Promise<Checkpoint> {
    const { steps, allowEdits } = this.options
    const saved = await openCheckpointFile(path)
    const { source: digest } = saved.origin
    if (digest && this.digest && digest !== this.digest && !allowEdits) {
      const difference = `${this.source} is a different scenario, or it or a file that it uses has been edited`
      throw mismatch(path, difference, 'Resume with the same files, or add --allow-edits.')
    }
    if (steps !== undefined && steps < saved.run.step) {
      const message = `${path} is already at step ${saved.run.step}, and --steps counts from the start of the run. Give ${saved.run.step} or more.`
      throw new PhytomerError('past-last-step', message)
    }
    return saved
  }
}

/** A table that lacks its first rows must not replace one that has them. */
function fileOfTable(name: string, after: number): string {
  return after === 0 ? name : `${name}.from-${after + 1}`
}

/** The options, with the checkpoint's own for those that are left out. A run that was cut short goes on to its end. */
function inherit(options: RunOptions, { parameters }: Scenario, { origin, run }: Checkpoint): RunOptions {
  const { plants, density, set = [] } = options
  const flags = Object.entries({ plants, density }).filter(([, value]) => value !== undefined)
  const given = new Set([...flags, ...set].map(([name]) => name))
  const kept = parameterTexts(origin.parameters).filter(
    ([name]) => !given.has(name) && typeof parameters[name] === typeof origin.parameters[name],
  )
  const unfinished = run.step < run.lastStep && Number.isFinite(run.lastStep) ? run.lastStep : undefined
  return { ...options, seed: options.seed ?? origin.seed, steps: options.steps ?? unfinished, set: [...kept, ...set] }
}

/** A checkpoint must not take the place of what the run reads, or of its other results. */
function checkApart(source: string, { checkpoint, weather, out, save }: CheckpointOptions): void {
  if (checkpoint === undefined) return
  const others = [...listModules(source), weather, out, save]
  if (!others.some((path) => path !== undefined && resolve(path) === resolve(checkpoint))) return
  throw new PhytomerError(
    'bad-usage',
    `--checkpoint would replace ${checkpoint}, which this run uses. Give another name.`,
  )
}

function needs(option: string, other: string): PhytomerError {
  return new PhytomerError('bad-usage', `${option} needs ${other} FILE.`)
}
