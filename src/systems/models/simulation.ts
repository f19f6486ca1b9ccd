import type { World } from '../../components/world.ts'
import type { Warning } from '../../error.ts'
import { byName } from '../../weather/table.ts'
import { type System, scheduleUpTo, tick } from '../schedule.ts'
import { checkSteps, type SimulationOptions } from './options.ts'
import type { OutputTable } from './outputs/recorder.ts'
import { checkAvailable, prepareRun } from './prepare.ts'
import { attachRun, Run, requireRun, runOf } from './run.ts'
import { checkKeys } from './settings.ts'

/** A window on a running simulation. Every field shows the present. */
export interface Simulation {
  /** The steps run so far. */
  readonly step: number
  /** The step at which it ends. Infinite if nothing limits it. */
  readonly stepCount: number
  /** The models that no other calls, as `Symbol/process`, in the order in which they run. */
  readonly order: readonly string[]
  readonly warnings: readonly Warning[]
  /** By symbol. With a sink, they stay empty. */
  readonly outputs: Readonly<Record<string, OutputTable>>
  /** By the name of the request. */
  readonly requests: Readonly<Record<string, OutputTable>>
}

class Window implements Simulation {
  readonly order: readonly string[]
  readonly warnings: readonly Warning[]
  readonly #run: () => Run

  constructor(run: () => Run) {
    this.#run = run
    this.order = run().prepared.plan.units.map((unit) => unit.head.label)
    this.warnings = run().prepared.warnings
  }

  get step(): number {
    return this.#run().progress.step
  }

  get stepCount(): number {
    return this.#run().stepCount
  }

  get outputs(): Record<string, OutputTable> {
    return this.#read(false)
  }

  get requests(): Record<string, OutputTable> {
    return this.#read(true)
  }

  #read(areRequests: boolean): Record<string, OutputTable> {
    const recorders = this.#run().recorders.filter(({ chosen }) => (chosen.request !== undefined) === areRequests)
    return byName(recorders.map((recorder) => [recorder.chosen.name, recorder.read()]))
  }
}

/** A run that is restored from a checkpoint is a new object with the same options, and the window follows it. */
function windowOn(world: World, first: Run): Simulation {
  let run = first
  return new Window(() => {
    const current = runOf(world)
    if (current?.prepared.options === run.prepared.options) run = current
    return run
  })
}

/**
 * Attaches models to a world, in place of any that it had, and gives every variable its first value. From then on each
 * `tick` is one step. Mistakes are reported before anything is changed.
 */
export function startSimulation(world: World, options: SimulationOptions): Simulation {
  // Preparing may reorder rows. If it then fails, the earlier run puts them back.
  const earlier = runOf(world)
  if (earlier) earlier.wiring.population.isStale = true
  const run = new Run(prepareRun(world, { ...options }))
  attachRun(world, run)
  run.initialise()
  return windowOn(world, run)
}

/** How far `runSimulation` goes, and with which systems. */
export interface RunSimulationOptions {
  /** How many more steps to run. Default: to the end, or one step if the simulation has no end. */
  readonly steps?: number
  /** The systems of each tick. Default: `schedule`. */
  readonly systems?: readonly System[]
}

/** Ticks a world through its simulation, or through the next `steps` of it. */
export function runSimulation(world: World, options: RunSimulationOptions = {}): Simulation {
  checkKeys('runSimulation', options, ['steps', 'systems'])
  checkSteps('runSimulation', options.steps)
  const run = requireRun(world)
  const { step } = run.progress
  const steps = options.steps ?? (Number.isFinite(run.stepCount) ? run.stepCount - step : 1)
  checkAvailable(run.prepared.timeline, step + steps)
  run.stepCount = Math.max(run.stepCount, step + steps)
  const tickOptions = { systems: options.systems ?? scheduleUpTo(world, step + steps) }
  for (let count = 0; count < steps; count++) tick(world, tickOptions)
  return windowOn(world, run)
}

/** Detaches a world's models. Their variables stay, as attributes, and the outputs stay readable. */
export function stopSimulation(world: World): void {
  attachRun(world, undefined)
}
