import { LINKS, type Link, NONE, type NodeEntity } from '../components/nodes.ts'
import { ABSENT } from '../components/status.ts'
import { tableOf, treeOf, type World } from '../components/world.ts'
import { PhytomerError, type Warning } from '../error.ts'
import { listOf } from '../options.ts'

/** Chooses the nodes that satisfy every part given. Within a list of symbols, scales or links, one hit is enough. */
export interface NodeFilter {
  symbol?: string | readonly string[]
  scale?: number | readonly number[]
  link?: Link | readonly Link[]
  /** Attributes that must all have a value. */
  has?: string | readonly string[]
  where?: (node: NodeEntity) => boolean
  /** Hears of what is odd but harmless, such as a symbol or a scale that the tree has never had. */
  onWarning?: (warning: Warning) => void
}

export const FILTER_OPTIONS = ['symbol', 'scale', 'link', 'has', 'where', 'onWarning']

export type NodeTest = (node: NodeEntity) => boolean

const always: NodeTest = () => true

/** Turns a filter into one test. It stays right while nodes are added and the stores grow. */
export function compileFilter(world: World, start: NodeEntity, filter: NodeFilter): NodeTest {
  const { symbol, scale, link, has, where, onWarning } = filter
  const { nodes } = world
  const tests: NodeTest[] = []
  if (symbol !== undefined) {
    const symbols = checkedList('symbol', symbol, 'a name', isText)
    tests.push((node) => symbols.includes(tableOf(world, node).symbol))
  }
  if (scale !== undefined) {
    const scales = checkedList('scale', scale, 'a whole number', Number.isInteger)
    tests.push((node) => scales.includes(nodes.scale[node]))
  }
  if (link !== undefined) {
    const links = checkedList('link', link, '"/", "<" or "+"', (item) => LINKS.includes(item))
    tests.push((node) => links.includes(LINKS[nodes.link[node]]))
  }
  for (const name of has === undefined ? [] : checkedList('has', has, 'the name of an attribute', isText)) {
    tests.push((node) => (tableOf(world, node).columns.get(name)?.kinds[nodes.row[node]] ?? ABSENT) !== ABSENT)
  }
  if (where !== undefined)
    tests.push(...checkedList('where', where, 'a function', (item) => typeof item === 'function'))
  if (onWarning) warnOfUnknowns(world, start, filter, onWarning)
  return tests.length === 0 ? always : tests.reduce((first, second) => (node) => first(node) && second(node))
}

function isText(item: unknown): boolean {
  return typeof item === 'string'
}

function checkedList<Item>(
  part: string,
  given: Item | readonly Item[],
  expected: string,
  isValid: (item: Item) => boolean,
): readonly Item[] {
  const items = listOf(given)
  for (const item of items) {
    if (isValid(item)) continue
    throw new PhytomerError('bad-option', `A filter's ${part} cannot be ${JSON.stringify(item)}. Give ${expected}.`)
  }
  return items
}

function warnOfUnknowns(world: World, start: NodeEntity, filter: NodeFilter, warn: (warning: Warning) => void): void {
  const tree = treeOf(world, start)
  const { nodes, plants, status } = world
  const classes = tree.header?.classes ?? []
  const inTree: NodeTest = (node) => node !== NONE && plants.tree[nodes.plant[node]] === tree
  for (const symbol of listOf(filter.symbol ?? [])) {
    if (classes.some((row) => row.symbol === symbol) || status.tableOfSymbol.get(symbol)?.nodes.some(inTree)) continue
    warn({ code: 'unknown-symbol', message: `The filter asks for the symbol "${symbol}", which the tree lacks.` })
  }
  for (const scale of listOf(filter.scale ?? [])) {
    if (classes.some((row) => row.scale === scale)) continue
    if (status.tables.some((table) => table.nodes.some((node) => nodes.scale[node] === scale && inTree(node)))) continue
    warn({ code: 'unknown-scale', message: `The filter asks for the scale ${scale}, which the tree lacks.` })
  }
}
