import { lengthen } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { Table } from '../../../components/status.ts'
import type { Scope } from '../model.ts'
import type { EntryPlan } from '../plan/blueprint.ts'
import { type Census, forEachNode } from './census.ts'
import { Group } from './groups.ts'
import { Members } from './members.ts'

/** The nodes of some entries that are in scope of a node, in node order. */
export class Selection {
  readonly everyone: Group
  readonly byPlant: Group
  /** A user's key may rest on anything, so this group is built anew for each pass. */
  private readonly byKey: Group | undefined
  /** By entity: the nearest of its nodes among a node and its ancestors. It is empty unless a link has asked for it. */
  nearest: Int32Array = new Int32Array(0)
  private readonly keys = new Map<unknown, number>()
  readonly census: Census
  readonly scope: Scope
  private readonly views = new Map<object, SelectionView>()

  constructor(census: Census, entries: readonly EntryPlan[], scope: Scope) {
    this.census = census
    this.scope = scope
    this.everyone = new Group(census, entries, () => NONE)
    this.byPlant = new Group(census, entries, (node) => census.plantOf[node])
    this.byKey = typeof scope === 'function' ? new Group(census, entries, (node) => this.keyOf(node)) : undefined
  }

  /** A caller and its callee stand at different nodes at once, so each model has a view of its own. */
  viewFor(owner: object): SelectionView {
    const view = this.views.get(owner) ?? new SelectionView(this)
    this.views.set(owner, view)
    return view
  }

  forgetViews(): void {
    for (const view of this.views.values()) view.foundAt = -1
  }

  /** The node must be of one of its entries. */
  add(node: NodeEntity): void {
    this.everyone.add(node)
    this.byPlant.add(node)
    this.byKey?.add(node)
  }

  traceNearest(): void {
    forEachNode(this.census.world, (node) => this.trace(node))
  }

  trace(node: NodeEntity): void {
    const { world, entryOf } = this.census
    if (node >= this.nearest.length) this.nearest = lengthen(world.memory, this.nearest, world.capacity)
    this.nearest[node] = this.byPlant.admits[entryOf[node]] ? node : this.nearest[world.topology.parent[node]]
  }

  remove(node: NodeEntity): void {
    this.everyone.remove(node)
    this.byPlant.remove(node)
    this.forgetKeys()
  }

  forgetKeys(): void {
    if (!this.byKey) return
    this.byKey.forget()
    this.keys.clear()
    this.census.version++
  }

  forget(): void {
    this.everyone.forget()
    this.byPlant.forget()
    this.forgetKeys()
  }

  /**
   * Readies the groups that `select` will look at for the nodes of a table, so that several threads may call it. If each row
   * goes to one thread, and the rows are plants, that thread can clear the dead out of a plant's list when it reads it.
   */
  settle({ nodes, length, symbol }: Table, isByRows: boolean): void {
    const { scope, census } = this
    if (scope === 'plant' && isByRows && symbol === census.plantSymbol) {
      this.byPlant.countOf(NONE)
      return
    }
    if (scope === 'plant') this.byPlant.settle()
    let seesAll = scope === 'scene'
    for (let row = 0; row < length && scope === 'plant' && !seesAll; row++) {
      seesAll = nodes[row] !== NONE && census.plantOf[nodes[row]] === NONE
    }
    if (seesAll) this.everyone.settle()
  }

  select(node: NodeEntity, found: Members): Members {
    const { scope, census, byPlant } = this
    if (this.byKey) return this.byKey.nodesOf(this.keyOf(node), found)
    if (scope === 'subtree') return this.everyone.below(node, found)
    const plant = census.plantOf[node]
    if (scope === 'scene' || plant === NONE) return this.everyone.nodesOf(NONE, found)
    if (byPlant.countOf(NONE) === 0) return byPlant.nodesOf(plant, found)
    if (byPlant.countOf(plant) === 0) return byPlant.nodesOf(NONE, found)
    return this.merge(byPlant.nodesOf(plant, found).view(), byPlant.nodesOf(NONE, found).view(), found)
  }

  /** The number of the key that the user's scope gives a node. */
  private keyOf(node: NodeEntity): number {
    const key = (this.scope as Exclude<Scope, string>)(this.census.world, node)
    if (!this.keys.has(key)) this.keys.set(key, this.keys.size)
    return this.keys.get(key) as number
  }

  private merge(a: Int32Array, b: Int32Array, merged: Members): Members {
    const { rank } = this.census
    merged.clear()
    for (let i = 0, j = 0; i < a.length || j < b.length; ) {
      merged.push(j === b.length || (i < a.length && rank[a[i]] < rank[b[j]]) ? a[i++] : b[j++])
    }
    return merged
  }
}

/** A selection that remembers its last answer. */
export class SelectionView {
  private readonly selection: Selection
  private readonly found = new Members()
  private foundFor = NONE
  foundAt = -1

  constructor(selection: Selection) {
    this.selection = selection
  }

  /** The list is valid until the next call. */
  nodesFor(node: NodeEntity): Members {
    const { selection } = this
    const { version, plantOf } = selection.census
    const viewpoint = selection.scope === 'plant' ? plantOf[node] : node
    if (viewpoint !== this.foundFor || version !== this.foundAt) {
      selection.select(node, this.found)
      this.foundFor = viewpoint
      this.foundAt = version
    }
    return this.found
  }
}
