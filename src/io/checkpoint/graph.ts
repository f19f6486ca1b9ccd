import { allocate } from '../../components/memory.ts'
import { LINKS, type Link, NONE, type NodeEntity, REMOVED } from '../../components/nodes.ts'
import { arrangeRows, compactTable, ensureColumn, ensureTable, type Table } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { createNode } from '../../graph/create-node.ts'
import { indexOfIds } from '../../graph/ids.ts'
import { removeSubtree } from '../../graph/remove-node.ts'
import { displayCopies, linkCopy } from '../../systems/copies/copies.ts'
import { putCells, takeCells } from './cells.ts'
import { NOTHING, type SavedGraph, type SavedSymbol } from './format.ts'
import { gather, livingNodes, type Numbering } from './numbering.ts'

export function takeGraph(world: World, { entities, numberOf }: Numbering): SavedGraph {
  const { nodes, plants } = world
  const roots = entities.filter((node) => plants.root[nodes.plant[node]] === node)
  const slots = gather(Int32Array, nodes.plant, roots)
  const copies = Array.from(
    displayCopies(world).originalOf,
    ([copy, plant]) => [numberOf[copy], numberOf[plant]] as const,
  )
  return {
    nodes: {
      id: gather(Int32Array, nodes.id, entities),
      parent: gather(Int32Array, numberOf, gather(Int32Array, world.topology.parent, entities)),
      link: gather(Uint8Array, nodes.link, entities).map((link) => LINKS[link].charCodeAt(0)),
      index: gather(Int32Array, nodes.index, entities),
      scale: gather(Uint16Array, nodes.scale, entities),
    },
    trees: Array.from(world.trees, ({ idCeiling, header }) => ({ largestId: idCeiling, header })),
    symbols: world.status.tables.map((table) => takeSymbol(world, table, numberOf)),
    notes: new Map(
      Array.from(world.notes, ([node, notes]) => [numberOf[node], notes] as const).sort(([a], [b]) => a - b),
    ),
    plants: {
      root: gather(Int32Array, numberOf, roots),
      isPlaced: gather(Uint8Array, plants.isPlaced, slots),
      placement: gather(Float64Array, plants.placement, slots, 12),
    },
    ...(copies.length > 0 && { copies: new Map(copies) }),
  }
}

function takeSymbol(world: World, table: Table, numberOf: Int32Array): SavedSymbol {
  const nodes = livingNodes(table)
  const rows = gather(Int32Array, world.nodes.row, nodes)
  const attributes = new Map(
    Array.from(table.columns, ([name, column]) => [
      name,
      { ...takeCells(column, rows), isReal: column.real, isModelled: column.isModelled },
    ]),
  )
  return { name: table.symbol, nodes: gather(Int32Array, numberOf, nodes), attributes }
}

/**
 * Replaces every node of a world, and gives the entity of each number. A node that the world has already keeps its
 * entity, so that whatever the set-up remembered still holds. The new nodes are yet to be announced.
 */
export function putGraph(world: World, graph: SavedGraph): Int32Array {
  const entities = findNamesakes(world, graph)
  for (const { root } of [...world.trees]) removeSubtree(world, root)
  const tables = emptyTables(world, graph.symbols)
  createNodes(world, graph, tables, entities)
  const isGone = (node: NodeEntity): boolean => world.nodes.state[node] === REMOVED
  world.heldBack = [world.heldBack[0].filter(isGone), world.heldBack[1].filter(isGone)]
  for (const [at, symbol] of graph.symbols.entries()) putSymbol(world, tables[at], symbol, entities)
  for (const [at, tree] of [...world.trees].entries()) {
    tree.idCeiling = graph.trees[at].largestId
    tree.ceilingIsStale = true
    tree.header = graph.trees[at].header
  }
  for (const [number, notes] of graph.notes) world.notes.set(entities[number], notes)
  const { root, isPlaced, placement } = graph.plants
  for (const [at, number] of root.entries()) {
    const slot = world.nodes.plant[entities[number]]
    world.plants.isPlaced[slot] = isPlaced[at]
    world.plants.placement.set(placement.subarray(12 * at, 12 * at + 12), 12 * slot)
  }
  for (const [copy, original] of graph.copies ?? []) linkCopy(world, entities[copy], entities[original])
  return entities
}

function findNamesakes(world: World, { nodes: { id, parent } }: SavedGraph): Int32Array {
  const trees = world.trees.values()
  let nodeOfId: Map<number, NodeEntity> | undefined
  return id.map((each, number) => {
    if (parent[number] === NOTHING) {
      const { value: tree } = trees.next()
      nodeOfId = tree && indexOfIds(world, tree)
    }
    return nodeOfId?.get(each) ?? NONE
  })
}

/** The tables of the symbols, with no rows or columns. They come first in the world too, as sums follow their order. */
function emptyTables({ memory, status, nodes }: World, symbols: readonly SavedSymbol[]): Table[] {
  const tables = symbols.map(({ name }) => ensureTable(memory, status, name))
  for (const [number, table] of [...new Set([...tables, ...status.tables])].entries()) {
    table.columns.clear()
    table.latest.length = 0
    compactTable(memory, table, nodes)
    status.tables[number] = Object.assign(table, { number })
  }
  return tables
}

function createNodes(world: World, graph: SavedGraph, tables: readonly Table[], entities: Int32Array): void {
  const { id, parent, link, index, scale } = graph.nodes
  const tableOf = new Int32Array(id.length)
  for (const [at, { nodes }] of graph.symbols.entries()) for (const number of nodes) tableOf[number] = at
  const roots = new Set(graph.plants.root)
  for (let at = 0; at < id.length; at++) {
    const above = parent[at] === NOTHING ? NONE : entities[parent[at]]
    const joint = LINKS.indexOf(String.fromCharCode(link[at]) as Link)
    const table = tables[tableOf[at]]
    entities[at] = createNode(world, above, table, joint, scale[at], index[at], id[at], roots.has(at), entities[at])
  }
}

function putSymbol(world: World, table: Table, { nodes, attributes }: SavedSymbol, entities: Int32Array): void {
  const { memory, status } = world
  const members = gather(Int32Array, entities, nodes)
  arrangeRows(memory, table, world.nodes, gather(Int32Array, world.nodes.row, members))
  const rows = gather(Int32Array, world.nodes.row, members)
  for (const [name, cells] of attributes) {
    const column = ensureColumn(memory, status, table, name)
    if (cells.numbers instanceof Float32Array) {
      column.values = allocate(memory, Float32Array, table.nodes.length).fill(Number.NaN)
    }
    column.real = cells.isReal
    column.isModelled = cells.isModelled
    putCells(column, rows, cells)
  }
}
