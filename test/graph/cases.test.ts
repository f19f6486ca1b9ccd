import * as p from 'phytomer'
import { expect, test } from 'vitest'
import { treeOf } from '../../src/components/world.ts'
import { readCases } from '../support/cases.ts'
import { buildTree, shapeOf } from './build-tree.ts'

const PREDICATES = {
  terminal: (world, node) => p.isTerminal(world, node),
  has: (world, node, name) => p.getAttribute(world, node, name) !== undefined,
  equals: (world, node, name, value) => p.getAttribute(world, node, name) === value,
  parentBelow: (world, node, name, value) =>
    p.parentOf(world, node) !== undefined && p.getAttribute(world, p.parentOf(world, node), name) < value,
  symbolIsNot: (world, node, symbol) => p.symbolOf(world, node) !== symbol,
  scaleIsNot: (world, node, scale) => p.scaleOf(world, node) !== scale,
}

const filterOf = (world, { where, ...rest } = {}) =>
  where ? { ...rest, where: (node) => PREDICATES[where[0]](world, node, ...where.slice(1)) } : rest

const templateOf = ([link, symbol, index, scale]) => ({ link, symbol, index, scale })
const subtree = (world, start) => p.descendants(world, start, { self: true })
const valuesOf = (world, start, name) => subtree(world, start).map((node) => p.getAttribute(world, node, name))

const walk =
  (list) =>
  ({ world, start, ids }, { filter, all, self, depth, key, keys, ignoreAbsent }) => {
    const has = ignoreAbsent ? key : undefined
    const nodes = list(world, start, { ...filterOf(world, filter), contiguous: all === false, self, depth, has })
    const rowOf = (node) => (keys ?? [key]).map((name) => p.getAttribute(world, node, name))
    const kept = ignoreAbsent ? nodes.filter((node) => !rowOf(node).includes(undefined)) : nodes
    return { ids: ids(kept), values: kept.map((node) => (keys ? rowOf(node) : rowOf(node)[0])) }
  }

const EDITS = {
  insert: (world, node, { as, template }) => p.insertNode(world, node, templateOf(template), { as }),
  insertAll: (world, node, { as, template, filter, all }) =>
    p.insertNodes(world, node, templateOf(template), { ...filterOf(world, filter), as, topmost: all === false }),
  delete: (world, node, { relink }, onWarning) => p.removeNode(world, node, { relink, onWarning }),
  deleteAll: (world, node, { filter, all, relink }, onWarning) =>
    p.removeNodes(world, node, { ...filterOf(world, filter), firstOnly: all === false, relink, onWarning }),
  prune: (world, node) => p.prune(world, node),
  simplify: (world, node) => p.simplifySegments(world, node),
}

const mutate =
  (apply) =>
  ({ world, start }, { steps, filter, ignoreAbsent }) => {
    const functions = { id: (node) => p.idOf(world, node), log: Math.log, product: (a, b) => a * b }
    const stepOf = ({ keep, rename, inputs, fn, output }) =>
      keep ??
      (rename
        ? { rename: rename[0], to: rename[1] }
        : { inputs, output, compute: Array.isArray(fn) ? (value) => value + fn[1] : functions[fn] })
    apply(world, start, steps.map(stepOf), { ...filterOf(world, filter), ignoreAbsent })
    const names = p.summarize(world, start).attributes.sort()
    return { names, columns: Object.fromEntries(names.map((name) => [name, valuesOf(world, start, name)])) }
  }

const OPERATIONS = {
  traverse: walk((world, start, options) => {
    const visited = []
    p.traverse(world, start, (node) => visited.push(node), options)
    return visited
  }),
  descendants: walk(p.descendants),
  ancestors: walk(p.ancestors),
  edit({ world, ids }, { steps }) {
    const warnings = []
    for (const step of steps) {
      const [root] = p.roots(world)
      const id = step.at ?? step.start
      EDITS[step.do](world, id ? p.findNode(world, root, id) : root, step, (warning) => warnings.push(warning))
    }
    const [root] = p.roots(world)
    const nodes = subtree(world, root)
    const labels = nodes.map((node) => [
      ids(node),
      {
        link: p.linkOf(world, node),
        symbol: p.symbolOf(world, node),
        index: p.indexOf(world, node),
        scale: p.scaleOf(world, node),
        parent: ids(p.parentOf(world, node)),
      },
    ])
    const node = Object.fromEntries(labels)
    return { size: nodes.length, root: ids(root), shape: shapeOf(world, root), node, warnings: warnings.length }
  },
  branchingOrder({ world, start }, { from }) {
    p.branchingOrder(world, start, { from })
    return { values: valuesOf(world, start, 'branching_order') }
  },
  leafCount: ({ world, start }) => ({ values: subtree(world, start).map((node) => p.countTerminals(world, node)) }),
  pipeModel({ world, start }, { rootValue, key, threshold, allowMissing }) {
    p.pipeModel(world, start, { rootValue, measured: key, threshold, allowMissing })
    return { values: valuesOf(world, start, 'cross_section') }
  },
  transform: mutate(p.transform),
  select: mutate(p.select),
  table({ world, start }, { symbol, keys }) {
    const table = p.nodeTable(world, start, { symbol, attributes: keys })
    return { header: table.columns.map(({ name }) => name), rows: p.tableRows(table).map(Object.values) }
  },
  graph({ world, start }) {
    const { nodes, edges } = p.nodeGraph(world, start)
    return {
      vertices: nodes.map(({ id, attributes }) => [id, attributes]),
      edges: edges.map(({ source, target, link }) => [source, target, link]),
    }
  },
  print({ world, start }, { metadata }) {
    const classes = metadata?.symbols.map((symbol, at) => ({ symbol, scale: metadata.scales[at] }))
    if (classes) treeOf(world, start).header = { format: 'mtg', classes, description: [], features: [] }
    return { lines: p.formatTree(world, start).split('\n') }
  },
  summary({ world, start }) {
    const summary = p.summarize(world, start)
    const features = summary.features.map(Object.values).sort()
    return { ...summary, maxId: summary.largestId, classes: summary.classes.map(Object.values), features }
  },
  siblings: ({ world, start, ids }) => ({
    siblings: ids(p.siblingsOf(world, start)),
    last: ids(p.parentOf(world, start) && p.childrenOf(world, p.parentOf(world, start)).at(-1)),
    next: ids(p.nextSiblingOf(world, start)),
    previous: ids(p.previousSiblingOf(world, start)),
  }),
  equal({ world, start }, { other, otherStart }) {
    const second = buildTree(other)
    const pair = [world, start, second.world, otherStart ? second.at(otherStart) : second.root]
    return { node: p.areEqual(...pair, { deep: false }), tree: p.areEqual(...pair) }
  },
  multiscale({ world, at, ids }, input) {
    const node = at(input.at)
    const to = input.to && at(input.to)
    const found = { edge: p.multiscale.edge(world, node), path: to && ids(p.multiscale.path(world, node, to)) }
    for (const query of 'complex components father sons predecessor successor axis trunk extremities'.split(' ')) {
      found[query] = ids(p.multiscale[query](world, node, { scale: input.scale }))
    }
    for (const [query, signed] of Object.entries({
      height: 'signedHeight',
      order: 'signedOrder',
      rank: 'signedRank',
    })) {
      found[query] = p.multiscale[query](world, node, { to })
      found[signed] = p.multiscale[query](world, node, { to, signed: true })
    }
    return found
  },
}

function match(actual, expected, tolerance, path) {
  if (typeof expected === 'number') {
    expect(actual, path).toBeTypeOf('number')
    expect(Math.abs(actual - expected), path).toBeLessThanOrEqual(tolerance)
  } else if (expected === null || typeof expected !== 'object') expect(actual ?? null, path).toBe(expected)
  else {
    if (Array.isArray(expected)) expect(actual, path).toHaveLength(expected.length)
    for (const key of Object.keys(expected)) {
      expect(key in actual, `${path}.${key}`).toBe(true)
      match(actual[key], expected[key], tolerance, `${path}.${key}`)
    }
  }
}

test.each(readCases('graph'))('$name', ({ operation, input, expect: expected, tolerance }) => {
  const { world, root, at } = buildTree(input.tree)
  const ids = (nodes) => (Array.isArray(nodes) ? nodes.map(ids) : nodes && p.idOf(world, nodes))
  const run = () => OPERATIONS[operation]({ world, start: input.start ? at(input.start) : root, at, ids }, input)
  if (expected.error) expect(run).toThrow(p.PhytomerError)
  else match(run(), expected, tolerance, operation)
})
