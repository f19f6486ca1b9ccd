import { allocate, doubledToHold, lengthen } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { arrangeRows, type Column, readCell, type Table } from '../../../components/status.ts'
import { nextInPreorder } from '../../../components/topology.ts'
import { tableOf, type World } from '../../../components/world.ts'
import type { EntryPlan } from '../plan/blueprint.ts'

export const NO_ENTRY = 0

/** What a symbol is to a run. It spares each birth some look-ups by name. */
interface Role {
  readonly table: Table
  readonly isPlant: boolean
  /** The entry for nodes whose species has none, and the others. */
  readonly general: number
  readonly bySpecies: readonly EntryPlan[]
  /** The table's `species`, as of a `layout` of the memory. */
  species: Column | undefined
  layout: number
}

/** Where each node stands in a run. Arrays are indexed by entity. */
export interface Census {
  readonly world: World
  readonly entries: readonly EntryPlan[]
  readonly entriesOfSymbol: ReadonlyMap<string, readonly EntryPlan[]>
  readonly plantSymbol: string
  /** By the number of a table. */
  readonly roles: (Role | undefined)[]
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
  /** By the number of an entry: rises whenever it loses a member. */
  readonly departures: Int32Array
  /** Rises whenever living nodes may have changed their entry or their plant. */
  upheavals: number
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
    roles: [],
    entryOf: allocate(memory, Uint16Array, capacity),
    plantOf: allocate(memory, Int32Array, capacity),
    rank: allocate(memory, Int32Array, capacity),
    nextRank: 0,
    seeds: allocate(memory, Int32Array, 1),
    draws: allocate(memory, Float64Array, 1),
    counts: allocate(memory, Int32Array, entries.length + 1),
    departures: allocate(memory, Int32Array, entries.length + 1),
    upheavals: 0,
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

/** Finds the plant and the entry of a node that is new or dismissed. Its parent's must be up to date. */
export function classify(census: Census, node: NodeEntity): void {
  const { plantOf, entryOf, world } = census
  const role = roleOf(census, node)
  const plant = role.isPlant ? node : plantOf[world.topology.parent[node]]
  plantOf[node] = plant
  if (plant === NONE || plant === node) reserveStream(census, node)
  const number = chooseEntry(census, role, plant)
  entryOf[node] = number
  if (number !== NO_ENTRY) census.counts[number]++
  census.version++
}

function roleOf(census: Census, node: NodeEntity): Role {
  const table = tableOf(census.world, node)
  const role = census.roles[table.number]
  return role !== undefined && role.table === table ? role : castRole(census, table)
}

function castRole({ roles, entriesOfSymbol, plantSymbol }: Census, table: Table): Role {
  const entries = entriesOfSymbol.get(table.symbol) ?? []
  const general = entries.findLast(({ species }) => species === undefined)?.number ?? NO_ENTRY
  const bySpecies = entries.filter(({ species }) => species !== undefined)
  const role = { table, isPlant: table.symbol === plantSymbol, general, bySpecies, species: undefined, layout: -1 }
  roles[table.number] = role
  return role
}

export function reserveStream(census: Census, owner: NodeEntity): void {
  if (owner < census.seeds.length) return
  const length = doubledToHold(census.seeds.length, owner + 1)
  census.seeds = lengthen(census.world.memory, census.seeds, length)
  census.draws = lengthen(census.world.memory, census.draws, length)
}

export function dismiss(census: Census, node: NodeEntity): void {
  const entry = census.entryOf[node]
  if (entry > NO_ENTRY) {
    census.counts[entry]--
    census.departures[entry]++
  }
  census.entryOf[node] = NO_ENTRY
  census.version++
}

function chooseEntry(census: Census, { general, bySpecies }: Role, plant: NodeEntity): number {
  if (bySpecies.length === 0 || plant === NONE) return general
  const species = speciesOf(census, plant)
  for (let at = 0; at < bySpecies.length; at++) if (bySpecies[at].species === species) return bySpecies[at].number
  return general
}

export function speciesOf(census: Census, plant: NodeEntity): unknown {
  const role = roleOf(census, plant)
  const { memory, nodes } = census.world
  if (role.layout !== memory.layout) {
    role.species = role.table.columns.get('species')
    role.layout = memory.layout
  }
  return role.species && readCell(role.species, nodes.row[plant])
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
