import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { nextInPreorder } from '../../../components/topology.ts'
import type { EntryPlan } from '../plan/blueprint.ts'
import { type Census, NO_ENTRY, tableNamed } from './census.ts'

/** Nodes in node order. The dead stay until it is next read; their ranks tell them from a recycled entity. */
interface Bucket {
  readonly nodes: NodeEntity[]
  readonly ranks: number[]
  dead: number
}

const NO_NODES: readonly NodeEntity[] = []

/** The nodes of some entries, sorted into buckets by a key. It is built when first read, then kept up to date. */
export class Group {
  private buckets: Map<unknown, Bucket> | undefined = undefined
  private readonly census: Census
  private readonly entries: readonly EntryPlan[]
  private readonly keyOf: (node: NodeEntity) => unknown
  /** By the number of an entry: whether its nodes belong. */
  readonly admits: Uint8Array

  constructor(census: Census, entries: readonly EntryPlan[], keyOf: (node: NodeEntity) => unknown) {
    this.census = census
    this.entries = entries
    this.keyOf = keyOf
    this.admits = new Uint8Array(census.counts.length)
    for (const entry of entries) this.admits[entry.number] = 1
  }

  nodesOf(key: unknown): readonly NodeEntity[] {
    const bucket = (this.buckets ?? this.build()).get(key)
    if (!bucket) return NO_NODES
    if (bucket.dead > 0) this.sweep(bucket)
    return bucket.nodes
  }

  add(node: NodeEntity): void {
    if (this.buckets && this.admits[this.census.entryOf[node]]) this.append(this.buckets, node)
  }

  /** Call it while the node still has its entry. */
  remove(node: NodeEntity): void {
    if (!this.buckets || !this.admits[this.census.entryOf[node]]) return
    const key = this.keyOf(node)
    const bucket = this.buckets.get(key)
    if (!bucket) return
    if (2 * bucket.dead > bucket.nodes.length) this.sweep(bucket)
    if (++bucket.dead === bucket.nodes.length) this.buckets.delete(key)
  }

  forget(): void {
    this.buckets = undefined
  }

  /** The members under a node, in node order. */
  below(start: NodeEntity, found: NodeEntity[]): NodeEntity[] {
    const { world, entryOf, rank } = this.census
    let isSorted = true
    found.length = 0
    for (
      let node = world.topology.firstChild[start];
      node !== NONE;
      node = nextInPreorder(world.topology, node, start)
    ) {
      if (!this.admits[entryOf[node]]) continue
      if (found.length > 0 && rank[found[found.length - 1]] > rank[node]) isSorted = false
      found.push(node)
    }
    return isSorted ? found : found.sort((a, b) => rank[a] - rank[b])
  }

  private build(): Map<unknown, Bucket> {
    const { entryOf, rank } = this.census
    const members: NodeEntity[] = []
    const symbols = new Set(this.entries.map((entry) => entry.symbol))
    for (const symbol of symbols) {
      const { nodes, length } = tableNamed(this.census, symbol)
      for (let row = 0; row < length; row++) if (this.admits[entryOf[nodes[row]]]) members.push(nodes[row])
    }
    if (symbols.size > 1) members.sort((a, b) => rank[a] - rank[b])
    const buckets = new Map<unknown, Bucket>()
    for (const node of members) this.append(buckets, node)
    this.buckets = buckets
    return buckets
  }

  private append(buckets: Map<unknown, Bucket>, node: NodeEntity): void {
    const key = this.keyOf(node)
    let bucket = buckets.get(key)
    if (!bucket) {
      bucket = { nodes: [], ranks: [], dead: 0 }
      buckets.set(key, bucket)
    }
    bucket.nodes.push(node)
    bucket.ranks.push(this.census.rank[node])
  }

  private sweep(bucket: Bucket): void {
    const { nodes, ranks } = bucket
    const { entryOf, rank } = this.census
    let kept = 0
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index]
      if (entryOf[node] === NO_ENTRY || rank[node] !== ranks[index]) continue
      nodes[kept] = node
      ranks[kept++] = rank[node]
    }
    nodes.length = kept
    ranks.length = kept
    bucket.dead = 0
  }
}
