import type { Memory } from './memory.ts'
import { RowCode, type RowStep } from './row-code.ts'
import {
  type AttributeValue,
  type Column,
  ensureColumn,
  NUMBER,
  type StatusStore,
  type Table,
  writeCell,
} from './status.ts'

type Attributes = Readonly<Record<string, AttributeValue | undefined>>

/** Gives a new row its attributes. Nodes of one symbol are mostly born with the same names, in the same order, as the last. */
export function writeAttributes(
  memory: Memory,
  status: StatusStore,
  table: Table,
  row: number,
  attributes: Attributes,
): void {
  table.likeLatest ??= createCode(table)
  if (table.likeLatest.fill(memory, row, attributes)) return
  const { latest } = table
  let at = 0
  for (const name in attributes) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in this form, within for-in, the JIT drops the test
    if (!Object.prototype.hasOwnProperty.call(attributes, name)) continue
    const value = attributes[name]
    if (value === undefined || value === null) continue
    if (at === latest.length || latest[at].name !== name) latest[at] = ensureColumn(memory, status, table, name)
    writeCell(latest[at++], row, value)
  }
  while (latest.length > at) latest.pop()
}

function createCode({ latest }: Table): RowCode {
  return new RowCode(() => [checkNames(latest), ...latest.map(copyValue)])
}

function checkNames(columns: readonly Column[]): RowStep {
  const source = (...names: string[]): string => `let at = 0
    for (const name in given) {
      if (!Object.prototype.hasOwnProperty.call(given, name)) return false
      switch (at++) {
        ${names.map((own, at) => `case ${at}: if (name === ${own}) continue; break`).join('\n')}
      }
      return false
    }
    if (at !== ${names.length}) return false`
  return [columns.map(({ name }) => name), source]
}

function copyValue(column: Column): RowStep {
  return [
    [column.name, column.kinds, column.values, column, writeCell],
    (name, kinds, values, own, write) => `const value = given[${name}]
      if (typeof value === 'number') { ${kinds}[row] = ${NUMBER}; ${values}[row] = value }
      else if (value !== undefined && value !== null) ${write}(${own}, row, value)`,
  ]
}
