import fc from 'fast-check'
import {
  addNode,
  ancestors,
  bind,
  descendants,
  from,
  getAttribute,
  idOf,
  isNode,
  moveNode,
  over,
  previous,
  removeSubtree,
  setAttribute,
  startSimulation,
  symbolOf,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { column, field, formula, run, structural, total } from './scenes.ts'

const holder = { models: [formula('y', ['x'], (x) => x)] }

describe.each(['generated', 'plain'])('births and deaths, with %s loops', (loops) => {
  it('let a model write its own node after births have replaced its columns', () => {
    const { world, leaves } = field([1])
    const burst = structural(
      (leaf, _, { addOrgan, node }) => {
        for (let count = 0; count < 100 * leaf.x; count++) addOrgan(node, { symbol: 'Leaf', attributes: { x: 0 } })
        leaf.y = leaf.x + 1
      },
      { inputs: { x: {} }, outputs: { y: {} } },
    )
    const { outputs } = run(world, { models: { Leaf: [burst] }, loops })
    expect(getAttribute(world, leaves[0], 'y')).toBe(2)
    expect(column(outputs.Leaf, 'y').slice(1)).toEqual(Array(100).fill(1))
  })

  it('give a newborn, as its previous value, what its maker left in it', () => {
    const bear = structural((_, __, { world, node, addOrgan }) => {
      setAttribute(world, addOrgan(node, { symbol: 'Leaf' }), 'x', 50)
    })
    const models = {
      Plant: [bear, bind(total(), { x: previous(over('Leaf')) }, { after: ['Leaf/x'] })],
      Leaf: [formula('x', ['x'], (x) => x + 1)],
    }
    expect(column(run(field([1]).world, { models, steps: 2, loops }).outputs.Plant, 'total')).toEqual([51, 103])
  })

  it('never give out the id of a removed organ', () => {
    const { world, leaves } = field([1])
    const renew = structural((_, __, { node, addOrgan, removeOrgan }) => {
      removeOrgan(leaves[0])
      removeOrgan(leaves[0])
      leaves[0] = addOrgan(node, { symbol: 'Leaf' })
    })
    const { outputs } = run(world, { models: { Plant: [renew], Leaf: [] }, steps: 5, loops })
    expect(column(outputs.Leaf, 'node')).toEqual([5, 6, 7, 8, 9])
  })

  it('find a new source when the old one is removed', () => {
    const { world, scene, soil } = field([1])
    setAttribute(world, soil, 'x', 3)
    const models = { Soil: holder, Leaf: [bind(holder.models[0], { x: from('Soil') })] }
    const simulation = startSimulation(world, { models, loops })
    tick(world)
    removeSubtree(world, soil)
    addNode(world, scene, { symbol: 'Soil', scale: 1, attributes: { x: 8 } })
    tick(world)
    expect(column(simulation.outputs.Leaf, 'y')).toEqual([3, 8])
  })

  it('keep every list and every source as a walk of the graph finds them', () => {
    const edit = fc.tuple(fc.constantFrom('Leaf', 'Leaf', 'Axis', 'Plant', 'remove', 'move'), fc.nat(), fc.nat())
    const steps = fc.array(fc.array(edit, { maxLength: 25, size: 'max' }), { maxLength: 10, size: 'max' })
    fc.assert(fc.property(steps, fc.constantFrom('plant', 'subtree', 'scene'), fc.boolean(), checkEdits), {
      numRuns: 60,
    })
  })

  function checkEdits(steps, scope, isByModel) {
    const { world, scene } = field([])
    const all = (symbol, under = scene) =>
      descendants(world, under).filter((node) => symbol.includes(symbolOf(world, node)))
    const plantOf = (node) => ancestors(world, node).find((above) => symbolOf(world, above) === 'Plant')
    let pending = []
    const applyEdits = () => {
      for (const [kind, first, second] of pending.splice(0)) {
        const nodes = all(['Plant', 'Axis', 'Leaf'])
        const [node, plant] = [nodes[first % nodes.length], all(['Plant'])[second % all(['Plant']).length]]
        const attributes = { x: second % 1000 }
        if (kind === 'Plant' || !node) addNode(world, scene, { symbol: 'Plant', scale: 1, attributes })
        else if (kind === 'remove') removeSubtree(world, node)
        else if (kind !== 'move') addNode(world, node, { symbol: kind, scale: 2, attributes })
        else if (plantOf(node)) moveNode(world, node, plant)
      }
    }
    const members = formula(
      'members',
      ['list'],
      (list) => Array.from(list, (x, at) => `${idOf(world, list.node(at))}:${x}`).join(),
      {
        inputs: { list: { list: true } },
        outputs: { members: { default: '' } },
      },
    )
    const models = {
      Scene: [structural(applyEdits)],
      Plant: [
        ...holder.models,
        bind(members, { list: over({ Leaf: 'x', Axis: 'x' }) }, { scope }),
        bind(
          formula('sum', ['leaves'], (list) => list.sum(), { inputs: { leaves: { list: true } } }),
          { leaves: over({ Leaf: 'x' }) },
        ),
      ],
      Axis: holder,
      Leaf: [
        ...holder.models,
        bind(
          formula('z', ['w'], (w) => w),
          { w: from('Plant', 'x') },
        ),
      ],
    }
    startSimulation(world, { models, loops, outputs: {} })
    const x = (node) => getAttribute(world, node, 'x')
    for (const edits of steps) {
      pending = [...edits]
      if (!isByModel) applyEdits()
      tick(world)
      for (const plant of all(['Plant'])) {
        const found = all(['Leaf', 'Axis'], scope === 'scene' ? scene : plant).sort(
          (a, b) => idOf(world, a) - idOf(world, b),
        )
        expect(getAttribute(world, plant, 'members')).toBe(
          found.map((node) => `${idOf(world, node)}:${x(node)}`).join(),
        )
        expect(getAttribute(world, plant, 'sum')).toBe(all(['Leaf'], plant).reduce((sum, leaf) => sum + x(leaf), 0))
      }
      for (const leaf of all(['Leaf'])) expect(getAttribute(world, leaf, 'z')).toBe(x(plantOf(leaf)))
    }
  }
})

describe('a birth and a death', () => {
  /** How often the stores of the graph are looked at, which any walk of the scene or of a table would raise. */
  function countLookUps(plantCount) {
    const { world, plants, leaves } = field(Array(plantCount).fill(5))
    const models = {
      Soil: { models: [], status: { water: 1 } },
      Plant: [bind(total(), { x: over('Leaf') })],
      Leaf: [
        bind(
          formula('y', ['x', 'w'], (x) => x),
          { w: from('Soil', 'water') },
        ),
      ],
    }
    let lookUps = 0
    const watch = (store, name) => {
      const get = (array, key) => {
        lookUps++
        return typeof array[key] === 'function' ? array[key].bind(array) : array[key]
      }
      store[name] = new Proxy(store[name], { get, set: (array, key, value) => Reflect.set(array, key, value) })
    }
    startSimulation(world, { models, outputs: {} })
    tick(world)
    for (const name of ['parent', 'firstChild', 'nextSibling']) watch(world.topology, name)
    watch(world.nodes, 'row')
    watch(world.status.tableOfSymbol.get('Leaf'), 'nodes')
    const born = addNode(world, plants[0], { symbol: 'Leaf', attributes: { x: 1 } })
    removeSubtree(world, leaves[0])
    expect([isNode(world, born), isNode(world, leaves[0])]).toEqual([true, false])
    return lookUps
  }

  it('do no more work in a large scene than in a small one', () => {
    expect(countLookUps(3)).toBeGreaterThan(0)
    expect(countLookUps(3000)).toBe(countLookUps(3))
  })
})
