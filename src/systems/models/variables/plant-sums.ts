import { inStretches, STRETCH } from '../../../components/kernel.ts'
import { NONE } from '../../../components/nodes.ts'
import type { Column, Table } from '../../../components/status.ts'
import { stateOf } from '../../../components/world.ts'
import { type Census, tableNamed } from '../scene/census.ts'

/** For each row of an entry's table: one more than the row of its plant, or 0 if it is dead or of another entry. */
interface Keys {
  rows: Int32Array
  /** What they were found for. */
  census: Census | undefined
  departures: number
  upheavals: number
  moves: number
  /** Rows that have their key. */
  length: number
}

const createKeys = (): Keys[] => []

/**
 * The sum of one list for every plant at once. The organs of plants that grow side by side have interleaved rows, and going
 * once through the rows is several times as fast as picking out each plant's.
 */
export class PlantSums {
  /** By one more than the plant's row. */
  totals = new Float64Array(0)
  private partials = new Float64Array(0)

  /** `columns` is by the number of an entry. Each entry's terms are added in node order, and then the entries in theirs. */
  addUp(census: Census, columns: readonly (Column | undefined)[]): void {
    const plants = tableNamed(census, census.plantSymbol)
    if (this.totals.length <= plants.length) {
      this.totals = new Float64Array(2 * plants.length + 1)
      this.partials = new Float64Array(this.totals.length)
    }
    this.totals.fill(0)
    columns.forEach((column, entry) => {
      if (!column || census.counts[entry] === 0) return
      const table = tableNamed(census, census.entries[entry - 1].symbol)
      const keys = keysOf(census, entry, table, plants)
      for (let row = 0; row < table.length; row += STRETCH) {
        addRows(this.partials, keys, column.values, row, Math.min(row + STRETCH, table.length))
      }
      moveSums(this.partials, this.totals, plants.length + 1)
    })
  }
}

function addRows(sums: Float64Array, keys: Int32Array, values: Column['values'], from: number, to: number): void {
  let row = from | 0
  // Four at a time, since the compiler checks each array again in every turn of a loop.
  for (const last = (to - 3) | 0; row < last; row = (row + 4) | 0) {
    sums[keys[row]] += values[row]
    sums[keys[(row + 1) | 0]] += values[(row + 1) | 0]
    sums[keys[(row + 2) | 0]] += values[(row + 2) | 0]
    sums[keys[(row + 3) | 0]] += values[(row + 3) | 0]
  }
  for (; row < to; row++) sums[keys[row]] += values[row]
}

function moveSums(from: Float64Array, to: Float64Array, count: number): void {
  for (let at = 0; at < count; at++) {
    to[at] += from[at]
    from[at] = 0
  }
}

function keysOf(census: Census, entry: number, table: Table, plants: Table): Int32Array {
  const known = stateOf(census.world, createKeys)
  known[entry] ??= { rows: new Int32Array(0), census: undefined, departures: 0, upheavals: 0, moves: 0, length: 0 }
  const keys = known[entry]
  // Moves only ever rise. The other counts start again when a checkpoint is restored, but that moves the rows too.
  const moves = table.moves + plants.moves
  const isCurrent = keys.census === census && keys.upheavals === census.upheavals && keys.moves === moves
  if (!isCurrent || keys.rows.length < table.length) keys.length = 0
  if (keys.rows.length < table.length) keys.rows = new Int32Array(table.nodes.length)
  const from = keys.length
  if (keys.departures !== census.departures[entry]) {
    inStretches(0, from, (first, end) => dropDead(table.nodes, keys.rows, first, end))
  }
  keys.census = census
  keys.departures = census.departures[entry]
  keys.upheavals = census.upheavals
  keys.moves = moves
  keys.length = table.length
  inStretches(from, table.length, (first, end) => findKeys(census, entry, table.nodes, keys.rows, first, end))
  return keys.rows
}

function dropDead(nodes: Int32Array, keys: Int32Array, from: number, to: number): void {
  const none = NONE | 0
  for (let row = from | 0, end = to | 0; row < end; row = (row + 1) | 0) if (nodes[row] === none) keys[row] = 0
}

function findKeys(census: Census, entry: number, nodes: Int32Array, keys: Int32Array, from: number, to: number): void {
  const { entryOf, plantOf } = census
  const { row: rowOf } = census.world.nodes
  for (let row = from | 0; row < to; row++) {
    const node = nodes[row]
    keys[row] = entryOf[node] === entry && plantOf[node] !== NONE ? rowOf[plantOf[node]] + 1 : 0
  }
}
