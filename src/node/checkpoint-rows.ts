import type { ColumnTable, TableColumn } from '../graph/column-table.ts'
import type { SavedTable } from '../io/checkpoint/format.ts'
import { withRoom } from '../systems/models/outputs/tracks.ts'

interface Growing {
  rowCount: number
  readonly after: number
  readonly columns: {
    name: string
    unit?: string
    values: Int32Array | Float64Array | unknown[]
    present?: Uint8Array
  }[]
}

/** Some 250 MB. Beyond it the rows would cost more memory, and more time at each save, than the run itself. */
const MOST_CELLS = 32_000_000

/** A copy of the rows that a sink has been given, for checkpoints to carry, until there are too many. */
export class KeptRows {
  private readonly tables = new Map<string, Growing>()
  private cells = 0
  private readonly mostCells: number

  constructor(mostCells = MOST_CELLS) {
    this.mostCells = mostCells
  }

  get isOverfull(): boolean {
    return this.cells > this.mostCells
  }

  /** `after` is the step after which the table begins. */
  append(name: string, after: number, { rowCount, columns }: ColumnTable): void {
    this.cells += rowCount * columns.length
    if (this.isOverfull) {
      this.tables.clear()
      return
    }
    const table = this.tables.get(name) ?? { rowCount: 0, after, columns: columns.map(emptyLike) }
    this.tables.set(name, table)
    const start = table.rowCount
    table.rowCount += rowCount
    for (const [at, kept] of table.columns.entries()) {
      const { values, present } = columns[at]
      if (!Array.isArray(kept.values)) kept.values = withRoom(kept.values, table.rowCount)
      for (let row = 0; row < rowCount; row++) kept.values[start + row] = values[row]
      if (!kept.present || !present) continue
      kept.present = withRoom(kept.present, table.rowCount)
      kept.present.set(present.subarray(0, rowCount), start)
    }
  }

  read(): Map<string, SavedTable> {
    const cut = ({ rowCount, after, columns }: Growing): SavedTable => ({
      rowCount,
      after,
      columns: columns.map(({ values, present, ...rest }) => ({
        ...rest,
        values: (Array.isArray(values) ? values : values.subarray(0, rowCount)) as TableColumn['values'],
        ...(present && { present: present.subarray(0, rowCount) }),
      })),
    })
    return new Map(Array.from(this.tables, ([name, table]) => [name, cut(table)]))
  }
}

function emptyLike({ name, unit, values, present }: TableColumn): Growing['columns'][number] {
  return { name, unit, values: values.slice(0, 0) as Float64Array | unknown[], present: present?.slice(0, 0) }
}
