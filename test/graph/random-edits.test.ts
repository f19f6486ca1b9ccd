import fc from 'fast-check'
import * as p from 'phytomer'
import { expect, test } from 'vitest'
import { checkWorld } from './check-world.ts'

// The model is a forest of plain objects, edited by the definitions, with recursion and no cleverness.
const all = (node) => [node, ...node.children.flatMap(all)]
const top = (node) => (node.parent ? top(node.parent) : node)
const freshId = (node) => 1 + Math.max(...all(top(node)).map(({ id }) => id))
const view = ({ id, symbol, link, scale, value, children }) => [id, symbol, link, scale, value, children.map(view)]

function attach(node, parent) {
  node.parent?.children.splice(node.parent.children.indexOf(node), 1)
  node.parent = parent
  parent?.children.push(node)
  return node
}

function dissolve(node) {
  for (const child of [...node.children]) {
    if (child.link === '<') child.link = node.link
    attach(child, node.parent)
  }
  attach(node, undefined)
}

const realView = (world, node) => [
  p.idOf(world, node),
  p.symbolOf(world, node),
  p.linkOf(world, node),
  p.scaleOf(world, node),
  p.getAttribute(world, node, 'value'),
  p.childrenOf(world, node).map((child) => realView(world, child)),
]

const inserting = (as, rewire) => (world, target, _, label, value) => {
  if (as === 'sibling' && !target.parent) return []
  const entity = p.insertNode(world, target.entity, { ...label, attributes: { value } }, { as })
  const node = { ...label, value, entity, id: freshId(target), children: [] }
  rewire(node, target)
  return [node]
}

const removing = (filterOf) => (world, start, _, label) => {
  if (!start.parent) return []
  const visit = (node) => {
    for (const child of [...node.children]) visit(child)
    if (node.scale !== label.scale) dissolve(Object.assign(node, { isGone: true }))
  }
  p.removeNodes(world, start.entity, filterOf(world, label.scale))
  visit(start)
  return []
}

const EDITS = {
  child: inserting('child', attach),
  sibling: inserting('sibling', (node, target) => attach(node, target.parent)),
  parent: inserting('parent', (node, target) => attach(target, attach(node, target.parent))),
  generation: inserting('generation', (node, target) => {
    for (const child of [...target.children]) attach(child, node)
    attach(node, target)
  }),
  prune(world, node) {
    if (!node.parent) return []
    p.removeSubtree(world, node.entity)
    for (const each of all(attach(node, undefined))) each.isGone = true
    return []
  },
  remove(world, node) {
    if (!node.parent && node.children.length !== 1) expect(() => p.removeNode(world, node.entity)).toThrow(/children/)
    else {
      p.removeNode(world, node.entity)
      dissolve(Object.assign(node, { isGone: true }))
    }
    return []
  },
  removeByScale: removing((_, scale) => ({ scale: [0, 1, 2].filter((each) => each !== scale) })),
  removeByTest: removing((world, scale) => ({ where: (node) => p.scaleOf(world, node) !== scale })),
  relabel(world, node, _, label) {
    p.relabelNode(world, node.entity, label)
    Object.assign(node, label)
    return []
  },
  detach(world, node) {
    p.moveNode(world, node.entity, undefined)
    attach(node, undefined)
    return []
  },
  move(world, node, parent) {
    const move = () => p.moveNode(world, node.entity, parent.entity)
    if (all(node).includes(parent)) {
      expect(move).toThrow(/in its subtree/)
      return []
    }
    move()
    const taken = top(node) === top(parent) ? [] : all(top(parent)).map(({ id }) => id)
    const clashing = all(node).filter(({ id }) => taken.includes(id))
    let next = Math.max(...taken, ...all(node).map((each) => (clashing.includes(each) ? 0 : each.id)))
    for (const each of clashing) each.id = ++next
    attach(node, parent)
    return []
  },
  clone(world, node, parent) {
    const entities = p.descendants(world, p.clone(world, node.entity, { parent: parent.entity }), { self: true })
    let id = freshId(parent)
    const copy = (source) => {
      const made = { ...source, id: id++, entity: entities.shift(), parent: undefined, children: [] }
      for (const child of source.children) attach(copy(child), made)
      return made
    }
    return all(attach(copy(node), parent))
  },
  place(world, node) {
    world.plants.placement[12 * world.nodes.plant[node.entity] + 9] = 1
    return []
  },
}

const editsOf = (names) =>
  fc.array(
    fc.record({
      name: fc.constantFrom(...names),
      first: fc.nat(999),
      second: fc.nat(999),
      label: fc.record({
        symbol: fc.constantFrom('Plant', 'Axis', 'Leaf'),
        link: fc.constantFrom('/', '<', '+'),
        scale: fc.nat(2),
      }),
      value: fc.oneof(fc.integer(), fc.string(), fc.constant(undefined)),
      endsTick: fc.nat(3).map((draw) => draw === 0),
    }),
    { maxLength: 70, size: 'max' },
  )

function play(edits) {
  const world = p.createWorld()
  const known = new Set()
  world.registrar = { added: (node) => known.add(node) }
  world.observers.push({ removed: (node) => known.delete(node) })
  const label = { symbol: 'Scene', link: '/', scale: 0 }
  let nodes = [{ ...label, id: 1, children: [], entity: p.addNode(world, undefined, label) }]
  for (const { name, first, second, label, value, endsTick } of edits) {
    const made = EDITS[name](world, nodes[first % nodes.length], nodes[second % nodes.length], label, value)
    nodes = [...nodes.filter((node) => !node.isGone), ...made]
    if (!endsTick) continue
    checkWorld(world)
    p.finishTick(world)
  }
  checkWorld(world)
  const roots = nodes.filter((node) => !node.parent)
  expect(p.roots(world).sort()).toEqual(roots.map(({ entity }) => entity).sort())
  expect(roots.map(({ entity }) => realView(world, entity))).toEqual(roots.map(view))
  expect([...known].sort()).toEqual(nodes.map(({ entity }) => entity).sort())
}

test('any run of edits gives the forest that the definitions give, with consistent stores', () => {
  const names = [...Object.keys(EDITS), 'child', 'child', 'child', 'generation']
  fc.assert(fc.property(editsOf(names), play), { numRuns: 300 })
})

test('births and deaths between ticks keep each plant in evaluation order', () => {
  fc.assert(fc.property(editsOf(['child', 'child', 'child', 'sibling', 'sibling', 'prune']), play), { numRuns: 200 })
})

test('the multiscale queries agree with a search by their definitions', () => {
  const rows = fc.array(fc.tuple(fc.nat(3), fc.constantFrom('/', '<', '+'), fc.nat(3)), { maxLength: 25, size: 'max' })
  const check = (specs) => {
    const world = p.createWorld()
    const made = [p.addNode(world, undefined, { symbol: 'N' })]
    for (const [back, link, scale] of specs) {
      made.push(p.addNode(world, made.at(-1 - back) ?? made[0], { symbol: 'N', link, scale }))
      p.multiscale.height(world, made.at(-1))
    }
    const nodes = p.descendants(world, made[0], { self: true })
    const { complex, father, sons, components, extremities, height } = p.multiscale
    const line = (node) => (node === undefined ? [] : [node, ...line(father(world, node))])
    for (const node of nodes) {
      const coarser = p.ancestors(world, node).find((above) => p.scaleOf(world, above) < p.scaleOf(world, node))
      expect(complex(world, node)).toBe(coarser)
      expect(components(world, node)).toEqual(nodes.filter((each) => complex(world, each) === node))
      expect(sons(world, node)).toEqual(nodes.filter((each) => father(world, each) === node))
      const tips = nodes.filter((each) => line(each).includes(node) && sons(world, each).length === 0)
      expect(extremities(world, node)).toEqual(tips)
      expect(height(world, node)).toBe(line(node).length - 1)
    }
  }
  fc.assert(fc.property(rows, check), { numRuns: 200 })
})
