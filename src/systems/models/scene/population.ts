import { LIVING, type NodeEntity } from '../../../components/nodes.ts'
import type { RowCode } from '../../../components/row-code.ts'
import { checkNode, type Observer } from '../../../components/world.ts'
import { removeSubtree } from '../../../graph/remove-node.ts'
import { createQuickStart, faultOf, type Initialiser, initialise } from '../variables/initial-values.ts'
import type { Store } from '../variables/store.ts'
import { type Census, classify, dismiss, enrol, forEachNode, NO_ENTRY, sortRows, speciesOf } from './census.ts'
import type { Relations } from './relations.ts'

/** The part of a run's state that is neither in a column nor derived from the graph. */
export interface Progress {
  /** The step being run or, between steps, the last one. */
  step: number
}

/** Keeps a run in step with births, deaths and moves, whether a model makes them or the user. */
export class Population implements Observer {
  /** Nodes born since the last `welcome`. */
  readonly newborn: NodeEntity[] = []
  /** Rises with each birth or death. */
  edits = 0
  /** Whether nodes have moved, so that all that rests on the graph must be worked out again. */
  isStale = false
  private readonly incomplete: NodeEntity[] = []
  private readonly doomed: NodeEntity[] = []
  /** The species that each newborn plant came with; the user may still set it. */
  private readonly newPlants = new Map<NodeEntity, unknown>()
  private readonly census: Census
  private readonly relations: Relations
  private readonly store: Store
  private readonly progress: Progress
  /** By the number of the entry. */
  private readonly initialisers: readonly (readonly Initialiser[])[]
  private readonly quickStarts: readonly RowCode[]
  private readonly check: boolean

  constructor(relations: Relations, store: Store, progress: Progress, initialisers: Initialiser[][], check: boolean) {
    this.census = relations.census
    this.relations = relations
    this.store = store
    this.progress = progress
    this.initialisers = initialisers
    this.quickStarts = initialisers.map((ofEntry) => createQuickStart(this.census.world, ofEntry))
    this.check = check
  }

  added(node: NodeEntity): void {
    const { census } = this
    this.edits++
    enrol(census, node)
    this.relations.add(node)
    if (census.plantOf[node] === node) this.newPlants.set(node, speciesOf(census, node))
    this.admit(node)
  }

  removed(node: NodeEntity): void {
    this.edits++
    this.relations.remove(node)
    if (node < this.census.draws.length) this.census.draws[node] = 0
    this.newPlants.delete(node)
    dismiss(this.census, node)
  }

  moved(): void {
    this.edits++
    this.isStale = true
  }

  /** Removes a node when the unit that is running has finished its pass. */
  doom(node: NodeEntity): void {
    if (this.census.world.nodes.state[node] === 0 || typeof node !== 'number') checkNode(this.census.world, node)
    this.doomed.push(node)
  }

  /** Checks the newborn, now that their maker has had the chance to write them, and notes their lagged values. */
  welcome(): void {
    if (this.incomplete.length > 0) this.checkIncomplete()
    const { newborn, store } = this
    const { entryOf } = this.census
    // Popping keeps the list's storage, which setting its length would give up.
    while (newborn.length > 0) {
      const node = newborn.pop() as NodeEntity
      if (entryOf[node] !== NO_ENTRY) store.noteLagsOf(node)
    }
  }

  private checkIncomplete(): void {
    const { world, entryOf, entries } = this.census
    for (const node of this.incomplete) {
      if (entryOf[node] === NO_ENTRY) continue
      for (const cell of entries[entryOf[node] - 1].cells.values()) {
        const fault = faultOf(world, cell, node, undefined, this.check)
        if (fault) throw fault
      }
    }
    this.incomplete.length = 0
  }

  /** Completes the edits made during a pass, or since the last step. */
  settle(): void {
    const { world } = this.census
    if (this.doomed.length > 0) {
      for (const node of this.doomed.splice(0)) if (world.nodes.state[node] === LIVING) removeSubtree(world, node)
    }
    if (this.newPlants.size > 0) {
      for (const [plant, species] of this.newPlants) this.isStale ||= species !== speciesOf(this.census, plant)
      this.newPlants.clear()
    }
    if (this.isStale) this.rebuild()
    if (this.newborn.length > 0) this.welcome()
  }

  private admit(node: NodeEntity): void {
    const { world, entryOf } = this.census
    if (entryOf[node] === NO_ENTRY) return
    this.newborn.push(node)
    const entry = entryOf[node]
    const row = world.nodes.row[node]
    if (this.quickStarts[entry].fill(world.memory, row, node)) return
    if (!initialise(world, this.initialisers[entry], node, row, this.progress.step)) this.incomplete.push(node)
  }

  private rebuild(): void {
    const { census } = this
    forEachNode(census.world, (node) => {
      const before = census.entryOf[node]
      dismiss(census, node)
      classify(census, node)
      if (census.entryOf[node] !== before) this.admit(node)
    })
    census.upheavals++
    sortRows(census)
    this.relations.rebuild()
    this.isStale = false
  }
}
