import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { writeCsv } from '../../io/tables/csv.ts'
import { beginFile, fileError, writeWhole } from '../write-whole.ts'
import type { PlannedRun, Sweep } from './plan.ts'
import { type Result, unpackResult } from './result.ts'
import { type Layout, layOut, rowsOfRun, runColumns } from './table.ts'

/** Where a sweep keeps each finished run, and then its table. */
export class SweepFolder {
  readonly tablePath: string
  readonly failuresPath: string
  /** Of all finished runs. */
  readonly warnings = new Set<string>()
  private readonly sweep: Sweep
  private readonly runsPath: string
  /** The names of the columns of each finished run. */
  private readonly columnsOf = new Map<PlannedRun, readonly string[]>()

  constructor(path: string, sweep: Sweep) {
    this.sweep = sweep
    this.tablePath = join(path, 'sweep.csv')
    this.failuresPath = join(path, 'failures.csv')
    this.runsPath = join(path, 'runs')
    // An unwritable folder is refused before the runs, not after them.
    for (const each of [this.tablePath, this.failuresPath, join(this.runsPath, 'run')]) beginFile(each).discard()
  }

  /** Finds the runs that an earlier start finished, and counts the files of other sweeps. A damaged one is done again. */
  survey(): { toDo: PlannedRun[]; foreign: number } {
    const names = new Set(readdirSync(this.runsPath).filter((name) => name.endsWith('.run')))
    const toDo = this.sweep.runs.filter((run) => {
      if (!names.delete(`${run.key}.run`)) return true
      try {
        this.note(run, this.read(run))
        return false
      } catch {
        return true
      }
    })
    return { toDo, foreign: names.size }
  }

  keep(run: PlannedRun, result: Uint8Array): void {
    const path = this.pathOf(run)
    const unpacked = unpackResult(result, path)
    writeWhole(path, result)
    this.note(run, unpacked)
  }

  /** Joins the finished runs, in the order of the grid and one in memory at a time. Returns the number of rows. */
  writeTable(): number {
    const finished = this.sweep.runs.filter((run) => this.columnsOf.has(run))
    const layout: Layout = layOut(finished[0], new Set(finished.flatMap((run) => this.columnsOf.get(run) ?? [])))
    const file = beginFile(this.tablePath)
    let rows = 0
    try {
      file.write(writeCsv(rowsOfRun(layout, finished[0], '', { rowCount: 0, columns: [] })))
      for (const run of finished) {
        for (const [name, table] of this.read(run).tables) {
          file.write(writeCsv(rowsOfRun(layout, run, name, table), { header: false }))
          rows += table.rowCount
        }
      }
      file.commit()
    } finally {
      file.discard()
    }
    return rows
  }

  writeFailures(failures: ReadonlyMap<PlannedRun, string>): void {
    const failed = this.sweep.runs.filter((run) => failures.has(run))
    if (failed.length === 0) {
      rmSync(this.failuresPath, { force: true })
      return
    }
    const error = { name: 'error', values: failed.map((run) => failures.get(run)) }
    const columns = [...runColumns(layOut(failed[0], new Set([error.name])), failed), error]
    writeWhole(this.failuresPath, writeCsv({ rowCount: failed.length, columns }))
  }

  private note(run: PlannedRun, { tables, warnings }: Result): void {
    this.columnsOf.set(
      run,
      [...tables.values()].flatMap(({ columns }) => columns.map(({ name }) => name)),
    )
    for (const warning of warnings) this.warnings.add(warning)
  }

  private read(run: PlannedRun): Result {
    const path = this.pathOf(run)
    let bytes: Uint8Array
    try {
      bytes = readFileSync(path)
    } catch (error) {
      throw fileError(path, 'read', error)
    }
    return unpackResult(bytes, path)
  }

  private pathOf({ key }: PlannedRun): string {
    return join(this.runsPath, `${key}.run`)
  }
}
