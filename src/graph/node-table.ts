import { LINKS, type Link, NO_INDEX, NONE, type NodeEntity } from '../components/nodes.ts'
import { ABSENT, type AttributeValue, type Column, NUMBER, readCell, type Table } from '../components/status.ts'
import { tableOf, type World } from '../components/world.ts'
import { checkOptions, listOf } from '../options.ts'
import { getAttributes } from './attributes.ts'
import type { ColumnTable, TableColumn } from './column-table.ts'
import { FILTER_OPTIONS, type NodeFilter } from './filter.ts'
import { descendants, listSubtree } from './traverse.ts'

/** The rows and the columns of a `nodeTable`. */
export interface NodeTableOptions extends NodeFilter {
  /** The attributes to give, in this order. Default: all that the chosen nodes have. */
  attributes?: readonly string[]
}

/** A tree as a directed graph, in pre-order. It has the node-link form that D3 and NetworkX read. */
export interface NodeGraph {
  directed: true
  multigraph: false
  nodes: { id: number; symbol: string; attributes: Record<string, AttributeValue> }[]
  edges: { source: number; target: number; link: Link; weight: 1 }[]
}

type Field = (world: World, nodes: readonly NodeEntity[]) => Omit<TableColumn, 'name'>

const FIELDS = {
  id: (world, nodes) => ({ values: gather(world.nodes.id, nodes) }),
  symbol: (world, nodes) => ({ values: nodes.map((node) => tableOf(world, node).symbol) }),
  scale: (world, nodes) => ({ values: gather(world.nodes.scale, nodes) }),
  link: (world, nodes) => ({ values: nodes.map((node) => LINKS[world.nodes.link[node]]) }),
  index: (world, nodes) => {
    const values = gather(world.nodes.index, nodes)
    return { values, present: maskOut(values, NO_INDEX) }
  },
  parent: (world, nodes) => {
    const parents = gather(world.topology.parent, nodes)
    return { values: gather(world.nodes.id, parents), present: maskOut(parents, NONE) }
  },
} satisfies Record<string, Field>

/** @internal Columns by name, each with the field of the nodes that fills it. */
export type FieldNames = Readonly<Record<string, keyof typeof FIELDS>>

const ALL_FIELDS: FieldNames = {
  node_id: 'id',
  symbol: 'symbol',
  scale: 'scale',
  index: 'index',
  link: 'link',
  parent_id: 'parent',
}

/**
 * A subtree as a table, a row a node in pre-order: `node_id`, `symbol`, `scale`, `index`, `link`, `parent_id`, then the
 * attributes. When `symbol` is a single name, the table has `node_id` and the attributes only.
 */
export function nodeTable(world: World, start: NodeEntity, options: NodeTableOptions = {}): ColumnTable {
  checkOptions('nodeTable', options, [...FILTER_OPTIONS, 'attributes'])
  const { attributes, ...filter } = options
  const nodes = descendants(world, start, { ...filter, self: true })
  const fields = fieldColumns(world, nodes, typeof filter.symbol === 'string' ? { node_id: 'id' } : ALL_FIELDS)
  const columns = attributeColumns(world, nodes, attributes && listOf(attributes))
  return { rowCount: nodes.length, columns: [...fields, ...renameClashes(columns, fields)] }
}

/** A subtree as a directed graph whose vertices are labelled by id, with an edge from each parent to each child. */
export function nodeGraph(world: World, start: NodeEntity): NodeGraph {
  const listed = listSubtree(world, start)
  const { id, link } = world.nodes
  const nodes = listed.map((node) => ({
    id: id[node],
    symbol: tableOf(world, node).symbol,
    attributes: getAttributes(world, node),
  }))
  const edges = listed.slice(1).map((node) => ({
    source: id[world.topology.parent[node]],
    target: id[node],
    link: LINKS[link[node]],
    weight: 1 as const,
  }))
  return { directed: true, multigraph: false, nodes, edges }
}

/** @internal */
export function fieldColumns(world: World, nodes: readonly NodeEntity[], names: FieldNames): TableColumn[] {
  return Object.entries(names).map(([name, field]) => ({ name, ...FIELDS[field](world, nodes) }))
}

/** @internal The named attributes of some nodes, or all that they have. A column of numbers alone is a typed array. */
export function attributeColumns(world: World, nodes: readonly NodeEntity[], names?: readonly string[]): TableColumn[] {
  const places = new Map<Table, number[]>()
  for (let at = 0; at < nodes.length; at++) {
    const table = tableOf(world, nodes[at])
    if (!places.has(table)) places.set(table, [])
    places.get(table)?.push(at)
  }
  const rows = gather(world.nodes.row, nodes)
  const sources = new Map<string, Source[]>(names?.map((name) => [name, []]))
  for (const [table, at] of places) {
    for (const column of table.columns.values()) {
      if (at.every((place) => column.kinds[rows[place]] === ABSENT)) continue
      if (!names && !sources.has(column.name)) sources.set(column.name, [])
      sources.get(column.name)?.push([column, at])
    }
  }
  return Array.from(sources, ([name, parts]) => ({ name, ...gatherCells(parts, rows) }))
}

/** @internal Adds `_attribute` to the name of each attribute column that a fixed column already bears. */
export function renameClashes(attributes: readonly TableColumn[], fixed: readonly TableColumn[]): TableColumn[] {
  const taken = new Set([...fixed, ...attributes].map(({ name }) => name))
  return attributes.map((column) => {
    let { name } = column
    if (!fixed.some((other) => other.name === name)) return column
    while (taken.has(name)) name += '_attribute'
    return { ...column, name }
  })
}

/** A symbol's column, and the places in the output that its nodes have. */
type Source = [column: Column, places: number[]]

function gatherCells(sources: readonly Source[], rows: Int32Array): Omit<TableColumn, 'name'> {
  const values = new Float64Array(rows.length).fill(Number.NaN)
  const present = new Uint8Array(rows.length)
  for (const [column, places] of sources) {
    for (const place of places) {
      values[place] = column.values[rows[place]]
      present[place] = column.kinds[rows[place]]
    }
  }
  if (present.every((kind) => kind <= NUMBER)) return { values, present }
  const cells = new Array<AttributeValue | undefined>(rows.length).fill(undefined)
  for (const [column, places] of sources) for (const place of places) cells[place] = readCell(column, rows[place])
  return { values: cells }
}

function gather(column: ArrayLike<number>, nodes: ArrayLike<NodeEntity>): Int32Array {
  const values = new Int32Array(nodes.length)
  for (let at = 0; at < nodes.length; at++) values[at] = column[nodes[at]]
  return values
}

function maskOut(values: Int32Array, missing: number): Uint8Array {
  return new Uint8Array(values.map((value) => Number(value !== missing)))
}
