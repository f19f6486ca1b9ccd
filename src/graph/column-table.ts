import type { NumberArray } from '../components/memory.ts'
import type { AttributeValue } from '../components/status.ts'

/** One column of a table. Its arrays may be longer than the table. */
export interface TableColumn {
  readonly name: string
  /** A typed array of numbers, or a list of anything, in which `undefined` is an empty cell. */
  readonly values: NumberArray | readonly (AttributeValue | undefined)[]
  /** Zero for each empty cell. NaN is a value like any other. */
  readonly present?: Uint8Array
  readonly unit?: string
}

/** A table stored by columns, as plain data: nodes, the outputs of a run, or light per organ. */
export interface ColumnTable {
  readonly rowCount: number
  readonly columns: readonly TableColumn[]
}

/** @internal */
export function cellAt({ values, present }: TableColumn, row: number): AttributeValue | undefined {
  return present?.[row] === 0 ? undefined : (values[row] ?? undefined)
}

/** A table as one record a row, the form that plotting libraries and `console.table` take. */
export function tableRows({ rowCount, columns }: ColumnTable): Record<string, AttributeValue | undefined>[] {
  return Array.from({ length: rowCount }, (_, row) =>
    Object.fromEntries(columns.map((column) => [column.name, cellAt(column, row)])),
  )
}
