import { addNode, createWorld, descendants, findNode, idOf, linkOf, parentOf } from 'phytomer'
import { tableOf, treeOf } from '../../src/components/world.ts'

/** Builds rows [id, parent, link, symbol, index, scale, attributes], or `{chain: n}`. */
export function buildTree(rows, world = createWorld()) {
  const listed = rows.chain
    ? Array.from({ length: rows.chain }, (_, at) => [at + 1, at || null, at ? '<' : '/', 'N', at, 1])
    : rows
  const made = new Map()
  for (const [id, parent, link, symbol, index, scale, cells = {}] of listed) {
    const entries = Object.entries(cells).map(([name, cell]) => [
      name,
      cell?.date ? new Date(cell.date) : (cell?.real ?? cell),
    ])
    const attributes = Object.fromEntries(entries)
    const node = addNode(world, made.get(parent), { id, link, symbol, index, scale, attributes })
    for (const [name, cell] of Object.entries(cells)) {
      if (cell?.real !== undefined) tableOf(world, node).columns.get(name).real = true
    }
    made.set(id, node)
  }
  const root = made.get(listed[0][0])
  return { world, root, at: (id) => findNode(world, treeOf(world, root).root, id), made }
}

/** Rows [id, parent, link] in pre-order. */
export const shapeOf = (world, root) =>
  descendants(world, root, { self: true }).map((node) => {
    const parent = parentOf(world, node)
    return [idOf(world, node), parent === undefined ? null : idOf(world, parent), linkOf(world, node)]
  })

export const SMALL_PLANT = [
  [1, null, '/', 'Scene', 0, 0],
  [2, 1, '/', 'Plant', 0, 1],
  [3, 2, '/', 'Internode', 0, 2, { Length: 0.1 }],
  [4, 3, '+', 'Leaf', 0, 2, { Length: 0.2, tags: ['a'] }],
  [5, 3, '<', 'Internode', 1, 2, { Length: 0.3 }],
  [6, 5, '+', 'Leaf', 1, 2],
]

/** The code of the error that a call throws. */
export function codeOf(call) {
  try {
    call()
  } catch (error) {
    return error.code ?? error
  }
  return 'no error'
}
