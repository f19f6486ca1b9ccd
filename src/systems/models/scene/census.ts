import { allocate, doubledToHold, lengthen } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { arrangeRows, readCell, type Table } from '../../../components/status.ts'
import { nextInPreorder } from '../../../components/topology.ts'
import { tableOf, type World } from '../../../components/world.ts'
import type { EntryPlan } from '../plan/blueprint.ts'

export const NO_ENTRY = 0

/** Where each node stands in a run. Arrays are indexed by entity. */
export interface Census {
  readonly world: World
  readonly entries: readonly EntryPlan[]
  readonly entriesOfSymbol: ReadonlyMap<string, readonly EntryPlan[]>
  readonly plantSymbol: string
  entryOf: Uint16Array
  /** The nearest plant among a node and its ancestors, or `NONE`. */
  plantOf: Int32Array
  /** The node order: pre-order for the nodes present at the start, then the order of birth. */
  rank: Int32Array
  nextRank: number
  /** Of each random stream, by the node that owns it; they reach no further than the last such node. */
  seeds: Int32Array
  draws: Float64Array
  /** Living nodes, by the number of their entry. */
  readonly counts: Int32Array
  /** Rises whenever a list may have new members. */
  version: number
}

/** Visits every node of a world, tree by tree, parents first. */
export function forEachNode(world: World, visit: (node: NodeEntity) => void): void {
  for (const { root } of world.trees) {
    for (let node = root; node !== NONE; node = nextInPreorder(world.topology, node, root)) visit(node)
  }
}

export function takeCensus(world: World, entries: readonly EntryPlan[], plantSymbol: string): Census {
  const { memory, capacity } = world
  const census: Census = {
    world,
    entries,
    entriesOfSymbol: new Map(entries.map(({ symbol }) => [symbol, entries.filter((entry) => entry.symbol === symbol)])),
    plantSymbol,
    entryOf: allocate(memory, Uint16Array, capacity),
    plantOf: allocate(memory, Int32Array, capacity),
    rank: allocate(memory, Int32Array, capacity),
    nextRank: 0,
    seeds: allocate(memory, Int32Array, 1),
    draws: allocate(memory, Float64Array, 1),
    counts: allocate(memory, Int32Array, entries.length + 1),
    version: 0,
  }
  forEachNode(world, (node) => enrol(census, node))
  return census
}

/** Gives a new node the last place in the node order, and its entry. */
export function enrol(census: Census, node: NodeEntity): void {
  if (node >= census.rank.length) {
    const { memory, capacity } = census.world
    census.entryOf = lengthen(memory, census.entryOf, capacity)
    census.plantOf = lengthen(memory, census.plantOf, capacity)
    census.rank = lengthen(memory, census.rank, capacity)
  }
  census.rank[node] = census.nextRank++
  classify(census, node)
}

/** Finds a node's plant and entry. Its parent's must be up to date. */
export function classify(census: Census, node: NodeEntity): void {
  const { world } = census
  const { symbol } = tableOf(world, node)
  census.plantOf[node] = symbol === census.plantSymbol ? node : census.plantOf[world.topology.parent[node]]
  if (census.plantOf[node] === NONE || census.plantOf[node] === node) reserveStream(census, node)
  dismiss(census, node)
  const number = chooseEntry(census, census.entriesOfSymbol.get(symbol), census.plantOf[node])
  census.entryOf[node] = number
  if (number !== NO_ENTRY) census.counts[number]++
}

export function reserveStream(census: Census, owner: NodeEntity): void {
  if (owner < census.seeds.length) return
  const length = doubledToHold(census.seeds.length, owner + 1)
  census.seeds = lengthen(census.world.memory, census.seeds, length)
  census.draws = lengthen(census.world.memory, census.draws, length)
}

export function dismiss(census: Census, node: NodeEntity): void {
  if (census.entryOf[node] > NO_ENTRY) census.counts[census.entryOf[node]]--
  census.entryOf[node] = NO_ENTRY
  census.version++
}

function chooseEntry({ world }: Census, candidates: readonly EntryPlan[] | undefined, plant: NodeEntity): number {
  let general = NO_ENTRY
  if (!candidates) return general
  for (const { species, number } of candidates) {
    if (species === undefined) general = number
    else if (plant !== NONE && speciesOf(world, plant) === species) return number
  }
  return general
}

export function speciesOf(world: World, plant: NodeEntity): unknown {
  const column = tableOf(world, plant).columns.get('species')
  return column && readCell(column, world.nodes.row[plant])
}

/** The table of a symbol that has an entry. A run makes these before all else. */
export function tableNamed({ world }: Census, symbol: string): Table {
  return world.status.tableOfSymbol.get(symbol) as Table
}

/** Puts the rows of every simulated symbol in node order, which births then keep. */
export function sortRows(census: Census): void {
  const { world, rank } = census
  for (const symbol of census.entriesOfSymbol.keys()) {
    const table = tableNamed(census, symbol)
    if (isSorted(table, rank)) continue
    const rows = Int32Array.from({ length: table.length }, (_, row) => row).filter((row) => table.nodes[row] !== NONE)
    rows.sort((a, b) => rank[table.nodes[a]] - rank[table.nodes[b]])
    arrangeRows(world.memory, table, world.nodes, rows)
  }
}

function isSorted({ nodes, length }: Table, rank: Int32Array): boolean {
  let last = -1
  for (let row = 0; row < length; row++) {
    if (nodes[row] === NONE) continue
    if (rank[nodes[row]] < last) return false
    last = rank[nodes[row]]
  }
  return true
}

/** How messages name a node. */
export function describeNode(world: World, node: NodeEntity): string {
  return `node ${world.nodes.id[node]} (${tableOf(world, node).symbol})`
}
