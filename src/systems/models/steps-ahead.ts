import { allocate } from '../../components/memory.ts'
import type { Column, Table } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { resendAll, split, teamOf } from '../threads/team.ts'
import type { Work } from '../threads/work.ts'
import { hasIndependentSteps } from './loops/sharing.ts'
import { type Run, runOf } from './run.ts'
import { runModels } from './run-models.ts'

/** Numbers that may be kept for the steps ahead. */
const ROOM = 2 ** 20
/** Steps in the first batch. A run with no room for so many is better shared by nodes. */
const FEWEST_STEPS = 16
/** Milliseconds. Batches double until they take this long. */
const BATCH_TIME = 50

/** Computes a range of the coming steps on copies of the columns, and keeps what each step wrote. */
export class StepsWork implements Work<null> {
  readonly name = 'steps'
  /** The step before the first of the batch. */
  start = 0
  results: Float64Array = new Float64Array(0)
  readonly written: readonly { readonly table: Table; readonly column: Column }[]
  private readonly of: Run

  constructor(run: Run) {
    const { store, plan } = run.wiring
    const cells = plan.cells.filter(({ writers, entry, name }) => writers.length > 0 || entry.series.has(name))
    const tableOf = new Map(cells.map((cell) => [store.columnOf(cell), store.tableOf(cell)]))
    this.of = run
    this.written = Array.from(tableOf, ([column, table]) => ({ column, table }))
  }

  /** Numbers that one step writes. */
  get width(): number {
    return this.written.reduce((sum, { table }) => sum + table.length, 0)
  }

  announce(): null {
    return null
  }

  receive(): void {
    for (const { work } of this.of.tasks) work.receive()
  }

  parts(): object[] {
    return [this, ...this.written.map(({ column }) => column), ...this.of.tasks.flatMap(({ work }) => work.stores())]
  }

  run(from: number, to: number): void {
    const { written, start, results, width } = this
    const { progress, census } = this.of.wiring
    const { memory } = census.world
    const [{ isSplit }, present] = [memory, written.map(({ column }) => column.values)]
    for (const { column } of written) column.values = column.values.slice()
    memory.layout++
    memory.isSplit = true
    try {
      for (let item = from, at = from * width; item < to; item++) {
        progress.step = start + item + 1
        this.of.compute(progress.step)
        for (const { table, column } of written)
          for (let row = 0; row < table.length; row++) results[at++] = column.values[row]
      }
    } finally {
      for (const [index, { column }] of written.entries()) column.values = present[index]
      memory.layout++
      memory.isSplit = isSplit
      progress.step = start
    }
  }

  recall(step: number): void {
    let at = (step - this.start - 1) * this.width
    for (const { table, column } of this.written)
      for (let row = 0; row < table.length; row++) column.values[row] = this.results[at++]
  }
}

/**
 * The models system for ticks up to step `last` between which nobody edits the world. Where the world has threads and
 * its steps are independent, it computes them in batches, and each tick then takes its own values.
 */
export function modelsUpTo(world: World, last: number): (world: World) => void {
  const run = runOf(world)
  if (!run || teamOf(world)?.simulation !== run.prepared.options || !hasIndependentSteps(run.wiring)) return runModels
  const { progress, population, relations } = run.wiring
  const work = new StepsWork(run)
  if (work.width * FEWEST_STEPS > ROOM) return runModels
  const recall = (step: number): void => work.recall(step)
  let [end, batch] = [0, FEWEST_STEPS]
  const computeBatch = (): void => {
    for (const link of relations.links) link.followMoves()
    population.settle()
    for (const task of run.tasks) task.work.settle(false)
    const count = Math.min(batch, last - progress.step, Math.floor(ROOM / work.width))
    if (work.results.length === 0) work.results = allocate(world.memory, Float64Array, ROOM)
    work.start = progress.step
    const began = performance.now()
    split(world, work, count)
    end = progress.step + count
    if (performance.now() - began < BATCH_TIME) batch *= 2
  }
  return () => {
    if (progress.step >= end && batch > 0 && !run.isInStep) {
      try {
        if (work.written.every(({ column }) => column.isPlain)) computeBatch()
      } catch (error) {
        if (error instanceof PhytomerError && error.code === 'thread-lost') throw error
        // In sequence, the error comes again at its own step, after the earlier ones have been recorded.
        batch = 0
      }
      resendAll(world)
    }
    if (progress.step < end) run.advance(recall)
    else runModels(world)
  }
}
