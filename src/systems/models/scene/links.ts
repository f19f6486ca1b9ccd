import { allocate, lengthen } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { Table } from '../../../components/status.ts'
import { PhytomerError } from '../../../error.ts'
import type { EntryPlan, Hop } from '../plan/blueprint.ts'
import { type Census, describeNode, tableNamed } from './census.ts'
import { Members } from './members.ts'
import type { Selection } from './selection.ts'

const UNKNOWN = -1

/** For each node of an entry, the one node of another symbol that `from` means. */
export class Link {
  /** By the reader's row: the source's row, or −1 if it has yet to be found. */
  rows: Int32Array
  readonly sourceTable: Table
  private readonly table: Table
  private readonly census: Census
  private readonly hop: Hop
  private readonly readers: Selection
  readonly sources: Selection
  /** The rows before this one all have their source. */
  private settled = 0
  private moves = -1
  /** Whether some source is not an ancestor of its reader, so that a birth or a death elsewhere can change it. */
  private isLoose = false
  private readonly scratch = new Members()

  constructor(census: Census, hop: Hop, select: (entries: readonly EntryPlan[]) => Selection) {
    const { memory } = census.world
    this.census = census
    this.hop = hop
    this.table = tableNamed(census, hop.from.symbol)
    this.sourceTable = tableNamed(census, hop.symbols[0])
    this.readers = select([hop.from])
    this.sources = select([...hop.next.keys()])
    this.rows = allocate(memory, Int32Array, this.table.nodes.length)
    if (this.sources.nearest.length === 0) this.sources.traceNearest()
    this.reset()
  }

  rebuild(): void {
    this.sources.traceNearest()
    this.fitRows()
    this.reset()
  }

  /** Starts afresh if the rows of either table were renumbered. */
  followMoves(): void {
    if (this.moves !== this.table.moves + this.sourceTable.moves) this.reset()
  }

  /** Finds the source of every reader that lacks one. */
  settle(): void {
    this.fitRows()
    const { entryOf } = this.census
    const { nodes, length } = this.table
    for (let row = this.settled; row < length; row++) {
      if (this.rows[row] === UNKNOWN && entryOf[nodes[row]] === this.hop.from.number) this.sourceOf(nodes[row], true)
    }
    this.settled = length
  }

  /** Without exactly one source it throws or, if that is not required, gives `NONE`. */
  sourceOf(node: NodeEntity, isRequired: boolean): NodeEntity {
    const { row } = this.census.world.nodes
    if (row[node] >= this.rows.length) this.fitRows()
    const known = this.rows[row[node]]
    if (known !== UNKNOWN) return this.sourceTable.nodes[known]
    let source = this.sources.nearest[node]
    if (source === NONE) {
      const candidates = this.candidatesFor(node)
      if (candidates.length !== 1 && isRequired) throw this.failure(node, candidates)
      if (candidates.length !== 1) return NONE
      this.isLoose = true
      source = candidates.nodes[candidates.start]
    }
    this.rows[row[node]] = row[source]
    return source
  }

  /** Drops the answers that the birth or death of a node may change: those of its plant, and those outside plants. */
  reconsider(node: NodeEntity): void {
    if (!this.isLoose) return
    const { world, entryOf, plantOf } = this.census
    if (!this.sources.byPlant.admits[entryOf[node]]) return
    if (plantOf[node] === NONE) {
      this.reset()
      return
    }
    for (let plant = plantOf[node]; ; plant = plantOf[world.topology.parent[plant]]) {
      for (const reader of this.readers.byPlant.nodesOf(plant, this.scratch).view()) {
        this.rows[world.nodes.row[reader]] = UNKNOWN
        this.settled = Math.min(this.settled, world.nodes.row[reader])
      }
      if (plant === NONE) return
    }
  }

  private reset(): void {
    this.rows.fill(UNKNOWN)
    this.settled = 0
    this.isLoose = false
    this.moves = this.table.moves + this.sourceTable.moves
  }

  private fitRows(): void {
    const room = this.table.nodes.length
    const { length } = this.rows
    if (length < room) this.rows = lengthen(this.census.world.memory, this.rows, room).fill(UNKNOWN, length)
  }

  private candidatesFor(node: NodeEntity): Members {
    const { byPlant, everyone } = this.sources
    const { scratch } = this
    const plant = this.census.plantOf[node]
    // A soil is in no plant, and so under no organ: this saves a walk for each of them.
    if (plant !== NONE && byPlant.countOf(NONE) === everyone.countOf(NONE)) return byPlant.nodesOf(NONE, scratch)
    if (everyone.below(node, scratch).length > 0) return scratch
    if (plant === NONE) return everyone.nodesOf(NONE, scratch)
    return byPlant.nodesOf(byPlant.countOf(plant) > 0 ? plant : NONE, scratch)
  }

  private failure(node: NodeEntity, candidates: Members): PhytomerError {
    const { world } = this.census
    const { from, name, symbols } = this.hop
    const binder = from.members.find((member) => member.model.bindings.has(name))?.label
    const subject = `${binder} binds "${name}" to one ${symbols[0]}, but ${describeNode(world, node)}`
    if (candidates.length === 0) return new PhytomerError('no-source', `${subject} has none in reach. Add one.`)
    const ids = candidates
      .view()
      .slice(0, 5)
      .map((candidate) => world.nodes.id[candidate])
    const which = `nodes ${ids.join(', ')}${candidates.length > ids.length ? ', …' : ''}`
    const message = `${subject} has ${candidates.length} in reach (${which}). Use over() to read them all.`
    return new PhytomerError('ambiguous-source', message)
  }
}
