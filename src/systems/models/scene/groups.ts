import { allocate, doubledToHold } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { nextInPreorder } from '../../../components/topology.ts'
import type { EntryPlan } from '../plan/blueprint.ts'
import { type Census, NO_ENTRY, tableNamed } from './census.ts'
import { Members } from './members.ts'

/** The cells of a bucket's head: where its nodes start in the pool, how many there are, fit, and are dead. */
const [START, LENGTH, ROOM, DEAD, HEAD] = [0, 1, 2, 3, 4]
const FIRST_ROOM = 8
const EMPTY: Int32Array = new Int32Array(0)

/**
 * The nodes of some entries, sorted into buckets by a whole-number key, each in node order. It is built when first
 * read, then kept up to date. The dead stay until their bucket is next read; their ranks tell them from a recycled entity.
 */
export class Group {
  /** No bucket holds more. */
  longest = 0
  private isBuilt = false
  private hasDead = false
  private heads = EMPTY
  private pool = EMPTY
  private ranks = EMPTY
  /** Cells of the pool that are given out. */
  private used = 0
  private readonly census: Census
  private readonly entries: readonly EntryPlan[]
  private readonly keyOf: (node: NodeEntity) => number
  /** By the number of an entry: whether its nodes belong. */
  readonly admits: Uint8Array

  constructor(census: Census, entries: readonly EntryPlan[], keyOf: (node: NodeEntity) => number) {
    this.census = census
    this.entries = entries
    this.keyOf = keyOf
    this.admits = new Uint8Array(census.counts.length)
    for (const entry of entries) this.admits[entry.number] = 1
  }

  countOf(key: number): number {
    if (!this.isBuilt) this.build()
    const { heads } = this
    const head = HEAD * key
    if (head >= heads.length) return 0
    if (heads[head + DEAD] > 0) this.sweep(head)
    return heads[head + LENGTH]
  }

  nodesOf(key: number, found = new Members()): Members {
    const count = this.countOf(key)
    return found.show(this.pool, count > 0 ? this.heads[HEAD * key + START] : 0, count)
  }

  /** Does all that reading would, so that several threads may then read at once. */
  settle(): this {
    if (!this.isBuilt) this.build()
    const { heads } = this
    for (let head = 0; this.hasDead && head < heads.length; head += HEAD) if (heads[head + DEAD] > 0) this.sweep(head)
    this.hasDead = false
    return this
  }

  /** The node must be of an entry that it admits. */
  add(node: NodeEntity): void {
    if (this.isBuilt) this.append(node)
  }

  /** Call it while the node still has its entry. */
  remove(node: NodeEntity): void {
    if (!this.isBuilt || !this.admits[this.census.entryOf[node]]) return
    const { heads } = this
    const head = HEAD * this.keyOf(node)
    if (!(heads[head + LENGTH] > 0)) return
    if (2 * heads[head + DEAD] > heads[head + LENGTH]) this.sweep(head)
    this.hasDead = true
    if (++heads[head + DEAD] === heads[head + LENGTH]) heads.fill(0, head, head + HEAD)
  }

  forget(): void {
    this.isBuilt = false
  }

  /** The members under a node, in node order. */
  below(start: NodeEntity, found: Members): Members {
    const { world, entryOf, rank } = this.census
    const { topology } = world
    let last = -1
    let isSorted = true
    found.clear()
    for (let node = topology.firstChild[start]; node !== NONE; node = nextInPreorder(topology, node, start)) {
      if (!this.admits[entryOf[node]]) continue
      if (last > rank[node]) isSorted = false
      last = rank[node]
      found.push(node)
    }
    if (!isSorted) found.view().sort((a, b) => rank[a] - rank[b])
    return found
  }

  private build(): void {
    const { entryOf, rank } = this.census
    const members: NodeEntity[] = []
    const symbols = new Set(this.entries.map((entry) => entry.symbol))
    for (const symbol of symbols) {
      const { nodes, length } = tableNamed(this.census, symbol)
      for (let row = 0; row < length; row++) if (this.admits[entryOf[nodes[row]]]) members.push(nodes[row])
    }
    if (symbols.size > 1) members.sort((a, b) => rank[a] - rank[b])
    this.heads = this.allocate(HEAD)
    this.repack(members.length)
    for (const node of members) this.append(node)
    this.isBuilt = true
  }

  private append(node: NodeEntity): void {
    const head = HEAD * this.keyOf(node)
    if (head >= this.heads.length) {
      const longer = this.allocate(doubledToHold(this.heads.length, head + HEAD))
      longer.set(this.heads)
      this.heads = longer
    }
    const { heads } = this
    if (heads[head + LENGTH] === heads[head + ROOM]) this.widen(head)
    const place = heads[head + LENGTH]++
    if (place >= this.longest) this.longest = place + 1
    const at = heads[head + START] + place
    this.pool[at] = node
    this.ranks[at] = this.census.rank[node]
  }

  /** Moves a full bucket to the end of the pool, with twice the room. */
  private widen(head: number): void {
    const room = Math.max(FIRST_ROOM, 2 * this.heads[head + ROOM])
    if (this.used + room > this.pool.length) this.repack(room)
    this.heads[head + ROOM] = room
    this.move(head, this.pool, this.ranks)
  }

  /** Leaves abandoned stretches behind. The old pool stays as it is, for the lists that are open on it. */
  private repack(extra: number): void {
    const { heads, pool, ranks } = this
    let needed = extra
    for (let head = 0; head < heads.length; head += HEAD) needed += heads[head + ROOM]
    this.pool = this.allocate(2 * needed + heads.length / HEAD)
    this.ranks = this.allocate(this.pool.length)
    this.used = 0
    for (let head = 0; head < heads.length; head += HEAD) if (heads[head + ROOM] > 0) this.move(head, pool, ranks)
  }

  private move(head: number, oldPool: Int32Array, oldRanks: Int32Array): void {
    const { heads, pool, ranks, used } = this
    for (let index = 0, from = heads[head + START]; index < heads[head + LENGTH]; index++) {
      pool[used + index] = oldPool[from + index]
      ranks[used + index] = oldRanks[from + index]
    }
    heads[head + START] = used
    this.used += heads[head + ROOM]
  }

  private sweep(head: number): void {
    const { heads, pool, ranks } = this
    const { entryOf, rank } = this.census
    const start = heads[head + START]
    let kept = start
    for (let at = start; at < start + heads[head + LENGTH]; at++) {
      const node = pool[at]
      if (entryOf[node] === NO_ENTRY || rank[node] !== ranks[at]) continue
      pool[kept] = node
      ranks[kept++] = rank[node]
    }
    heads[head + LENGTH] = kept - start
    heads[head + DEAD] = 0
  }

  private allocate(length: number): Int32Array {
    return allocate(this.census.world.memory, Int32Array, length)
  }
}
