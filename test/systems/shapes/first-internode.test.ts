import { addNode, addPhytomer, createWorld, poseOf, reconstruct } from 'phytomer'
import { describe, expect, it } from 'vitest'

function baseOfInternodes(attributes) {
  const world = createWorld()
  const plant = addNode(world, undefined, { symbol: 'Plant', attributes })
  const first = addPhytomer(world, plant, { internode: { length: 0.25 } }).internode
  const second = addPhytomer(world, first, { internode: { length: 0.25 } }).internode
  reconstruct(world, plant)
  return [first, second].map((node) => poseOf(world, node).base[2])
}

describe('the first internode of a plant', () => {
  it('starts on the ground', () => {
    expect(baseOfInternodes({})).toEqual([0, 0.25])
  })

  it('follows a root that has a length of its own', () => {
    expect(baseOfInternodes({ Length: 2 })).toEqual([2, 2.25])
  })
})
