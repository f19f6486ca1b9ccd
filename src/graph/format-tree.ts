import type { ClassRow } from '../components/header.ts'
import { LINKS, NONE, type NodeEntity } from '../components/nodes.ts'
import { checkNode, tableOf, treeOf, type World } from '../components/world.ts'
import { checkOptions } from '../options.ts'

/** How much `formatTree` shows. */
export interface FormatTreeOptions {
  /** The most nodes to show; a line with `…` follows if there are more. Default: all. */
  maxLines?: number
  /** Deeper lines give their depth, as in `[312] └─`, so that a long axis prints in linear size. Default: 200. */
  maxIndent?: number
  /** Whether a root that came from a file is preceded by the symbols and scales declared there. Default: true. */
  header?: boolean
}

/** A subtree as text, one line a node: its link, its id and its symbol. */
export function formatTree(world: World, start: NodeEntity, options: FormatTreeOptions = {}): string {
  return Array.from(treeLines(world, start, options)).join('\n')
}

/** @internal The lines of `formatTree`, one at a time. */
export function* treeLines(world: World, start: NodeEntity, options: FormatTreeOptions = {}): Generator<string> {
  checkNode(world, start)
  checkOptions('formatTree', options, ['maxLines', 'maxIndent', 'header'])
  const { maxLines = Infinity, maxIndent = 200, header = true } = options
  const tree = treeOf(world, start)
  if (header && tree.root === start && tree.header?.classes.length) yield* headerLines(tree.header.classes)
  const { parent, firstChild, nextSibling } = world.topology
  const margins = ['', '']
  for (let node = start, depth = 0, shown = 0; shown < maxLines; shown++) {
    const isLast = nextSibling[node] === NONE
    const margin = depth <= maxIndent ? margins[depth] : `[${depth}] `
    const branch = depth === 0 ? '' : `${margin}${isLast ? '└─ ' : '├─ '}`
    yield `${branch}${LINKS[world.nodes.link[node]]} ${world.nodes.id[node]}: ${tableOf(world, node).symbol}`
    if (firstChild[node] !== NONE) {
      if (depth > 0 && depth < maxIndent) margins[depth + 1] = margin + (isLast ? '   ' : '│  ')
      node = firstChild[node]
      depth++
      continue
    }
    for (; node !== start && nextSibling[node] === NONE; depth--) node = parent[node]
    if (node === start) return
    node = nextSibling[node]
  }
  yield '…'
}

function headerLines(classes: readonly ClassRow[]): string[] {
  const widths = classes.map(({ symbol, scale }) => Math.max(symbol.length, String(scale).length))
  const cells = (field: 'symbol' | 'scale'): string =>
    classes.map((row, at) => String(row[field]).padEnd(widths[at])).join('  ')
  return [`Symbols: ${cells('symbol')}`, `Scales:  ${cells('scale')}`]
}
