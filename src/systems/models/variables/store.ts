import { allocate } from '../../../components/memory.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import { type Column, createColumn, ensureColumn, type Table } from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'
import type { Cell } from '../plan/blueprint.ts'
import { copyCell, copyColumn, copyNumbers } from './write.ts'

export type Storage = 'float64' | 'float32'

interface Owned {
  readonly table: Table
  readonly column: Column
}

/** The columns of a run: the attributes that hold its variables, and hidden ones of its own. */
export class Store {
  readonly world: World
  /** In the order of their making, which the mapping alone decides. */
  readonly hidden: Owned[] = []
  private readonly storage: Storage
  private readonly columns = new Map<Cell, Column>()
  private readonly lags: (Owned & { readonly source: Column; readonly isNumber: boolean })[] = []

  constructor(world: World, storage: Storage) {
    this.world = world
    this.storage = storage
  }

  tableOf(cell: Cell): Table {
    return this.world.status.tableOfSymbol.get(cell.entry.symbol) as Table
  }

  columnOf(cell: Cell): Column {
    let column = this.columns.get(cell)
    if (!column) {
      column = cell.stream === undefined ? this.claimAttribute(cell) : this.addHidden(cell)
      this.columns.set(cell, column)
    }
    return column
  }

  /** A new column beside a cell's own. */
  addHidden(cell: Cell): Column {
    const table = this.tableOf(cell)
    const column = createColumn(this.world.memory, table, cell.name, 0)
    table.hidden.add(column)
    this.hidden.push({ table, column })
    return column
  }

  /** The column that holds a cell's values as they were when the step began. */
  laggedColumnOf(cell: Cell): Column {
    const source = this.columnOf(cell)
    let lag = this.lags.find((candidate) => candidate.source === source)
    if (!lag) {
      lag = { table: this.tableOf(cell), column: this.addHidden(cell), source, isNumber: cell.shape === 'number' }
      this.lags.push(lag)
    }
    return lag.column
  }

  noteLags(): void {
    for (const { source, column, table, isNumber } of this.lags) {
      if (isNumber) copyNumbers(source.values, column.values, 0, table.length)
      else copyColumn(source, column, table.length)
    }
  }

  noteLagsOf(node: NodeEntity): void {
    const { lags } = this
    const { symbol, row } = this.world.nodes
    for (let at = 0; at < lags.length; at++) {
      if (lags[at].table.number === symbol[node]) copyCell(lags[at].source, lags[at].column, row[node])
    }
  }

  release(): void {
    for (const { table, column } of this.hidden) table.hidden.delete(column)
  }

  /** An attribute that came with the nodes and that no model writes keeps its precision. */
  private claimAttribute(cell: Cell): Column {
    const { memory, status } = this.world
    const table = this.tableOf(cell)
    const isOurs = cell.writers.length > 0 || !table.columns.has(cell.name)
    const column = ensureColumn(memory, status, table, cell.name)
    if (cell.shape !== 'number') return column
    column.isModelled = true
    column.real ||= isOurs
    const Type = this.storage === 'float32' ? Float32Array : Float64Array
    if (!isOurs || column.values instanceof Type) return column
    const values = allocate<Column['values']>(memory, Type, column.values.length)
    values.set(column.values)
    column.values = values
    memory.layout++
    return column
  }
}
