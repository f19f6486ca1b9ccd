import type { AttributeValue, Column, Table } from '../../components/status.ts'
import { stateOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { retireIds } from '../../graph/ids.ts'
import type { Wiring } from './loops/runner.ts'
import { Task } from './loops/task.ts'
import { Recorder } from './outputs/recorder.ts'
import type { Cell } from './plan/blueprint.ts'
import type { Prepared } from './prepare.ts'
import { forEachNode, NO_ENTRY } from './scene/census.ts'
import { Population, type Progress } from './scene/population.ts'
import type { Beat } from './time/clocks.ts'
import { Sampler, type Samples } from './time/samples.ts'
import { secondsOf } from './time/timeline.ts'
import { createInitialiser, elementAt, type Initialiser, initialise } from './variables/initial-values.ts'
import { Store } from './variables/store.ts'
import { copyValue, writeValue } from './variables/write.ts'

interface Series {
  readonly entry: number
  readonly table: Table
  readonly column: Column
  readonly values: ArrayLike<AttributeValue>
}

/** A simulation that is attached to its world. */
export class Run {
  readonly prepared: Prepared
  readonly wiring: Wiring
  readonly progress: Progress = { step: 0 }
  readonly recorders: readonly Recorder[]
  stepCount: number
  private readonly initialisers: Initialiser[][]
  readonly tasks: readonly Task[]
  private readonly series: Series[] = []
  /** Of the variables that something writes between steps. */
  private readonly externalSamples: Samples[] = []
  /** Set while a step is under way, and left set if it fails. */
  isInStep = false

  constructor(prepared: Prepared) {
    const { options, plan, timeline, relations, constants, stepCount } = prepared
    const { census } = relations
    const { check = true, checkNaN = false, seed = 1, storage = 'float64', loops, sink } = options
    const store = new Store(census.world, storage)
    this.prepared = prepared
    this.stepCount = stepCount
    this.initialisers = [[], ...plan.entries.map(() => [])]
    for (const cell of plan.cells) this.addCell(store, cell, check)
    const { progress } = this
    const population = new Population(relations, store, progress, this.initialisers, check)
    const sampler = new Sampler(store, ({ writers }) =>
      writers.length === 0 ? [1] : writers.map(({ unit }) => (timeline.beats.get(unit) as Beat).period),
    )
    const generatesLoops = loops !== 'plain'
    const parts = { plan, timeline, relations, census, store, population, progress, sampler }
    this.wiring = { ...parts, options, constants, seed, checkNaN, generatesLoops }
    this.tasks = plan.units.map((unit) => new Task(this.wiring, unit))
    this.recorders = prepared.tables.map((table) => new Recorder(this.wiring, table, stepCount, sink))
    for (const samples of sampler.samplesOf.values()) this.assignSamples(samples)
  }

  /** Gives every cell its first value, except in the columns that a checkpoint has `restored`. */
  initialise(restored?: ReadonlySet<Column>): void {
    const { world, entryOf } = this.wiring.census
    const { nodeStatus } = this.prepared.options
    const initialisers = this.initialisers.map((ofEntry) => ofEntry.filter(({ column }) => !restored?.has(column)))
    forEachNode(world, (node) => {
      if (entryOf[node] === NO_ENTRY) return
      initialise(
        world,
        initialisers[entryOf[node]],
        node,
        world.nodes.row[node],
        this.progress.step,
        nodeStatus?.get(node),
      )
    })
  }

  /** Makes a step. `recall` gives it values that were computed ahead. */
  advance(recall?: (step: number) => void): void {
    const { population, relations } = this.wiring
    if (this.isInStep) {
      const message = `Step ${this.progress.step} failed or is still running, so its values are incomplete. Start anew.`
      throw new PhytomerError('unfinished-step', message)
    }
    for (const link of relations.links) link.followMoves()
    population.settle()
    const step = ++this.progress.step
    this.isInStep = true
    if (recall) recall(step)
    else this.compute(step)
    this.isInStep = false
    for (const recorder of this.recorders) recorder.record(step)
  }

  compute(step: number): void {
    const { store, timeline } = this.wiring
    store.noteLags()
    for (const series of this.series) this.load(series, step)
    for (const samples of this.externalSamples) samples.take(step, secondsOf(timeline, step))
    for (const task of this.tasks) task.run(step)
  }

  private addCell(store: Store, cell: Cell, check: boolean): void {
    const column = store.columnOf(cell)
    const initialiser = createInitialiser(cell, column, check)
    const { number: entry } = cell.entry
    this.initialisers[entry].push(initialiser)
    if (initialiser.series) this.series.push({ entry, table: store.tableOf(cell), column, values: initialiser.series })
  }

  private assignSamples(samples: Samples): void {
    const { writers, isExternal } = samples.cell
    if (writers.length === 0 && isExternal) this.externalSamples.push(samples)
    for (const task of this.tasks) if (writers.some(({ unit }) => unit === task.unit)) task.sample(samples)
  }

  private load({ entry, table, column, values }: Series, step: number): void {
    const { world, entryOf } = this.wiring.census
    const value = elementAt(values, step)
    for (let row = 0; row < table.length; row++) {
      if (entryOf[table.nodes[row]] === entry) writeValue(world, column, table.nodes[row], copyValue(value))
    }
  }
}

/** Where a world keeps its run. */
function createSlot(): { run: Run | undefined } {
  return { run: undefined }
}

export function runOf(world: World): Run | undefined {
  return stateOf(world, createSlot).run
}

export function requireRun(world: World): Run {
  const run = runOf(world)
  if (!run) throw new PhytomerError('no-simulation', 'The world has no simulation. Call startSimulation first.')
  return run
}

function growingPlants({ wiring: { plan, census } }: Run): number {
  const plants = census.world.status.tableOfSymbol.get(census.plantSymbol)
  return plants && plan.units.some(({ isStructural }) => isStructural) ? plants.length - plants.tombstones : 0
}

/** Gives a world a run in place of the one that it has, or none. */
export function attachRun(world: World, run: Run | undefined): void {
  const slot = stateOf(world, createSlot)
  if (slot.run) {
    world.observers.splice(world.observers.indexOf(slot.run.wiring.population), 1)
    slot.run.wiring.store.release()
  }
  slot.run = run
  world.registrar = run?.wiring.population
  world.memory.growers = run ? growingPlants(run) : 0
  if (!run) return
  world.observers.push(run.wiring.population)
  retireIds(world)
}
