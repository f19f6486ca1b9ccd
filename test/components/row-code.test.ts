import fc from 'fast-check'
import { addNode, createWorld, defineModel, getAttributes, removeSubtree, startSimulation, tick } from 'phytomer'
import { describe, expect, it } from 'vitest'

/** Enough for a table's new rows to be filled by generated code. */
const MANY = 2 ** 15 + 10

function worldWith(count, attributes) {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'Plant' })
  const add = (given) => addNode(world, root, { symbol: 'Leaf', attributes: given })
  const leaves = Array.from({ length: count }, () => add(attributes))
  return { world, add, leaves }
}

describe('a node born into a large table', () => {
  it('has exactly the attributes that it was given, whatever the last one had', () => {
    const names = ['a', 'toString', '"]; throw 1; //']
    const usual = Object.fromEntries(names.map((name) => [name, 1]))
    const value = fc.oneof(fc.double(), fc.constantFrom('text', true, undefined, null, [1, 2]))
    const keys = fc.oneof(fc.constant(names), fc.shuffledSubarray([...names, 'b']))
    const attributes = fc
      .tuple(keys, fc.array(value, { minLength: 4, maxLength: 4 }))
      .map(([own, values]) => Object.fromEntries(own.map((name, at) => [name, values[at]])))
    const { world, add } = worldWith(MANY, usual)
    const keeps = (given) => {
      const present = Object.entries(given).filter(([, each]) => each != null)
      expect({ ...getAttributes(world, add(given)) }).toEqual(Object.fromEntries(present))
    }
    fc.assert(fc.property(attributes, keeps), { seed: 1, numRuns: 3000 })
  })

  it('does not take inherited attributes', () => {
    const { world, add } = worldWith(MANY, { a: 1, b: 2 })
    const heir = Object.assign(Object.create({ b: 5 }), { a: 3 })
    expect({ ...getAttributes(world, add(heir)) }).toEqual({ a: 3 })
  })

  it('has its own values after the table has grown and been compacted', () => {
    const { world, add, leaves } = worldWith(2 * MANY, { a: 1 })
    for (const leaf of leaves.slice(0, MANY)) removeSubtree(world, leaf)
    tick(world)
    const later = Array.from({ length: 3 * MANY }, (_, a) => add({ a }))
    expect(later.map((leaf) => getAttributes(world, leaf).a)).toEqual([...later.keys()])
  })

  const model = defineModel({
    process: 'sum',
    inputs: { needed: {}, optional: { default: 10, external: true } },
    outputs: { total: { default: 100 } },
    run(leaf) {
      leaf.total += leaf.needed + leaf.optional
    },
  })

  it.each([3, MANY])('starts from its attributes, or else from the defaults, among %i', (count) => {
    const { world, add } = worldWith(count, { needed: 1 })
    startSimulation(world, { models: { Leaf: [model()] }, outputs: {} })
    const born = [{ needed: 2 }, { needed: 2, optional: 20 }, { needed: 2, total: 0 }].map(add)
    tick(world)
    expect(born.map((leaf) => getAttributes(world, leaf).total)).toEqual([112, 122, 12])
  })

  it.each([
    [{}, 'uninitialised'],
    [{ needed: 1, optional: 'text' }, 'attribute-type'],
  ])('is refused with %j', (attributes, code) => {
    const { world, add } = worldWith(MANY, { needed: 1 })
    startSimulation(world, { models: { Leaf: [model()] }, outputs: {} })
    add(attributes)
    expect(() => tick(world)).toThrow(expect.objectContaining({ code }))
  })
})
