import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { BOXED, type Column } from '../../../components/status.ts'
import { tableOf } from '../../../components/world.ts'
import { Members } from '../scene/members.ts'
import type { Selection } from '../scene/selection.ts'
import { addTerms, type ListOwner, ListView, total } from './list-view.ts'
import { onlyColumnAfter, type Path, Place } from './paths.ts'
import { PlantSums } from './plant-sums.ts'
import { writeNumber, writeValue } from './write.ts'

/** A shorter list is added up term by term and entry by entry, which is how `PlantSums` rounds. */
const LONG_LIST = 128
/** Once a pass has summed this share of all plants' lists, it sums the rest at once. */
const SHARE_TO_SUM_ALL = 1 / 32

/** The cells of the nodes in scope, read and written where they are. */
class NodeList extends ListView {
  private nodes: Int32Array = new Int32Array(0)
  private start = 0
  private readonly onlyColumn = onlyColumnAfter(this.path)
  private readonly columnOfEntry = this.path.next.map((onward) => onward.column as Column)
  private readonly view = (this.path.selection as Selection).viewFor(this.owner)
  private readonly partials = new Float64Array(this.columnOfEntry.length)
  private readonly sums = new PlantSums()
  private viewer = NONE
  private isFound = false
  /** The pass that `sums` are of, and whether they serve for every plant. */
  private sumsPass = -1
  private areAllShort = false
  /** The pass in which `summed` lists have been added up. */
  private countedPass = 0
  private summed = 0

  /** In a steady pass the members stay the same, so finding them can wait: a sum mostly needs none. */
  open(node: NodeEntity): this {
    this.viewer = node
    this.isFound = false
    if (this.owner.steadyPass === 0) this.find()
    return this
  }

  override get length(): number {
    if (this.isFound === false) this.find()
    return this.count
  }

  private find(): void {
    const { nodes, start, length } = this.view.nodesFor(this.viewer)
    this.nodes = nodes
    this.start = start
    this.count = length
    this.isFound = true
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
    return this.nodes[this.start + index]
  }

  protected override addUp(): void {
    const { steadyPass } = this.owner
    if (steadyPass !== this.countedPass) this.beginPass(steadyPass)
    const isSummed = this.sumsPass === steadyPass
    if (!(isSummed && this.areAllShort) && this.length >= LONG_LIST) {
      this.addUpLong()
      return
    }
    this.summed++
    if (isSummed) total[0] = this.sums.totals[this.census.world.nodes.row[this.viewer] + 1]
    else this.addUpShort()
  }

  /** A pass is taken to sum as many lists as the last one did. */
  private beginPass(steadyPass: number): void {
    if (steadyPass > 0 && this.summed >= this.enoughToSumAll()) this.sumAll()
    this.countedPass = steadyPass
    this.summed = 0
  }

  private enoughToSumAll(): number {
    return Math.ceil(SHARE_TO_SUM_ALL * tableOf(this.census.world, this.viewer).length)
  }

  private addUpShort(): void {
    const { length, nodes, start, columnOfEntry, partials } = this
    const { entryOf } = this.census
    const { row } = this.census.world.nodes
    for (let at = start; at < start + length; at++) {
      const entry = entryOf[nodes[at]]
      partials[entry] += columnOfEntry[entry].values[row[nodes[at]]]
    }
    let sum = 0
    for (let entry = 0; entry < partials.length; entry++) {
      sum += partials[entry]
      partials[entry] = 0
    }
    total[0] = sum
    if (this.owner.steadyPass > 0 && this.summed === this.enoughToSumAll()) this.sumAll()
  }

  private sumAll(): void {
    const table = tableOf(this.census.world, this.viewer)
    const { census, columnOfEntry } = this
    const { scope, byPlant } = this.path.selection as Selection
    const isOfPlants = table.symbol === census.plantSymbol && scope === 'plant' && byPlant.countOf(NONE) === 0
    if (!isOfPlants || columnOfEntry.some((_, entry) => census.entries[entry - 1].symbol === table.symbol)) return
    this.sums.addUp(census, columnOfEntry)
    this.sumsPass = this.owner.steadyPass
    this.areAllShort = byPlant.longest < LONG_LIST
  }

  private addUpLong(): void {
    const { nodes, start, length, onlyColumn } = this
    const { row } = this.census.world.nodes
    if (!onlyColumn) {
      addTerms(this.gatherMixed(row), 0, length)
      return
    }
    const first = row[nodes[start]]
    // Rows are in node order, so a list that spans as many rows as it has elements holds them all.
    if (row[nodes[start + length - 1]] - first === length - 1) addTerms(onlyColumn.values, first, first + length)
    else addTerms(this.gather(onlyColumn, row), 0, length)
  }

  private gather({ values }: Column, row: Int32Array): Float64Array {
    const { nodes, start, length } = this
    const terms = this.roomForTerms()
    for (let index = 0; index < length; index++) terms[index] = values[row[nodes[start + index]]]
    return terms
  }

  private columnAt(index: number): Column {
    return this.onlyColumn ?? this.columnOfEntry[this.census.entryOf[this.nodes[this.start + index]]]
  }

  private gatherMixed(row: Int32Array): Float64Array {
    const { nodes, start, length, columnOfEntry } = this
    const { entryOf } = this.census
    const terms = this.roomForTerms()
    for (let index = 0; index < length; index++) {
      const node = nodes[start + index]
      terms[index] = columnOfEntry[entryOf[node]].values[row[node]]
    }
    return terms
  }
}

/** The same for a chain of bindings, which has to be followed for each element. */
class ChainedList extends ListView {
  private readonly found: NodeEntity[] = []
  private readonly columns: Column[] = []
  private openFor = NONE
  private openAt = -1

  open(node: NodeEntity): this {
    if (node === this.openFor && this.openAt === this.census.version) return this
    this.count = 0
    this.gather(this.path, node)
    this.openFor = node
    this.openAt = this.census.version
    return this
  }

  get(index: number): number {
    const row = this.census.world.nodes.row[this.node(index)]
    return this.columns[index].values[row]
  }

  set(index: number, value: number): void {
    this.checkWritable()
    const { world } = this.census
    const node = this.node(index)
    writeNumber(world, this.columns[index], world.nodes.row[node], node, value)
  }

  node(index: number): NodeEntity {
    this.checkIndex(index)
    return this.found[index]
  }

  private gather({ column, link, selection, next }: Path, node: NodeEntity): void {
    if (column) {
      this.found[this.count] = node
      this.columns[this.count++] = column
      return
    }
    const sources = link ? [link.sourceOf(node, true)] : (selection as Selection).select(node, new Members()).view()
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
    this.count = this.box?.length ?? 1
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

  override assign(values: ArrayLike<number>): void {
    this.checkWritable()
    this.box = Array.from(values)
    this.count = values.length
    writeValue(this.census.world, this.place.column, this.place.node, this.box)
  }
}

/** An output that is also read with a lag or a policy: it is read in one place and written in another. */
export class SplitList extends ListView {
  private readonly source: ListView
  private readonly target: ListView

  constructor(owner: ListOwner, read: Path, name: string, target: ListView) {
    super(owner, read, name, true)
    this.source = createList(owner, read, name, false)
    this.target = target
  }

  open(node: NodeEntity): this {
    this.count = this.source.open(node).length
    this.target.open(node)
    return this
  }

  get(index: number): number {
    return this.source.get(index)
  }

  set(index: number, value: number): void {
    this.target.set(index, value)
  }

  node(index: number): NodeEntity {
    return this.source.node(index)
  }

  override assign(values: ArrayLike<number>): void {
    this.target.assign(values)
  }
}

function hasSelection({ selection, next }: Path): boolean {
  return selection !== undefined || next.some(hasSelection)
}

function isDirect({ selection, next }: Path): boolean {
  return selection !== undefined && next.every((onward) => onward.column)
}

export function createList(owner: ListOwner, path: Path, name: string, isWritable: boolean): ListView {
  const View = isDirect(path) ? NodeList : hasSelection(path) ? ChainedList : StoredList
  return new View(owner, path, name, isWritable)
}
