import {
  addNode,
  clone,
  createWorld,
  cylinderMesh,
  moveNode,
  nodesOf,
  organMesh,
  poseOf,
  reconstruct,
  relabelNode,
  setAttribute,
  startScenario,
  tick,
} from 'phytomer'
import { maize } from 'phytomer/library'
import { describe, expect, it } from 'vitest'
import { markAfresh } from '../../../src/systems/reconstruction/state.ts'

describe('the root of a plant that has grown', () => {
  const ways = {
    moved: (world, plant, bare) => moveNode(world, plant, bare),
    cloned: (world, plant, bare) => clone(world, plant, { parent: bare }),
    relabelled: (world, plant) => relabelNode(world, plant, { symbol: 'Axis' }),
  }

  it.each(Object.keys(ways))('keeps its latest length when it is %s into a plant that is not reconstructed', (way) => {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    const [bare, plant] = [0, 1].map(() => addNode(world, scene, { symbol: 'Plant', scale: 1 }))
    const stem = addNode(world, plant, { symbol: 'Stem', scale: 2, attributes: { Length: 1, Width: 0.1 } })
    reconstruct(world, plant, { meshes: { Stem: cylinderMesh() } })
    tick(world)
    setAttribute(world, stem, 'Length', 5)
    tick(world)
    const copy = ways[way](world, plant, bare)
    expect(poseOf(world, way === 'cloned' ? copy : plant).tip).toEqual([0, 0, 5])
  })
})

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
