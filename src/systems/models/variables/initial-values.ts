import { markNode, STRUCTURE } from '../../../components/changes.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import { RowCode, type RowStep } from '../../../components/row-code.ts'
import { ABSENT, type AttributeValue, type Column, NUMBER, readCell } from '../../../components/status.ts'
import { tableOf, type World } from '../../../components/world.ts'
import { PhytomerError } from '../../../error.ts'
import { type Cell, type EntryPlan, isFree, SHAPE_NAMES, type Shape } from '../plan/blueprint.ts'
import type { Status } from '../plan/entries.ts'
import { describeNode } from '../scene/census.ts'
import { own } from '../settings.ts'
import { copyValue, UNSET, writeValue } from './write.ts'

const SHAPE_TESTS: Record<Shape, (value: AttributeValue) => boolean> = {
  number: (value) => typeof value === 'number',
  flag: (value) => typeof value === 'boolean',
  text: (value) => typeof value === 'string',
  list: (value) => Array.isArray(value) || ArrayBuffer.isView(value),
  object: (value) => typeof value === 'object',
}

/** A number serves as a list of one, except as the attribute of a variable whose default is a list. */
function fits({ shape, variable }: Cell, value: AttributeValue, isAttribute: boolean): boolean {
  if (SHAPE_TESTS[shape](value)) return true
  return shape === 'list' && typeof value === 'number' && !(isAttribute && variable.default !== undefined)
}

function misfit(cell: Cell, value: AttributeValue, where: string): PhytomerError {
  const user = cell.writers[0]?.member ?? cell.readers[0]
  const found =
    typeof value === 'object' ? SHAPE_NAMES[Array.isArray(value) ? 'list' : 'object'] : JSON.stringify(value)
  const needs = `${user?.label ?? cell.entry.label} needs "${cell.name}" to be ${SHAPE_NAMES[cell.shape]}`
  return new PhytomerError(
    'attribute-type',
    `${needs}, but ${where} has ${found}. Change the value or the declaration.`,
  )
}

export function isGivenByEntry({ entry, name }: Cell): boolean {
  return entry.status.has(name) || entry.series.has(name)
}

/** Refuses a status or a series that holds the wrong kind of value. */
export function checkGivenValues(entry: EntryPlan): void {
  for (const cell of entry.cells.values()) {
    const value = entry.status.get(cell.name)
    if (value !== undefined && !fits(cell, value, false)) throw misfit(cell, value, `the status of ${entry.label}`)
    const series = entry.series.get(cell.name) ?? []
    for (let index = 0; index < series.length; index++) {
      if (!fits(cell, series[index], false)) throw misfit(cell, series[index], `element ${index + 1} of its series`)
    }
  }
}

export function attributeOf(world: World, node: NodeEntity, name: string): AttributeValue | undefined {
  const column = tableOf(world, node).columns.get(name)
  return column && readCell(column, world.nodes.row[node])
}

/** What, if anything, keeps one node's cell from getting a proper first value. */
export function faultOf(
  world: World,
  cell: Cell,
  node: NodeEntity,
  status: Status | undefined,
  check: boolean,
): PhytomerError | undefined {
  const given = own(status, cell.name)
  if (given != null) return fits(cell, given, false) ? undefined : misfit(cell, given, describeNode(world, node))
  if (isGivenByEntry(cell)) return undefined
  const value = attributeOf(world, node, cell.name)
  if (value !== undefined) return fits(cell, value, true) ? undefined : misfit(cell, value, describeNode(world, node))
  if (!check || !isFree(cell)) return undefined
  return new PhytomerError(
    'uninitialised',
    `${cell.readers[0].label} reads "${cell.name}", which nothing provides on ${describeNode(world, node)}. ` +
      'Add a model that computes it, give it an initial value, or bind it to another symbol with from() or over().',
  )
}

/** How the cells of one variable get their first value. */
export interface Initialiser {
  readonly cell: Cell
  readonly column: Column
  readonly status: AttributeValue | undefined
  readonly series: ArrayLike<AttributeValue> | undefined
  /** `undefined` where the user must provide the value. */
  readonly fallback: AttributeValue | undefined
  /** Whether it takes a number, and has neither a status nor a series. */
  readonly isPlainNumber: boolean
}

export function createInitialiser(cell: Cell, column: Column, check: boolean): Initialiser {
  const { entry, name, variable, shape, stream } = cell
  const status = stream === undefined ? entry.status.get(name) : undefined
  const series = stream === undefined ? entry.series.get(name) : undefined
  const fallback = check && isFree(cell) ? undefined : (variable.default ?? (shape === 'list' ? [UNSET] : UNSET))
  const isPlainNumber = shape === 'number' && status === undefined && series === undefined
  return { cell, column, status, series, fallback, isPlainNumber }
}

/** A series of one element is a constant. */
export function elementAt(series: ArrayLike<AttributeValue>, step: number): AttributeValue {
  return series[Math.min(Math.max(step, 1), series.length) - 1]
}

/** Gives a node's cells their first values. False if one of them is left lacking, or with the wrong kind of value. */
export function initialise(
  world: World,
  initialisers: readonly Initialiser[],
  node: NodeEntity,
  row: number,
  step: number,
  nodeStatus?: Status,
): boolean {
  let isComplete = true
  let marks = 0
  for (const initialiser of initialisers) {
    const { column, fallback } = initialiser
    if (initialiser.isPlainNumber === true && nodeStatus === undefined) {
      const { kinds, watch } = column
      if (kinds[row] === NUMBER) continue
      if (kinds[row] === ABSENT && takesFallback(fallback, watch)) {
        kinds[row] = NUMBER
        column.values[row] = fallback
        marks |= watch
        continue
      }
    }
    if (!initialiseCell(world, initialiser, node, step, nodeStatus)) isComplete = false
  }
  if (marks !== 0) markNode(world, node, marks | STRUCTURE)
  return isComplete
}

/**
 * `initialise` for a newborn whose cells are each a number, or absent with a number to fall back on. It is given the node,
 * which it marks for every watched column: a newborn is worked out whole in any case.
 */
export function createQuickStart(world: World, initialisers: readonly Initialiser[]): RowCode {
  return new RowCode(() => {
    const marks = initialisers.reduce((all, { column }) => all | column.watch, 0)
    const mark: RowStep = [[markNode, world], (mark, own) => `${mark}(${own}, given, ${marks | STRUCTURE})`]
    return [...(marks === 0 ? [] : [mark]), ...initialisers.map(startStep)]
  })
}

function startStep({ column, isPlainNumber, fallback }: Initialiser): RowStep {
  if (!isPlainNumber) return [[], () => 'return false']
  const check = (kinds: string): string => `if (${kinds}[row] !== ${NUMBER}) return false`
  if (!takesFallback(fallback, column.watch)) return [[column.kinds], check]
  const fill = (kinds: string, values: string, own: string): string =>
    `if (${kinds}[row] === ${ABSENT}) { ${kinds}[row] = ${NUMBER}; ${values}[row] = ${own} } else ${check(kinds)}`
  return [[column.kinds, column.values, fallback], fill]
}

/** To the systems that watch a column, a number that is unset is absent. */
function takesFallback(fallback: AttributeValue | undefined, watch: number): fallback is number {
  return typeof fallback === 'number' && (watch === 0 || fallback !== UNSET)
}

function initialiseCell(
  world: World,
  initialiser: Initialiser,
  node: NodeEntity,
  step: number,
  nodeStatus?: Status,
): boolean {
  const { cell, column, status, series, fallback } = initialiser
  const row = world.nodes.row[node]
  const ownValue = nodeStatus && cell.stream === undefined ? own(nodeStatus, cell.name) : undefined
  const given = ownValue ?? (series && (step > 0 || status === undefined) ? elementAt(series, step) : status)
  const value = given ?? (column.kinds[row] === ABSENT ? fallback : undefined)
  if (value === undefined)
    return column.kinds[row] !== ABSENT && fits(cell, readCell(column, row) as AttributeValue, true)
  writeValue(world, column, node, copyValue(value))
  return true
}
