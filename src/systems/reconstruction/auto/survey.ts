import { COMPONENT, NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { Table } from '../../../components/status.ts'
import { nextInPreorder } from '../../../components/topology.ts'
import { tableOf, type World } from '../../../components/world.ts'
import type { ColumnChoice } from '../options.ts'
import { readNumber, sourceOf } from '../sources.ts'

/** The nodes of one symbol in a file. */
export interface Kind {
  readonly table: Table
  readonly nodes: NodeEntity[]
  /** Those that have no components. */
  readonly terminals: NodeEntity[]
  /** How many have no children. */
  tips: number
  /** The symbol of a complex that they are components of. */
  complex: string | undefined
}

export interface Survey {
  readonly world: World
  readonly kinds: readonly Kind[]
}

export function surveyTree(world: World, root: NodeEntity): Survey {
  const { firstChild, nextSibling, parent } = world.topology
  const { link } = world.nodes
  const kinds = new Map<Table, Kind>()
  for (let node = root; node !== NONE; node = nextInPreorder(world.topology, node, root)) {
    const table = tableOf(world, node)
    const kind = kinds.get(table) ?? { table, nodes: [], terminals: [], tips: 0, complex: undefined }
    kinds.set(table, kind)
    kind.nodes.push(node)
    let child = firstChild[node]
    if (child === NONE) kind.tips++
    while (child !== NONE && link[child] !== COMPONENT) child = nextSibling[child]
    if (child === NONE) kind.terminals.push(node)
    if (node !== root && link[node] === COMPONENT) kind.complex ??= tableOf(world, parent[node]).symbol
  }
  return { world, kinds: [...kinds.values()] }
}

/** A node's first usable number under these names, or NaN. */
export function numberOf(world: World, node: NodeEntity, names: readonly ColumnChoice[]): number {
  return readNumber(sourceOf(tableOf(world, node), names), world.nodes.row[node])
}

/** The usable numbers that the nodes have under any of these names, in ascending order. */
export function valuesOf({ world, kinds }: Survey, names: readonly ColumnChoice[]): Float64Array {
  const values = kinds.flatMap(({ table, nodes }) => {
    const source = sourceOf(table, names)
    return source.length === 0 ? [] : nodes.map((node) => readNumber(source, world.nodes.row[node]))
  })
  return Float64Array.from(values.filter((value) => !Number.isNaN(value))).sort()
}

/** The first attribute that holds numbers and whose name fits. */
export function findColumn(survey: Survey, fits: (name: string) => boolean): string | undefined {
  const names = survey.kinds.flatMap(({ table }) => [...table.columns.keys()])
  return names.find((name) => fits(name) && valuesOf(survey, [name]).length > 0)
}

/** The value that this share of the positive ones among some sorted values lie below. */
export function quantile(sorted: Float64Array, share: number): number | undefined {
  const positive = sorted.filter((value) => value > 0)
  return positive[Math.round(share * (positive.length - 1))]
}

/** The power of ten, 1 or less, that brings a size under a limit. */
export function shrinkToFit(size: number, limit: number): number {
  return size > limit && limit > 0 ? 1 / 10 ** Math.ceil(Math.log10(size / limit)) : 1
}

export function countOver({ kinds }: Survey, count: (kind: Kind) => number): number {
  return kinds.reduce((total, kind) => total + count(kind), 0)
}
