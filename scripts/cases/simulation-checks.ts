import { type OutputTable, tableRows } from 'phytomer'
import { lookUp } from './shape.ts'
import type { Expected, SimulationCase } from './simulation-format.ts'

type Tables = Readonly<Record<string, OutputTable>>

/** What came of a case. Each kind of case gives some of these. */
export interface Outcome {
  readonly outputs?: Tables
  readonly requests?: Tables
  readonly nodeCount?: number
  readonly order?: readonly string[]
  readonly toInitialise?: () => readonly { symbol: string; variable: string; processes: readonly string[] }[]
  readonly results?: unknown[]
}

/** With the lists, which a flat table leaves out. */
function rowsOf(tables: Tables | undefined, name: string) {
  const { rowCount, columns, values } = lookUp('table', name, tables ?? {})
  const every = Object.keys(values).map(
    (key) => columns.find(({ name }) => name === key) ?? { name: key, values: values[key] },
  )
  return tableRows({ rowCount, columns: every })
}

function columnOf(tables: Tables | undefined, name: string, variable: string): unknown[] | undefined {
  const { rowCount, values } = lookUp('table', name, tables ?? {})
  if (rowCount > 0 && !Object.hasOwn(values, variable)) return undefined
  return rowsOf(tables, name).map((row) => row[variable] ?? null)
}

function mapValues<From, To>(record: Record<string, From>, change: (value: From, key: string) => To) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]))
}

function columnsOf(tables: Tables | undefined, expected: Expected['tables']): unknown {
  return mapValues(expected, (columns, name) => mapValues(columns, (_, variable) => columnOf(tables, name, variable)))
}

/** Sets of names as sorted text, so that a set too many or too few shows. */
function describeSets(pairs: readonly (readonly [group: string, name: string])[]): string {
  return [...new Set(pairs.map(([group, name]) => `${group}: ${name}`))].sort().join(', ')
}

const expectedSets = (sets: Record<string, string[]>): string =>
  describeSets(Object.entries(sets).flatMap(([group, names]) => names.map((name) => [group, name] as const)))

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)
const STATISTICS = { sum: total, mean: (values: number[]) => total(values) / values.length }

type Pair = [actual: unknown, expected: unknown]

/** For each key of `expect`, what was found, in the form of what was expected. */
const PAIRS: { [Key in Exclude<keyof Expected, 'error'>]: (outcome: Outcome, expected: Expected[Key]) => Pair } = {
  tables: ({ outputs }, expected) => [columnsOf(outputs, expected), expected],
  requests: ({ requests }, expected) => [columnsOf(requests, expected), expected],
  at: ({ outputs }, expected) => [
    expected.map(({ symbol, node, timestep }) => {
      const row = rowsOf(outputs, symbol).find((row) => row.node === node && row.timestep === timestep)
      return row && mapValues(row, (value) => value ?? null)
    }),
    expected.map(({ values }) => values),
  ],
  summary: ({ outputs }, expected) => [
    expected.map(({ symbol, variable, statistic }) => {
      const values = columnOf(outputs, symbol, variable)?.filter((value) => value !== null)
      return values && lookUp('statistic', statistic, STATISTICS)(values as number[])
    }),
    expected.map(({ value }) => value),
  ],
  // Counts are compared as text, which no tolerance blurs.
  rowCount: ({ outputs }, expected) => [
    outputs && mapValues(expected, (_, symbol) => String(outputs[symbol]?.rowCount ?? 0)),
    mapValues(expected, String),
  ],
  nodeCount: ({ nodeCount }, expected) => [String(nodeCount), String(expected)],
  order: ({ order }, expected) => [order?.join(', '), expected.join(', ')],
  toInitialise: ({ toInitialise }, expected) => [
    toInitialise && describeSets(toInitialise().map(({ symbol, variable }) => [symbol, variable])),
    expectedSets(expected),
  ],
  toInitialiseByProcess: ({ toInitialise }, expected) => [
    toInitialise &&
      describeSets(toInitialise().flatMap(({ processes, variable }) => processes.map((p) => [p, variable] as const))),
    expectedSets(expected),
  ],
  results: ({ results }, expected) => [results, expected],
}

/** Lists must match in length; of a record, only the expected fields count. */
function differences([actual, expected]: Pair, path: string, tolerance: SimulationCase['tolerance']): string[] {
  const { abs = 0, rel = 0 } = tolerance ?? {}
  if (actual === expected || Object.is(actual, expected)) return []
  if (typeof actual === 'number' && typeof expected === 'number' && Number.isFinite(expected)) {
    if (Math.abs(actual - expected) <= abs + rel * Math.abs(expected)) return []
  }
  if (!actual || !expected || typeof actual !== 'object' || typeof expected !== 'object') {
    return [`${path} is ${String(actual)}, expected ${String(expected)}`]
  }
  const found = actual as Record<string, unknown>
  if (Array.isArray(expected) && found.length !== expected.length) {
    return [`${path} has ${found.length} values, expected ${expected.length}`]
  }
  return Object.entries(expected).flatMap(([key, part]) => differences([found[key], part], `${path}.${key}`, tolerance))
}

export function compareOutcome(outcome: Outcome, { expect, tolerance }: SimulationCase): string[] {
  return Object.entries(expect).flatMap(([key, expected]) =>
    differences(lookUp('expectation', key, PAIRS)(outcome, expected as never), key, tolerance),
  )
}

export function compareError({ code, message }: Error & { code?: string }, expected: Expected['error']): string[] {
  if (code === undefined || code !== (expected.code ?? code))
    return [`Expected the error ${expected.code}, got ${code ?? 'a crash'}: ${message}`]
  const mentioned = (word: string | number): boolean =>
    typeof word === 'number' ? message.split(/\D+/).includes(String(word)) : message.includes(word)
  return (expected.mentions ?? []).filter((word) => !mentioned(word)).map((word) => `"${word}" is not in: ${message}`)
}
