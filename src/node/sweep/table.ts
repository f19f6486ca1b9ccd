import type { ColumnTable, TableColumn } from '../../graph/column-table.ts'
import type { PlannedRun } from './plan.ts'

/** The heading of each column, by the name of its parameter or variable. */
export interface Layout {
  readonly parameters: ReadonlyMap<string, string>
  readonly variables: ReadonlyMap<string, string>
}

/** A name that another column has already gets a prefix. */
export function layOut({ point }: PlannedRun, variableNames: ReadonlySet<string>): Layout {
  const taken = new Set(['run', 'seed', 'symbol'])
  const headings = (names: Iterable<string>, prefix: string): Map<string, string> =>
    new Map(
      Array.from(names, (name) => {
        let heading = name
        while (taken.has(heading)) heading = prefix + heading
        taken.add(heading)
        return [name, heading]
      }),
    )
  const variables = headings(variableNames, 'variable_')
  return { variables, parameters: headings(Object.keys(point), 'parameter_') }
}

/** The columns that say which run each row is from. */
export function runColumns({ parameters }: Layout, runs: readonly PlannedRun[]): TableColumn[] {
  return [
    { name: 'run', values: runs.map(({ number }) => number) },
    ...Array.from(parameters, ([key, name]) => ({ name, values: runs.map(({ point }) => point[key]) })),
    { name: 'seed', values: runs.map(({ job }) => job.seed) },
  ]
}

/** One table of one run, with every column of the sweep. Those that it lacks are empty. */
export function rowsOfRun(layout: Layout, run: PlannedRun, symbol: string, table: ColumnTable): ColumnTable {
  const { rowCount } = table
  const empty = { values: new Array(rowCount) }
  const own = new Map(table.columns.map((column) => [column.name, column]))
  const columns = [
    ...runColumns(layout, new Array(rowCount).fill(run)),
    { name: 'symbol', values: new Array(rowCount).fill(symbol) },
    ...Array.from(layout.variables, ([variable, name]) => ({ ...(own.get(variable) ?? empty), name })),
  ]
  return { rowCount, columns }
}
