import type { Warning } from '../../error.ts'
import type { ColumnTable, TableColumn } from '../../graph/column-table.ts'
import type { OutputSink } from '../../systems/models/outputs/recorder.ts'
import type { Run } from '../../systems/models/run.ts'
import { byName } from '../../weather/table.ts'
import type { Checkpoint } from './format.ts'

/** The rows that a run has kept. One with a sink keeps none. */
export function takeOutputs({ recorders, prepared }: Run): Checkpoint['outputs'] {
  const keepers = prepared.options.sink ? [] : recorders
  return new Map(keepers.map((recorder) => [recorder.chosen.name, { ...recorder.readAll(), after: recorder.after }]))
}

/** Gives the run's tables, or its sink, the rows from before the checkpoint. Warns of each table that lacks some. */
export function putOutputs({ recorders, prepared }: Run, { outputs, run }: Checkpoint): Warning[] {
  const { sink } = prepared.options
  for (const recorder of recorders) {
    const { name } = recorder.chosen
    const saved = outputs.get(name)
    const wanted = recorder.readAll().columns
    const columns = wanted.flatMap((column) => saved?.columns.find((each) => each.name === column.name) ?? [])
    recorder.after = run.step
    if (!saved || columns.length < wanted.length) continue
    recorder.after = saved.after
    if (sink) replay(sink, name, { rowCount: saved.rowCount, columns })
    else recorder.load({ rowCount: saved.rowCount, columns })
  }
  return recorders
    .filter(({ after }) => after > 0)
    .map(({ chosen, after }) => ({
      code: 'no-earlier-rows',
      message: `The checkpoint lacks the rows of ${chosen.name} up to step ${after}, so that table starts after it.`,
    }))
}

/** A step at a time, as the run first gave them. A table with no rows is given once. */
function replay(sink: OutputSink, name: string, table: ColumnTable): void {
  const steps = table.columns[0].values
  let start = 0
  do {
    let end = start
    while (end < table.rowCount && steps[end] === steps[start]) end++
    const columns = table.columns.map((column) => sliceColumn(column, start, end))
    sink(name, { rowCount: end - start, columns, values: byName(columns.map((each) => [each.name, each.values])) })
    start = end
  } while (start < table.rowCount)
}

function sliceColumn(column: TableColumn, start: number, end: number): TableColumn {
  const { values, present } = column
  return { ...column, values: values.slice(start, end), ...(present && { present: present.slice(start, end) }) }
}
