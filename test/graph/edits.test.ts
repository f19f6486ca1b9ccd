import * as p from 'phytomer'
import { expect, test } from 'vitest'
import { fixOrgan } from '../../src/systems/shapes/organs.ts'
import { organZoo } from '../io/meshes/scene.ts'
import { buildTree, codeOf, SMALL_PLANT, shapeOf } from './build-tree.ts'
import { checkWorld } from './check-world.ts'

const failAt = (world, id) => (node) => {
  if (p.idOf(world, node) === id) throw new Error('stop')
  return 1
}

test.each([
  [
    'a root left with two children',
    (world, at) => p.removeNodes(world, at(1), { symbol: ['Scene', 'Plant', 'Internode'] }),
  ],
  ['a sibling of the root', (world, at) => p.insertNodes(world, at(1), { symbol: 'A' }, { as: 'sibling' })],
  ['one id for many nodes', (world, at) => p.insertNodes(world, at(1), { symbol: 'A', id: 50 })],
  [
    'a template that throws',
    (world, at) => p.insertNodes(world, at(1), (node) => ({ symbol: 'A', index: failAt(world, 2)(node) })),
  ],
  ['a step that throws', (world, at) => p.transform(world, at(1), [{ compute: failAt(world, 5), output: 'Length' }])],
  ['a bad link for orphans', (world, at) => p.removeNode(world, at(3), { relink: 'x' })],
  ['a move into its own subtree', (world, at) => p.moveNode(world, at(3), at(6), { link: '+' })],
  ['a move before a stranger', (world, at) => p.moveNode(world, at(6), at(2), { before: at(4) })],
  ['a negative scale', (world, at) => p.relabelNode(world, at(3), { symbol: 'A', scale: -1 })],
  ['a misspelt field', (world, at) => p.addNode(world, at(3), { symbol: 'A', atributes: {} })],
  ['a misspelt filter', (world, at) => p.removeNodes(world, at(3), { symbols: 'Leaf' })],
])('an edit that fails on %s changes nothing', (_, edit) => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  const copy = p.clone(world, root)
  expect(() => edit(world, at)).toThrow(/stop|Give|Use|cannot|no option|already|not another/)
  expect(p.areEqual(world, root, world, copy)).toBe(true)
  checkWorld(world)
})

test('a node can be moved before a sibling, with a new link', () => {
  const { world, at } = buildTree(SMALL_PLANT)
  p.moveNode(world, at(6), at(3), { before: at(4), link: '/' })
  expect(shapeOf(world, at(3))).toEqual([
    [3, 2, '/'],
    [6, 3, '/'],
    [4, 3, '+'],
    [5, 3, '<'],
  ])
  checkWorld(world)
})

test('a clone and an inserted node own their lists', () => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  const copy = p.clone(world, root)
  p.getAttribute(world, p.findNode(world, copy, 4), 'tags').push('b')
  expect(p.getAttribute(world, at(4), 'tags')).toEqual(['a'])
  expect(p.areEqual(world, root, world, copy)).toBe(false)
  p.insertNodes(world, root, { symbol: 'Bud', attributes: { tags: [] } }, { symbol: 'Leaf' })
  const [first, second] = p.nodesOf(world, 'Bud').map((bud) => p.getAttribute(world, bud, 'tags'))
  expect(first).not.toBe(second)
})

test('a clone has the tapered, bent and coloured organs of its original, in any world', () => {
  const { world, root, vertices } = organZoo()
  for (const into of [world, p.createWorld()]) {
    const copy = p.clone(world, root, { into })
    for (const [id, positions] of vertices)
      expect(p.organMesh(into, p.findNode(into, copy, id)).positions).toEqual(positions)
    expect(into.geometry.color[p.findNode(into, copy, 14)]).toBe(0xff0000)
  }
})

test('the instance buffers follow clones, moves and removals', () => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  const mesh = p.leafMesh()
  for (const leaf of p.nodesOf(world, 'Leaf')) fixOrgan(world, leaf, mesh, [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0])
  const drawn = () => {
    p.tick(world)
    return p.instancesOf(world).batches[0].count
  }
  const copy = p.clone(world, at(2), { parent: root })
  p.moveNode(world, p.childrenOf(world, copy)[0], at(6))
  expect(drawn()).toBe(4)
  p.removeNode(world, at(6))
  expect(drawn()).toBe(3)
})

test('a placed plant keeps its place under a new parent, and gives it up when grafted', () => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  const placeOf = (node) => world.plants.placement[12 * world.nodes.plant[node] + 9]
  world.plants.placement[12 * world.nodes.plant[at(2)] + 9] = 7
  p.insertNode(world, at(2), { symbol: 'Row' }, { as: 'parent' })
  p.removeNode(world, at(2))
  expect(placeOf(at(6))).toBe(7)
  p.moveNode(world, at(3), p.addNode(world, root, { symbol: 'Plant', scale: 1 }), { link: '+' })
  expect(placeOf(at(6))).toBe(0)
})

test('a traversal visits the children that it adds, and refuses to lose its place', () => {
  const { world, root } = buildTree({ chain: 1 })
  p.traverse(world, root, (node) => p.idOf(world, node) < 200 && p.addNode(world, node, { symbol: 'N' }))
  expect(p.summarize(world, root).size).toBe(200)
  expect(codeOf(() => p.traverse(world, root, (node) => p.prune(world, node), { self: false }))).toBe(
    'edit-during-walk',
  )
})

test('a filter warns of a symbol or a scale that the tree lacks', () => {
  const { world, root } = buildTree(SMALL_PLANT)
  const codes = []
  p.descendants(world, root, { symbol: ['Leaf', 'Laef'], scale: [2, 9], onWarning: ({ code }) => codes.push(code) })
  expect(codes).toEqual(['unknown-symbol', 'unknown-scale'])
})

test('a look-up by id stays under its start', () => {
  const { world, at } = buildTree(SMALL_PLANT)
  expect([6, 4, 99].map((id) => p.findNode(world, at(5), id))).toEqual([at(6), undefined, undefined])
})

test('__proto__ is an ordinary attribute, and one named like a fixed column gets its own', () => {
  const { world, root } = buildTree([[1, null, '/', 'A', 0, 1, JSON.parse('{"__proto__": 2, "scale": 3}')]])
  const node = p.insertNode(world, root, { symbol: 'B', attributes: p.getAttributes(world, root) })
  const [row] = p.tableRows(p.nodeTable(world, p.clone(world, node)))
  expect(Object.entries(row).slice(-2)).toEqual([
    ['__proto__', 2],
    ['scale_attribute', 3],
  ])
})

test('tree text can be cut, and gives deep lines their depth', () => {
  const { world, root } = buildTree({ chain: 9 })
  const lines = ['/ 1: N', '└─ < 2: N', '   └─ < 3: N', '[3] └─ < 4: N', '…']
  expect(p.formatTree(world, root, { maxLines: 4, maxIndent: 2 })).toBe(lines.join('\n'))
})

test('an axis can be asked about at each step of its growth, and after it is cut', () => {
  const { world, root } = buildTree({ chain: 1 })
  let tip = root
  let sum = 0
  for (let step = 0; step < 20_000; step++) {
    tip = p.addNode(world, tip, { symbol: 'N', link: '<' })
    sum += p.multiscale.rank(world, tip)
  }
  expect(sum).toBe((20_000 * 20_001) / 2)
  p.removeNode(world, p.parentOf(world, tip))
  p.addNode(world, root, { symbol: 'N', link: '+' })
  expect(p.multiscale.rank(world, tip)).toBe(19_999)
})

test('an axis 200,000 nodes deep can be printed, queried, copied and edited', () => {
  const depth = 200_000
  const { world, root, at } = buildTree({ chain: depth })
  const tip = at(depth)
  expect(p.formatTree(world, root).length).toBeLessThan(30 * depth)
  expect(p.ancestors(world, tip)).toHaveLength(depth - 1)
  expect(p.multiscale.axis(world, tip).every((node, rank) => p.multiscale.rank(world, node) === rank)).toBe(true)
  p.pipeModel(world, root, { rootValue: 3 })
  expect(p.getNumber(world, tip, 'cross_section')).toBe(3)
  p.updateTopology(world)
  const copy = p.simplifySegments(world, p.clone(world, root))
  expect(shapeOf(world, copy).map(([id]) => id)).toEqual([1, 2, depth])
  p.insertNodes(world, root, { symbol: 'Leaf', link: '+' })
  p.removeNodes(world, root, { symbol: 'N', link: '<' })
  expect(p.childrenOf(world, root)).toHaveLength(depth)
})
