import { allocate, doubledToHold, grownToHold, lengthen, type Memory, type NumberArray } from './memory.ts'
import { NONE, type NodeEntity, type NodeStore } from './nodes.ts'
import type { RowCode } from './row-code.ts'

/** What an attribute or a model variable can hold. Objects are dates, lists and records. */
export type AttributeValue = number | boolean | string | object

/** Values of a column's `kinds`. */
export const ABSENT = 0
export const NUMBER = 1
export const FLAG = 2
export const BOXED = 3

/** One attribute or model variable of one symbol. Arrays are indexed by row. */
export interface Column {
  readonly name: string
  /**
   * Numbers, and flags as 0 or 1. A finite value needs no look at `kinds`: a cell that is absent or boxed holds NaN,
   * or −∞ if the column is watched and a model has yet to compute the cell.
   */
  values: Float64Array | Float32Array
  kinds: Uint8Array
  /** Text, dates, lists and records. It stays empty in a column that has none. */
  readonly boxes: (AttributeValue | undefined)[]
  /** No box before this row has been given a value since helper threads were last told of them. */
  firstNewBox: number
  /** Whether whole numbers in it are nevertheless reals, because a file or a model says so. */
  real: boolean
  /** The bits of `changes.ts` that a new value sets on its node; 0 if no system reads the column. */
  watch: number
  /** Whether models keep a variable in it, for which −∞ means "not computed yet". */
  isModelled: boolean
  /** Whether a model may overwrite a value with no look at `kinds` and no mark on the node. */
  isPlain: boolean
}

/** The nodes of one symbol, a row each. Rows are appended at birth and keep their order when compacted. */
export interface Table {
  readonly symbol: string
  readonly number: number
  /** Rows in use, tombstones included. */
  length: number
  tombstones: number
  /** The node of each row; `NONE` for a tombstone. */
  nodes: Int32Array
  readonly columns: Map<string, Column>
  /** Columns that are not attributes, such as last step's values. They grow and move with the rows. */
  readonly hidden: Set<Column>
  /** The columns that its latest node was born with. Whoever takes a column out of the table empties it. */
  readonly latest: Column[]
  /** Fills a row that has the columns that `latest` had when the layout last changed. */
  likeLatest: RowCode | undefined
  /** How many times its rows have been renumbered. */
  moves: number
}

/** The one store for file attributes and model variables. */
export interface StatusStore {
  readonly tables: Table[]
  readonly tableOfSymbol: Map<string, Table>
  /** The `watch` of every column of each name, present or future. */
  readonly watches: Map<string, number>
}

const FIRST_ROWS = 8
/** Of the nodes that are forecast. */
const SHARE_OF_A_SYMBOL = 1 / 4

export function createStatusStore(): StatusStore {
  return { tables: [], tableOfSymbol: new Map(), watches: new Map() }
}

export function ensureTable(memory: Memory, status: StatusStore, symbol: string): Table {
  let table = status.tableOfSymbol.get(symbol)
  if (!table) {
    const nodes = allocate(memory, Int32Array, FIRST_ROWS)
    const number = status.tables.length
    table = {
      symbol,
      number,
      length: 0,
      tombstones: 0,
      nodes,
      columns: new Map(),
      hidden: new Set(),
      latest: [],
      likeLatest: undefined,
      moves: 0,
    }
    status.tables.push(table)
    status.tableOfSymbol.set(symbol, table)
    memory.layout++
  }
  return table
}

/** A column of absent cells that fits a table, and is not yet in it. */
export function createColumn(memory: Memory, table: Table, name: string, watch: number): Column {
  const values = allocate(memory, Float64Array, table.nodes.length)
  values.fill(Number.NaN, 0, doubledToHold(FIRST_ROWS, table.length))
  const kinds = allocate(memory, Uint8Array, table.nodes.length)
  const boxes = emptyBoxes()
  return { name, values, kinds, boxes, firstNewBox: 0, real: false, watch, isModelled: false, isPlain: watch === 0 }
}

/** A list of the most general kind from the start, so that code that was compiled for one column's serves for all. */
function emptyBoxes(): Column['boxes'] {
  const boxes: Column['boxes'] = new Array(1).fill('')
  boxes.pop()
  return boxes
}

function everyColumn(table: Table): Column[] {
  return [...table.columns.values(), ...table.hidden]
}

export function ensureColumn(memory: Memory, status: StatusStore, table: Table, name: string): Column {
  let column = table.columns.get(name)
  if (!column) {
    column = createColumn(memory, table, name, status.watches.get(name) ?? 0)
    table.columns.set(name, column)
    memory.layout++
  }
  return column
}

/** From now on, a new value of any attribute of this name sets these change bits on its node. */
export function watchAttribute(memory: Memory, status: StatusStore, name: string, changes: number): void {
  const before = status.watches.get(name) ?? 0
  if ((before | changes) === before) return
  status.watches.set(name, before | changes)
  for (const table of status.tables) {
    const column = table.columns.get(name)
    if (!column) continue
    column.watch = before | changes
    column.isPlain = false
    if (column.isModelled) hideUncomputed(column, table.length)
  }
  memory.layout++
}

function hideUncomputed({ values, kinds }: Column, length: number): void {
  for (let row = 0; row < length; row++) if (values[row] === Number.NEGATIVE_INFINITY) kinds[row] = ABSENT
}

/** Gives a node a new last row, with every cell absent. */
export function appendRow(memory: Memory, table: Table, node: NodeEntity): number {
  const row = table.length++
  if (row >= FIRST_ROWS && (row & (row - 1)) === 0) readyRows(memory, table, row)
  table.nodes[row] = node
  return row
}

/** Blanks the rows from a power of two up to the next. Later ones are left unwritten, so that spare room is not resident. */
function readyRows(memory: Memory, table: Table, first: number): void {
  const columns = everyColumn(table)
  if (first === table.nodes.length) {
    const room = grownToHold(memory, first, first + 1, SHARE_OF_A_SYMBOL)
    table.nodes = lengthen(memory, table.nodes, room)
    for (const column of columns) {
      column.values = lengthen(memory, column.values, room)
      column.kinds = lengthen(memory, column.kinds, room)
    }
  }
  for (const { values } of columns) values.fill(Number.NaN, first, 2 * first)
}

export function buryRow(table: Table, row: number): void {
  table.nodes[row] = NONE
  table.tombstones++
}

export function readCell(column: Column, row: number): AttributeValue | undefined {
  const kind = column.kinds[row]
  if (kind === NUMBER) return column.values[row]
  if (kind === FLAG) return column.values[row] !== 0
  return kind === BOXED ? column.boxes[row] : undefined
}

/** Stores a value, or absence. The caller marks the change. */
export function writeCell(column: Column, row: number, value: AttributeValue | undefined): void {
  if (column.kinds[row] === BOXED) column.boxes[row] = undefined
  if (typeof value === 'number' || typeof value === 'boolean') {
    column.kinds[row] = typeof value === 'number' ? NUMBER : FLAG
    column.values[row] = Number(value)
    return
  }
  column.kinds[row] = value === undefined ? ABSENT : BOXED
  column.values[row] = Number.NaN
  if (column.isModelled) column.isPlain = false
  if (value !== undefined) writeBox(column, row, value)
}

export function writeBox(column: Column, row: number, value: AttributeValue | undefined): void {
  column.boxes[row] = value
  if (row < column.firstNewBox) column.firstNewBox = row
}

/** Closes the gaps that tombstones leave. */
export function compactTable(memory: Memory, table: Table, nodes: NodeStore): void {
  const rows = new Int32Array(table.length)
  let kept = 0
  for (let row = 0; row < table.length; row++) if (table.nodes[row] !== NONE) rows[kept++] = row
  arrangeRows(memory, table, nodes, rows.subarray(0, kept))
}

/** Puts a table's rows in a new order. `rows` lists every one that is not a tombstone. */
export function arrangeRows(memory: Memory, table: Table, nodes: NodeStore, rows: Int32Array): void {
  const scratch = new Float64Array(rows.length)
  const arrange = (array: NumberArray, blank: number): void => {
    for (let row = 0; row < rows.length; row++) scratch[row] = array[rows[row]]
    array.set(scratch)
    array.fill(blank, rows.length, table.length)
  }
  for (const column of everyColumn(table)) {
    const { values, kinds, boxes } = column
    arrange(values, Number.NaN)
    arrange(kinds, ABSENT)
    if (boxes.length === 0) continue
    const before = boxes.slice()
    boxes.length = rows.length
    for (let row = 0; row < rows.length; row++) writeBox(column, row, before[rows[row]])
  }
  arrange(table.nodes, NONE)
  for (let row = 0; row < rows.length; row++) nodes.row[table.nodes[row]] = row
  table.length = rows.length
  table.tombstones = 0
  table.moves++
  memory.layout++
}
