import type { Column, Table } from '../../../components/status.ts'
import type { ColumnTable, TableColumn } from '../../../graph/column-table.ts'
import { byName } from '../../../weather/table.ts'
import type { Wiring } from '../loops/runner.ts'
import type { Cell, EntryPlan } from '../plan/blueprint.ts'
import { type Census, NO_ENTRY, tableNamed } from '../scene/census.ts'
import { fires } from '../time/clocks.ts'
import type { Reading } from '../time/samples.ts'
import { type Path, pathTo, pavePath } from '../variables/paths.ts'
import type { ChosenColumn, ChosenTable } from './choices.ts'
import { createTrack, type Roll, type Track, withRoom } from './tracks.ts'

/** Rows by step, then in node order. The columns are `timestep`, `node` (the id) and the variables. */
export interface OutputTable extends ColumnTable {
  /**
   * The values of each column by its name, and those of the lists that were recorded without being named. A number that
   * is missing is NaN here, and 0 in the column's `present`.
   */
  readonly values: Readonly<Record<string, TableColumn['values']>>
}

/** Takes one step's rows of the table of a symbol or a request. Its arrays are reused, so copy what you keep. */
export type OutputSink = (name: string, rows: OutputTable) => void

/** Room is made at the start for a whole run if it has no more rows than this. */
const FEW_ROWS = 1 << 16

/** @internal Fills one output table. */
export class Recorder {
  readonly chosen: ChosenTable
  /** It has no rows for this step or any before, which ran before a checkpoint that lacked them. */
  after = 0
  private length = 0
  private timesteps = new Int32Array(0)
  private ids = new Int32Array(0)
  private readonly census: Census
  private readonly table: Table
  private readonly entries: readonly EntryPlan[]
  private readonly readings: Reading[] = []
  private readonly tracks: Track[]
  private readonly roll: Roll
  private readonly sink: OutputSink | undefined
  private readonly stepCount: number

  constructor(wiring: Wiring, chosen: ChosenTable, stepCount: number, sink: OutputSink | undefined) {
    this.chosen = chosen
    this.census = wiring.census
    this.table = tableNamed(wiring.census, chosen.symbol)
    this.entries = wiring.census.entriesOfSymbol.get(chosen.symbol) ?? []
    this.tracks = [...chosen.columns, ...(sink ? [] : chosen.lists)].map((column) => this.createTrack(wiring, column))
    this.roll = { rows: new Int32Array(0), count: 0, isWhole: true, nodes: this.table.nodes }
    this.sink = sink
    this.stepCount = stepCount
  }

  record(step: number): void {
    if (!fires(this.chosen.beat, step)) return
    for (const reading of this.readings) reading.update(step)
    const roll = this.callRoll()
    const { count, rows, isWhole, nodes } = roll
    const at = this.sink ? 0 : this.length
    this.length = at + count
    if (this.length > this.ids.length) this.reserve(count)
    const { timesteps, ids } = this
    const { id } = this.census.world.nodes
    for (let index = 0; index < count; index++) {
      timesteps[at + index] = step
      ids[at + index] = id[nodes[isWhole ? index : rows[index]]]
    }
    for (const track of this.tracks) track.append(at, roll)
    if (!this.sink) return
    const table = this.read()
    this.length = 0
    this.sink(this.chosen.name, table)
  }

  read(): OutputTable {
    const { length } = this
    const columns: TableColumn[] = [
      { name: 'timestep', values: this.timesteps.subarray(0, length) },
      { name: 'node', values: this.ids.subarray(0, length) },
      ...this.tracks.map((track) => track.read(length)),
    ]
    const values = byName(columns.map(({ name, values }) => [name, values]))
    return { rowCount: length, columns: columns.slice(0, 2 + this.chosen.columns.length), values }
  }

  /** All that it holds, the unnamed lists included. */
  readAll(): ColumnTable {
    const { rowCount, columns } = this.read()
    return { rowCount, columns: [...columns.slice(0, 2), ...this.tracks.map((track) => track.read(rowCount))] }
  }

  /** Starts with the rows of a checkpoint, whose columns are those of `readAll`. */
  load({ rowCount, columns: [timesteps, ids, ...variables] }: ColumnTable): void {
    this.length = rowCount
    this.reserve(0)
    this.timesteps.set(timesteps.values as Int32Array)
    this.ids.set(ids.values as Int32Array)
    for (const [index, track] of this.tracks.entries()) track.load(variables[index])
  }

  private reserve(rowsPerStep: number): void {
    const wholeRun = rowsPerStep * this.stepCount
    const length = !this.sink && wholeRun <= FEW_ROWS ? Math.max(wholeRun, this.length) : this.length
    this.timesteps = withRoom(this.timesteps, length)
    this.ids = withRoom(this.ids, length)
    for (const track of this.tracks) track.reserve(this.ids.length)
  }

  private callRoll(): Roll {
    const { roll, table, census } = this
    roll.nodes = table.nodes
    roll.count = 0
    for (const entry of this.entries) roll.count += census.counts[entry.number]
    roll.isWhole = roll.count === table.length
    if (roll.isWhole) return roll
    roll.rows = withRoom(roll.rows, roll.count)
    for (let row = 0, index = 0; row < table.length; row++) {
      if (census.entryOf[table.nodes[row]] > NO_ENTRY) roll.rows[index++] = row
    }
    return roll
  }

  private createTrack({ census, relations, store, sampler }: Wiring, column: ChosenColumn): Track {
    const { request, beat } = this.chosen
    const columnOf = (cell: Cell): Column => {
      if (!request) return store.columnOf(cell)
      const reading = sampler.read(cell, request, beat.period, true)
      this.readings.push(reading)
      return reading.column
    }
    const paths: Path[] = []
    for (const entry of this.entries) {
      const route = column.routes.get(entry)
      if (route) paths[entry.number] = pavePath(relations, route, columnOf)
      else if (column.routes.size === 0) paths[entry.number] = pathTo(this.table.columns.get(column.name) as Column)
    }
    const isEverywhere = column.routes.size === this.entries.length
    return createTrack(census, column, paths, { isEverywhere, isRequest: request !== undefined })
  }
}
