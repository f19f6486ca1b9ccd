import { ABSENT, type Column, FLAG, NUMBER, type Table } from '../../../components/status.ts'
import type { Policy } from '../declaration.ts'
import type { Cell } from '../plan/blueprint.ts'
import { type Reduce, reducerOf } from '../reducers.ts'
import type { Store } from '../variables/store.ts'
import { copyCell, copyColumn } from '../variables/write.ts'

/** The kind of a cell that has had a sample, but got none this time. Only numbers are reduced, so a flag is free. */
const SKIPPED = FLAG

/** When a ring's samples were taken and how many seconds each stands for, by slot. */
export interface SampleLog {
  count: number
  readonly steps: number[]
  readonly seconds: number[]
}

/** The last few values that a variable was given, as a ring of columns. A node has none from before its birth. */
export class Samples {
  log: SampleLog = { count: 0, steps: [], seconds: [] }
  readonly ring: Column[] = []
  readonly cell: Cell
  readonly source: Column
  readonly table: Table

  constructor(store: Store, cell: Cell) {
    this.cell = cell
    this.source = store.columnOf(cell)
    this.table = store.tableOf(cell)
  }

  /** `written` is 1 for each entity that got a value. Without it, all did. */
  take(step: number, seconds: number, written?: Uint8Array): void {
    const { log, source, table } = this
    const last = this.slotOf(0)
    if (log.count === 0 || log.steps[last] !== step) log.count++
    const slot = this.slotOf(0)
    const column = this.ring[slot]
    if (!written) copyColumn(source, column, table.length)
    for (let row = 0; written && row < table.length; row++) {
      if (written[table.nodes[row]] === 1) copyCell(source, column, row)
      else if (log.steps[last] !== step) column.kinds[row] = this.has(last, row) ? SKIPPED : ABSENT
    }
    log.steps[slot] = step
    log.seconds[slot] = seconds
  }

  /** The slot of the sample that has this many after it, or −1. */
  slotOf(age: number): number {
    const { count } = this.log
    return age < Math.min(count, this.ring.length) ? (count - 1 - age) % this.ring.length : -1
  }

  has(slot: number, row: number): boolean {
    return slot >= 0 && this.ring[slot].kinds[row] !== ABSENT
  }

  hasNumber(slot: number, row: number): boolean {
    return slot >= 0 && this.ring[slot].kinds[row] === NUMBER
  }
}

/** A variable as one reader sees it through a policy, in a column of the reader's own. */
export class Reading {
  readonly column: Column
  readonly samples: Samples
  private readonly policy: Policy
  private readonly period: number
  private readonly reduce: Reduce | undefined
  /** A request has no value where a model would get a stand-in. */
  private readonly leavesGaps: boolean
  /** The slots in the reader's window, oldest first. */
  private readonly window: number[] = []
  private readonly values: number[] = []
  private readonly durations: number[] = []
  private step = 0

  constructor(samples: Samples, column: Column, policy: Policy, period: number, leavesGaps: boolean) {
    this.samples = samples
    this.column = column
    this.policy = policy
    this.period = period
    this.leavesGaps = leavesGaps
    const reducer = policy.reducer ?? (policy.policy === 'integrate' ? 'sum' : 'mean')
    this.reduce = reducesWindow(policy) ? reducerOf(reducer) : undefined
  }

  update(step: number): void {
    const { samples, window } = this
    this.step = step
    window.length = 0
    for (let age = 0; samples.log.steps[samples.slotOf(age)] > step - this.period; age++) {
      window.unshift(samples.slotOf(age))
    }
    for (let row = 0; row < samples.table.length; row++) this.updateRow(row)
  }

  updateRow(row: number): void {
    const { samples, column } = this
    const value = this.reduce ? this.reduceWindow(this.reduce, row) : this.extrapolate(row)
    if (value !== undefined) {
      column.values[row] = value
      column.kinds[row] = NUMBER
    } else if (this.leavesGaps && (this.reduce || !samples.has(samples.slotOf(0), row))) column.kinds[row] = ABSENT
    else copyCell(samples.source, column, row)
  }

  private reduceWindow(reduce: Reduce, row: number): number | undefined {
    const { samples, values, durations } = this
    let count = 0
    for (const slot of this.window) {
      if (!samples.hasNumber(slot, row)) continue
      values[count] = samples.ring[slot].values[row]
      durations[count++] = samples.log.seconds[slot]
    }
    if (count === 0) return this.policy.policy === 'integrate' && !this.leavesGaps ? 0 : undefined
    if (values.length !== count) values.length = durations.length = count
    return reduce(values, durations)
  }

  private extrapolate(row: number): number | undefined {
    const { samples, policy } = this
    const last = samples.slotOf(0)
    const before = samples.slotOf(1)
    if (policy.policy !== 'interpolate' || policy.extrapolation === 'hold') return undefined
    if (!samples.hasNumber(before, row) || !samples.hasNumber(last, row)) return undefined
    const { steps } = samples.log
    const value = samples.ring[last].values[row]
    const rise = value - samples.ring[before].values[row]
    return value + (rise * (this.step - steps[last])) / (steps[last] - steps[before])
  }
}

function reducesWindow({ policy }: Policy): boolean {
  return policy === 'integrate' || policy === 'aggregate'
}

/** The samples of a run. Each variable keeps as many as its slowest reader needs. */
export class Sampler {
  readonly samplesOf = new Map<Cell, Samples>()
  private readonly store: Store
  private readonly periodsOf: (cell: Cell) => number[]

  /** `periodsOf` gives the period of each writer of a cell. */
  constructor(store: Store, periodsOf: (cell: Cell) => number[]) {
    this.store = store
    this.periodsOf = periodsOf
  }

  read(cell: Cell, policy: Policy, period: number, leavesGaps: boolean): Reading {
    const samples = this.samplesOf.get(cell) ?? new Samples(this.store, cell)
    this.samplesOf.set(cell, samples)
    const inWindow = this.periodsOf(cell).reduce((total, writer) => total + Math.ceil(period / writer), 0)
    const needed = reducesWindow(policy) ? Math.min(period, inWindow) : policy.policy === 'interpolate' ? 2 : 1
    while (samples.ring.length < needed) samples.ring.push(this.store.addHidden(cell))
    return new Reading(samples, this.store.addHidden(cell), policy, period, leavesGaps)
  }
}
