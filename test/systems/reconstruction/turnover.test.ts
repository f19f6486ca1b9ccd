import { nodesOf, organMesh, poseOf, startScenario, tick } from 'phytomer'
import { maize } from 'phytomer/library'
import { describe, expect, it } from 'vitest'
import { markAfresh } from '../../../src/systems/reconstruction/state.ts'

describe('a stand whose leaves fall, so that entities are used again', () => {
  it('has at every stage the shapes that posing each plant as a whole gives', async () => {
    const { world } = await startScenario(maize, { parameters: { plants: 12 }, outputs: {} })
    const symbols = ['Plant', 'Internode', 'Leaf', 'Ear', 'Silk', 'Peduncle', 'Tassel']
    const nodes = () => symbols.flatMap((symbol) => nodesOf(world, symbol))
    const observe = () =>
      nodes().map((node) => JSON.stringify([poseOf(world, node), organMesh(world, node)?.positions[31]]))
    for (let stage = 0; stage < 8; stage++) {
      for (let day = 0; day < 20; day++) tick(world)
      const swept = observe()
      for (const node of nodes()) markAfresh(world, node)
      expect(swept).toEqual(observe())
    }
    expect(nodesOf(world, 'Tassel')).toHaveLength(120)
    expect(world.births.deaths).toBeGreaterThan(0)
  })
})
