import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { BOXED, type Column } from '../../../components/status.ts'
import { PhytomerError } from '../../../error.ts'
import type { List } from '../declaration.ts'
import { sum } from '../reducers.ts'
import type { Census } from '../scene/census.ts'
import type { Selection } from '../scene/selection.ts'
import { onlyColumnAfter, type Path, Place } from './paths.ts'
import { writeNumber, writeValue } from './write.ts'

/** A list that moves from node to node. */
export abstract class ListView implements List {
  length = 0
  protected readonly census: Census
  protected readonly path: Path
  private readonly name: string
  private readonly isWritable: boolean

  constructor(census: Census, path: Path, name: string, isWritable: boolean) {
    this.census = census
    this.path = path
    this.name = name
    this.isWritable = isWritable
  }

  /** Shows the list of this node. */
  abstract open(node: NodeEntity): this
  abstract get(index: number): number
  abstract set(index: number, value: number): void
  abstract node(index: number): NodeEntity

  sum(): number {
    let total = 0
    for (let index = 0; index < this.length; index++) total += this.get(index)
    return total
  }

  assign(values: ArrayLike<number>): void {
    if (values.length !== this.length) {
      const message = `"${this.name}" has ${this.length} elements, one for each node, and was given ${values.length}.`
      throw new PhytomerError('bad-index', message)
    }
    for (let index = 0; index < this.length; index++) this.set(index, values[index])
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let index = 0; index < this.length; index++) yield this.get(index)
  }

  protected checkIndex(index: number): void {
    if (index >>> 0 !== index || index >= this.length) this.refuseIndex(index)
  }

  protected checkWritable(): void {
    if (!this.isWritable) refuseWrite(this.name)
  }

  private refuseIndex(index: number): never {
    throw new PhytomerError('bad-index', `"${this.name}" has ${this.length} elements, and so none at index ${index}.`)
  }
}

export function refuseWrite(name: string): never {
  throw new PhytomerError('read-only', `"${name}" is an input, and cannot be written. Declare it as an output.`)
}

/** The cells of the nodes in scope, read and written where they are. */
class NodeList extends ListView {
  protected nodes: readonly NodeEntity[] = []
  private readonly onlyColumn = onlyColumnAfter(this.path)

  open(node: NodeEntity): this {
    this.nodes = (this.path.selection as Selection).nodesFor(node)
    this.length = this.nodes.length
    return this
  }

  get(index: number): number {
    const node = this.node(index)
    return this.columnAt(index).values[this.census.world.nodes.row[node]]
  }

  set(index: number, value: number): void {
    this.checkWritable()
    const node = this.node(index)
    const column = this.columnAt(index)
    const { world } = this.census
    if (column.isPlain) column.values[world.nodes.row[node]] = value
    else writeNumber(world, column, world.nodes.row[node], node, value)
  }

  node(index: number): NodeEntity {
    this.checkIndex(index)
    return this.nodes[index]
  }

  override sum(): number {
    const { nodes, length } = this
    const { row } = this.census.world.nodes
    let total = 0
    for (let index = 0; index < length; index++) total += this.columnAt(index).values[row[nodes[index]]]
    return total
  }

  protected columnAt(index: number): Column {
    return this.onlyColumn ?? (this.path.next[this.census.entryOf[this.nodes[index]]].column as Column)
  }
}

/** The same for a chain of bindings, which has to be followed for each element. */
class ChainedList extends NodeList {
  private readonly found: NodeEntity[] = []
  private readonly columns: Column[] = []
  private openFor = NONE
  private openAt = -1

  override open(node: NodeEntity): this {
    if (node === this.openFor && this.openAt === this.census.version) return this
    this.length = 0
    this.gather(this.path, node)
    this.nodes = this.found
    this.openFor = node
    this.openAt = this.census.version
    return this
  }

  protected override columnAt(index: number): Column {
    return this.columns[index]
  }

  private gather({ column, link, selection, next }: Path, node: NodeEntity): void {
    if (column) {
      this.found[this.length] = node
      this.columns[this.length++] = column
      return
    }
    const sources = link ? [link.sourceOf(node, true)] : [...(selection as Selection).nodesFor(node)]
    for (const source of sources) this.gather(next[this.census.entryOf[source]], source)
  }
}

/** A list held in one cell. A plain number there is a list of one. */
class StoredList extends ListView {
  private readonly place = new Place()
  private box: number[] | undefined = undefined

  open(node: NodeEntity): this {
    this.place.find(this.census, this.path, node, true)
    const { column, row } = this.place
    this.box = column.kinds[row] === BOXED ? (column.boxes[row] as number[]) : undefined
    this.length = this.box?.length ?? 1
    return this
  }

  get(index: number): number {
    this.checkIndex(index)
    return this.box ? this.box[index] : this.place.column.values[this.place.row]
  }

  set(index: number, value: number): void {
    this.checkWritable()
    this.checkIndex(index)
    if (this.box && this.place.column.watch === 0) this.box[index] = value
    else if (value !== this.get(index)) this.assign([...this].with(index, value))
  }

  node(index: number): NodeEntity {
    this.checkIndex(index)
    return this.place.node
  }

  override sum(): number {
    return this.box ? sum(this.box) : this.get(0)
  }

  override assign(values: ArrayLike<number>): void {
    this.checkWritable()
    this.box = Array.from(values)
    this.length = values.length
    writeValue(this.census.world, this.place.column, this.place.node, this.box)
  }
}

function hasSelection({ selection, next }: Path): boolean {
  return selection !== undefined || next.some(hasSelection)
}

export function createList(census: Census, path: Path, name: string, isWritable: boolean): ListView {
  const isDirect = path.selection && path.next.every((onward) => onward.column)
  const View = isDirect ? NodeList : hasSelection(path) ? ChainedList : StoredList
  return new View(census, path, name, isWritable)
}
