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

/** Those that must hear of the birth of a node of one entry. */
interface Audience {
  readonly selections: readonly Selection[]
  readonly links: readonly Link[]
}

/** Who reads from whom: the links and lists of a run, each shared by all the variables that need it. */
export class Relations {
  readonly census: Census
  readonly links: Link[] = []
  readonly selections: Selection[] = []
  /** By the number of an entry. */
  private audiences: (Audience | undefined)[] = []
  /** The sources of links, which keep track of the nearest of them above each node. */
  private readonly traced: Selection[] = []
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
      if (!this.traced.includes(link.sources)) this.traced.push(link.sources)
      this.audiences = []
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
      this.audiences = []
    }
    return selection
  }

  add(node: NodeEntity): void {
    const entry = this.census.entryOf[node]
    this.audiences[entry] ??= this.audienceOf(entry)
    const { selections, links } = this.audiences[entry]
    const { traced } = this
    for (let at = 0; at < traced.length; at++) traced[at].trace(node)
    for (let at = 0; at < selections.length; at++) selections[at].add(node)
    for (let at = 0; at < links.length; at++) links[at].reconsider(node)
  }

  private audienceOf(entry: number): Audience {
    return {
      selections: this.selections.filter(({ byPlant }) => byPlant.admits[entry]),
      links: this.links.filter(({ sources }) => sources.byPlant.admits[entry]),
    }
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
