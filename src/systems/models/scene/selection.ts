import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { Scope } from '../model.ts'
import type { EntryPlan } from '../plan/blueprint.ts'
import type { Census } from './census.ts'
import { Group } from './groups.ts'

/** The nodes of some entries that are in scope of a node, in node order. */
export class Selection {
  readonly everyone: Group
  readonly byPlant: Group
  /** A user's key may rest on anything, so this group is built anew for each pass. */
  private readonly byKey: Group | undefined
  readonly census: Census
  readonly scope: Scope
  private readonly views = new Map<object, SelectionView>()

  constructor(census: Census, entries: readonly EntryPlan[], scope: Scope) {
    this.census = census
    this.scope = scope
    this.everyone = new Group(census, entries, () => NONE)
    this.byPlant = new Group(census, entries, (node) => census.plantOf[node])
    this.byKey =
      typeof scope === 'function' ? new Group(census, entries, (node) => scope(census.world, node)) : undefined
  }

  /** A caller and its callee stand at different nodes at once, so each model has a view of its own. */
  viewFor(owner: object): SelectionView {
    const view = this.views.get(owner) ?? new SelectionView(this)
    this.views.set(owner, view)
    return view
  }

  add(node: NodeEntity): void {
    this.everyone.add(node)
    this.byPlant.add(node)
    this.byKey?.add(node)
  }

  remove(node: NodeEntity): void {
    this.everyone.remove(node)
    this.byPlant.remove(node)
    this.forgetKeys()
  }

  forgetKeys(): void {
    if (!this.byKey) return
    this.byKey.forget()
    this.census.version++
  }

  forget(): void {
    this.everyone.forget()
    this.byPlant.forget()
    this.forgetKeys()
  }

  /** The result may be `scratch`, refilled. */
  select(node: NodeEntity, scratch: NodeEntity[]): readonly NodeEntity[] {
    const { scope, census } = this
    if (typeof scope === 'function') return (this.byKey as Group).nodesOf(scope(census.world, node))
    if (scope === 'subtree') return this.everyone.below(node, scratch)
    const plant = census.plantOf[node]
    if (scope === 'scene' || plant === NONE) return this.everyone.nodesOf(NONE)
    const inside = this.byPlant.nodesOf(plant)
    const outside = this.byPlant.nodesOf(NONE)
    if (outside.length === 0) return inside
    return inside.length === 0 ? outside : this.merge(inside, outside, scratch)
  }

  private merge(a: readonly NodeEntity[], b: readonly NodeEntity[], merged: NodeEntity[]): NodeEntity[] {
    const { rank } = this.census
    merged.length = 0
    for (let i = 0, j = 0; i < a.length || j < b.length; ) {
      merged.push(j === b.length || (i < a.length && rank[a[i]] < rank[b[j]]) ? a[i++] : b[j++])
    }
    return merged
  }
}

/** A selection that remembers its last answer. */
export class SelectionView {
  private readonly selection: Selection
  private readonly scratch: NodeEntity[] = []
  private found: readonly NodeEntity[] = []
  private foundFor = NONE
  private foundAt = -1

  constructor(selection: Selection) {
    this.selection = selection
  }

  /** The array is valid until the next call. */
  nodesFor(node: NodeEntity): readonly NodeEntity[] {
    const { selection } = this
    const { version, plantOf } = selection.census
    const viewpoint = selection.scope === 'plant' ? plantOf[node] : node
    if (viewpoint !== this.foundFor || version !== this.foundAt) {
      this.found = selection.select(node, this.scratch)
      this.foundFor = viewpoint
      this.foundAt = version
    }
    return this.found
  }
}
