import { LOOK, markNode } from '../components/changes.ts'
import { LINKS, NO_INDEX, type NodeEntity } from '../components/nodes.ts'
import { appendRow, buryRow, ensureTable } from '../components/status.ts'
import { tableOf, type World } from '../components/world.ts'
import { checkOptions } from '../options.ts'
import { checkTemplate, type NodeTemplate } from './add-node.ts'
import { childrenOf, symbolOf } from './fields.ts'
import { settle } from './relink.ts'
import { copyRow } from './values.ts'

/** The parts of a node's label to change. An `index` given as `undefined` is removed. */
export type NodeLabel = Partial<Pick<NodeTemplate, 'symbol' | 'link' | 'scale' | 'index'>>

/** Changes a node's symbol, link, scale or index. It keeps its id, its attributes and its place. */
export function relabelNode(world: World, node: NodeEntity, label: NodeLabel): void {
  const oldSymbol = symbolOf(world, node)
  checkOptions('relabelNode', label, ['symbol', 'link', 'scale', 'index'])
  const { nodes } = world
  const { symbol = oldSymbol, link, scale, index = NO_INDEX } = label
  checkTemplate({ ...label, symbol }, nodes.id[node])
  const notes = world.notes.get(node)
  if (notes && (symbol !== oldSymbol || 'index' in label)) notes.label = undefined
  if (symbol !== oldSymbol) changeTable(world, node, symbol)
  if ('index' in label) nodes.index[node] = index
  if (link !== undefined) nodes.link[node] = LINKS.indexOf(link)
  if (scale !== undefined) nodes.scale[node] = scale
  settle(world, node)
  if (scale !== undefined) for (const child of childrenOf(world, node)) settle(world, child)
}

function changeTable(world: World, node: NodeEntity, symbol: string): void {
  const { nodes, memory } = world
  const from = tableOf(world, node)
  const row = nodes.row[node]
  const to = ensureTable(memory, world.status, symbol)
  nodes.symbol[node] = to.number
  nodes.row[node] = appendRow(memory, to, node)
  copyRow(from.columns.values(), row, world, node)
  buryRow(from, row)
  markNode(world, node, LOOK)
  memory.layout++
}
