import fc from 'fast-check'
import * as p from 'phytomer'
import { expect, test } from 'vitest'
import { buildTree, SMALL_PLANT } from './build-tree.ts'

const OPTIONS = { meshes: { Internode: p.cylinderMesh({ sides: 3 }), Leaf: p.leafMesh({ rows: 2 }) } }

const EDITS = [
  ...['child', 'sibling', 'generation', 'parent'].map(
    (as) => (world, node, _, label, attributes) => p.insertNode(world, node, { ...label, attributes }, { as }),
  ),
  (world, node) => p.removeNode(world, node),
  (world, node) => p.prune(world, node),
  (world, node, other) => p.moveNode(world, node, other),
  (world, node, other) => p.clone(world, node, { parent: other }),
  (world, node, _, label) => p.relabelNode(world, node, label),
]

/** The same nodes, added one by one to a new world. */
function rebuild(world, root) {
  const rows = p.tableRows(p.nodeTable(world, root))
  return buildTree(
    rows.map(({ node_id, parent_id, link, symbol, index, scale, ...cells }) => [
      node_id,
      parent_id,
      link,
      symbol,
      index,
      scale,
      cells,
    ]),
  )
}

const verticesOf = (world, root) =>
  p
    .descendants(world, root)
    .map((node) => Array.from(p.organMesh(world, node)?.positions ?? [], (value) => Math.round(1e7 * value) + 0))

test('after any edits, a reconstructed scene has the geometry of one built afresh', () => {
  const edit = fc.tuple(
    fc.nat(EDITS.length - 1),
    fc.nat(99),
    fc.nat(99),
    fc.record({
      symbol: fc.constantFrom('Plant', 'Internode', 'Leaf'),
      link: fc.constantFrom('/', '<', '+'),
      scale: fc.nat(3),
    }),
    fc.record({ Length: fc.integer({ min: 1, max: 5 }), Width: fc.constant(0.5), YInsertionAngle: fc.nat(80) }),
    fc.boolean(),
  )
  const check = (edits) => {
    const { world, root } = buildTree(SMALL_PLANT)
    p.reconstruct(world, root, OPTIONS)
    for (const [kind, first, second, label, attributes, endsTick] of edits) {
      const nodes = p.descendants(world, root)
      const [node, other] = [first, second].map((draw) => nodes[draw % nodes.length])
      if (nodes.length < 2 || p.ancestors(world, other, { self: true }).includes(node)) continue
      EDITS[kind](world, node, other, label, attributes)
      if (endsTick) p.tick(world)
    }
    const fresh = rebuild(world, root)
    p.reconstruct(fresh.world, fresh.root, OPTIONS)
    expect(verticesOf(world, root)).toEqual(verticesOf(fresh.world, fresh.root))
  }
  fc.assert(fc.property(fc.array(edit, { maxLength: 25, size: 'max' }), check), { numRuns: 200 })
})

test('a clone of a reconstructed plant goes on following its own attributes', () => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  p.reconstruct(world, root, OPTIONS)
  const into = p.createWorld()
  const internode = p.findNode(into, p.clone(world, root, { into }), 3)
  p.setAttribute(into, internode, 'Length', 2)
  const lengths = [p.poseOf(into, internode), p.poseOf(world, at(3))].map(({ tip }) => Math.hypot(...tip))
  expect(lengths).toEqual([expect.closeTo(2), expect.closeTo(0.1)])
})
