import { addNode, createWorld, removeSubtree, tick } from 'phytomer'
import { expect, it } from 'vitest'

it('the order of birth lists the living, oldest first, and does not grow with the dead', () => {
  const world = createWorld()
  const living = [addNode(world, undefined, { symbol: 'Plant' })]
  for (let round = 0; round < 2000; round++) {
    living.push(addNode(world, living[0], { symbol: 'Leaf' }))
    if (living.length > 20) removeSubtree(world, living.splice(1 + (round % 7), 1)[0])
    tick(world)
  }
  const { nodes, length } = world.births
  expect([...nodes.subarray(0, length)].filter(Boolean)).toEqual(living)
  expect(living.map((node) => nodes[world.nodes.birth[node]])).toEqual(living)
  expect(nodes).toHaveLength(64)
})
