import type { NodeEntity } from '../../../components/nodes.ts'
import type { Scope } from '../model.ts'
import type { EntryPlan, Hop } from '../plan/blueprint.ts'
import type { Census } from './census.ts'
import { Link } from './links.ts'
import { Selection } from './selection.ts'

function keyOf(entries: Iterable<EntryPlan>): string {
  return Array.from(entries, (entry) => entry.number)
    .sort()
    .join()
}

/** Who reads from whom: the links and lists of a run, each shared by all the variables that need it. */
export class Relations {
  readonly census: Census
  readonly links: Link[] = []
  readonly selections: Selection[] = []
  private readonly linkOfKey = new Map<string, Link>()
  private readonly selectionOfKey = new Map<Scope, Map<string, Selection>>()

  constructor(census: Census) {
    this.census = census
  }

  link(hop: Hop): Link {
    const key = `${hop.from.number} ${keyOf(hop.next.keys())} ${hop.symbols[0]}`
    let link = this.linkOfKey.get(key)
    if (!link) {
      link = new Link(this.census, hop, (entries) => this.selection(entries, 'plant'))
      this.linkOfKey.set(key, link)
      this.links.push(link)
    }
    return link
  }

  selection(entries: readonly EntryPlan[], scope: Scope): Selection {
    const ofScope = this.selectionOfKey.get(scope) ?? new Map<string, Selection>()
    this.selectionOfKey.set(scope, ofScope)
    let selection = ofScope.get(keyOf(entries))
    if (!selection) {
      selection = new Selection(this.census, entries, scope)
      ofScope.set(keyOf(entries), selection)
      this.selections.push(selection)
    }
    return selection
  }

  add(node: NodeEntity): void {
    const { selections, links } = this
    const entry = this.census.entryOf[node]
    for (let at = 0; at < selections.length; at++) selections[at].add(node, entry)
    for (let at = 0; at < links.length; at++) links[at].add(node)
  }

  /** Call it while the node still has its entry. */
  remove(node: NodeEntity): void {
    for (const link of this.links) link.reconsider(node)
    for (const selection of this.selections) selection.remove(node)
  }

  rebuild(): void {
    for (const selection of this.selections) selection.forget()
    for (const link of this.links) link.rebuild()
  }
}
