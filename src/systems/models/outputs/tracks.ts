import { doubledToHold } from '../../../components/memory.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import { ABSENT, type AttributeValue, type Column, NUMBER, readCell } from '../../../components/status.ts'
import { cellAt, type TableColumn } from '../../../graph/column-table.ts'
import type { Census } from '../scene/census.ts'
import type { ListView } from '../variables/list-view.ts'
import { createList } from '../variables/lists.ts'
import { type Path, Place } from '../variables/paths.ts'
import { copyNumbers, copyValue, UNSET } from '../variables/write.ts'
import type { ChosenColumn } from './choices.ts'

/** The rows of a symbol's table that one step records. */
export interface Roll {
  /** The first `count` are in use, unless `isWhole` says that they are simply 0, 1, 2… */
  rows: Int32Array
  count: number
  isWhole: boolean
  nodes: Int32Array
}

/** One column of an output table, as it is filled. */
export interface Track {
  /** Makes room for this many rows in all. */
  reserve(length: number): void
  append(at: number, roll: Roll): void
  read(length: number): TableColumn
  /** Takes a column as its first rows. */
  load(column: TableColumn): void
}

export function withRoom<Numbers extends Float64Array | Int32Array | Uint8Array>(
  array: Numbers,
  length: number,
): Numbers {
  if (length <= array.length) return array
  const Type = array.constructor as new (length: number) => Numbers
  const longer = new Type(array.length === 0 ? length : doubledToHold(array.length, length))
  longer.set(array)
  return longer
}

/** A number that every node holds in the same column. */
class PlainTrack implements Track {
  private values = new Float64Array(0)
  private readonly chosen: ChosenColumn
  private readonly column: Column

  constructor(chosen: ChosenColumn, column: Column) {
    this.chosen = chosen
    this.column = column
  }

  reserve(length: number): void {
    this.values = withRoom(this.values, length)
  }

  append(at: number, { rows, count, isWhole }: Roll): void {
    const { values } = this.column
    if (isWhole) copyNumbers(values, this.values, at, count)
    else for (let index = 0; index < count; index++) this.values[at + index] = values[rows[index]]
  }

  read(length: number): TableColumn {
    return { name: this.chosen.name, values: this.values.subarray(0, length), unit: this.chosen.unit }
  }

  load({ values }: TableColumn): void {
    this.values.set(values as Float64Array)
  }
}

/** Anything else: a variable that is elsewhere, that some nodes lack, or that is not a number. */
class GeneralTrack implements Track {
  private numbers = new Float64Array(0)
  private present = new Uint8Array(0)
  private readonly others: (AttributeValue | undefined)[] = []
  private readonly place = new Place()
  private readonly census: Census
  private readonly chosen: ChosenColumn
  /** By the number of the entry. */
  private readonly paths: readonly (Path | undefined)[]
  private readonly lists: readonly (ListView | undefined)[]
  private readonly isRequest: boolean

  constructor(census: Census, chosen: ChosenColumn, paths: readonly Path[], isRequest: boolean) {
    this.census = census
    this.chosen = chosen
    this.paths = paths
    this.lists =
      chosen.shape === 'list'
        ? paths.map((path) => createList({ census, steadyPass: 0 }, path, chosen.name, false))
        : []
    this.isRequest = isRequest
  }

  reserve(length: number): void {
    if (this.chosen.shape !== 'number') return
    this.numbers = withRoom(this.numbers, length)
    this.present = withRoom(this.present, length)
  }

  append(at: number, { rows, count, isWhole, nodes }: Roll): void {
    for (let index = 0; index < count; index++) {
      const node = nodes[isWhole ? index : rows[index]]
      if (this.chosen.shape !== 'number') {
        this.others[at + index] = this.valueOf(node)
        continue
      }
      const isPresent = this.find(node) && this.holdsNumber()
      this.numbers[at + index] = isPresent ? this.place.column.values[this.place.row] : Number.NaN
      this.present[at + index] = isPresent ? 1 : 0
    }
  }

  read(length: number): TableColumn {
    const { name, shape, unit } = this.chosen
    if (shape !== 'number') return { name, values: this.others.slice(0, length), unit }
    return { name, values: this.numbers.subarray(0, length), present: this.present.subarray(0, length), unit }
  }

  load(column: TableColumn): void {
    for (let row = 0; row < column.values.length; row++) {
      const value = cellAt(column, row)
      if (this.chosen.shape !== 'number') this.others[row] = value
      else {
        this.numbers[row] = typeof value === 'number' ? value : Number.NaN
        this.present[row] = typeof value === 'number' ? 1 : 0
      }
    }
  }

  private find(node: NodeEntity): boolean {
    const path = this.paths[this.census.entryOf[node]]
    return path !== undefined && this.place.find(this.census, path, node, false)
  }

  private holdsNumber(): boolean {
    const { column, row } = this.place
    return column.kinds[row] === NUMBER || (!this.isRequest && column.values[row] === UNSET)
  }

  private valueOf(node: NodeEntity): AttributeValue | undefined {
    const entry = this.census.entryOf[node]
    const list = this.lists[entry]
    if (!list) return this.find(node) ? copyValue(readCell(this.place.column, this.place.row)) : undefined
    const isLacking = this.paths[entry]?.column?.kinds[this.census.world.nodes.row[node]] === ABSENT
    return isLacking ? undefined : [...list.open(node)]
  }
}

/** `paths` are by the number of the entry. `isEverywhere` says that every node is sure to have a value. */
export function createTrack(
  census: Census,
  chosen: ChosenColumn,
  paths: readonly Path[],
  { isEverywhere, isRequest }: { isEverywhere: boolean; isRequest: boolean },
): Track {
  const [column, ...others] = new Set(Object.values(paths).map((path) => path.column))
  const isPlain = column && others.length === 0 && isEverywhere && !isRequest && chosen.shape === 'number'
  return isPlain ? new PlainTrack(chosen, column) : new GeneralTrack(census, chosen, paths, isRequest)
}
