import * as ecs from 'bitecs'
import * as p from 'phytomer'
import { describe, expect, test } from 'vitest'
import { retireIds } from '../../src/graph/ids.ts'
import { buildTree, codeOf, SMALL_PLANT } from '../graph/build-tree.ts'
import { checkWorld } from '../graph/check-world.ts'

test('two worlds share nothing', () => {
  const [first, second] = [buildTree(SMALL_PLANT), buildTree(SMALL_PLANT)]
  p.setAttribute(first.world, first.at(4), 'Length', 9)
  p.removeSubtree(first.world, first.at(5))
  expect(p.getNumber(second.world, second.at(4), 'Length')).toBe(0.2)
  expect(p.nodesOf(second.world, 'Leaf')).toHaveLength(2)
  expect(p.nodesOf(first.world, 'Leaf')).toHaveLength(1)
})

test('nodes and attributes survive the growth of every store', () => {
  const world = p.createWorld()
  const scene = p.addNode(world, undefined, { symbol: 'Scene' })
  for (let at = 0; at < 600; at++) {
    const plant = p.addNode(world, scene, { symbol: 'Plant', scale: 1, attributes: { at, name: `p${at}` } })
    p.addNode(world, plant, { symbol: 'Leaf' })
    if (at % 50 === 0) p.updateTopology(world)
  }
  const read = p.childrenOf(world, scene).map((plant) => Object.values(p.getAttributes(world, plant)))
  expect(read).toEqual(Array.from({ length: 600 }, (_, at) => [at, `p${at}`]))
  checkWorld(world)
})

describe.each([
  ["a host's bitecs world", () => p.createWorld({ ecs: ecs.createWorld() })],
  ['its own bitecs world', () => p.createWorld()],
])('a world in %s', (_, create) => {
  test("shares entities with the host's, which can query nodes and give them components", () => {
    const world = create()
    const Health = {}
    const player = ecs.addEntity(world.ecs, Health)
    const { at } = buildTree(SMALL_PLANT, world)
    ecs.addComponent(world.ecs, at(4), Health)
    expect(p.isNode(world, player)).toBe(false)
    expect(ecs.getAllEntities(world.ecs)).toHaveLength(7)
    expect(ecs.getEntityComponents(world.ecs, at(3))).toEqual([world.nodeTag])
    expect(ecs.getEntityComponents(world.ecs, at(4))).toHaveLength(2)
    expect([...ecs.query(world.ecs, [world.nodeTag, Health])]).toEqual([at(4)])
    p.addNode(world, at(4), { symbol: 'Leaflet' })
    expect(ecs.query(world.ecs, [world.nodeTag])).toHaveLength(7)
  })

  test('loses a subtree when the host removes its top, and leaves the reused entity alone', () => {
    const { world, at } = buildTree(SMALL_PLANT, create())
    const [internode, leaf] = [at(5), at(6)]
    ecs.removeEntity(world.ecs, internode)
    expect(p.isNode(world, leaf)).toBe(false)
    expect(ecs.addEntity(world.ecs)).toBe(internode)
    p.tick(world)
    p.tick(world)
    expect([internode, leaf].map((entity) => ecs.entityExists(world.ecs, entity))).toEqual([true, false])
    checkWorld(world)
  })
})

test("births leave bitecs's index and masks as its own functions would", () => {
  const [own, hosted] = [{}, { ecs: ecs.createWorld() }].map((options) => {
    const world = p.createWorld(options)
    const living = [p.addNode(world, undefined, { symbol: 'Plant' })]
    for (let round = 0; round < 200; round++) {
      living.push(p.addNode(world, living[0], { symbol: 'Leaf' }))
      if (round % 3 === 2) p.removeSubtree(world, living.splice(1 + (round % (living.length - 1)), 1)[0])
      if (round % 50 === 0) ecs.addEntity(world.ecs)
      p.tick(world)
    }
    const { entityIndex, entityMasks } = world.ecs[ecs.$internal]
    return { entityIndex, entityMasks, tagged: [...ecs.query(world.ecs, [world.nodeTag])].sort() }
  })
  expect(own).toEqual(hosted)
})

test('a host that versions its entities is refused', () => {
  const versioned = ecs.createWorld(ecs.createEntityIndex(ecs.withVersioning()))
  expect([versioned, {}].map((host) => codeOf(() => p.createWorld({ ecs: host })))).toEqual(['bad-host', 'bad-host'])
})

test("a removed node's entity is an error to use, and is held back until the end of the next tick", () => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  const leaf = at(6)
  p.removeSubtree(world, leaf)
  p.tick(world)
  expect(p.addNode(world, root, { symbol: 'Soil' })).not.toBe(leaf)
  expect(codeOf(() => p.symbolOf(world, leaf))).toBe('removed-node')
  p.tick(world)
  expect(codeOf(() => p.symbolOf(world, leaf))).toBe('unknown-node')
  expect(p.addNode(world, root, { symbol: 'Soil' })).toBe(leaf)
  expect(p.getAttributes(world, leaf)).toEqual({})
})

test('once a run has begun, no id is given twice', () => {
  const { world, root, at } = buildTree(SMALL_PLANT)
  retireIds(world)
  p.removeSubtree(world, at(5))
  expect(p.idOf(world, p.addNode(world, root, { symbol: 'Soil' }))).toBe(7)
  const stranger = p.addNode(world, undefined, { symbol: 'Soil', id: 5 })
  p.moveNode(world, stranger, root)
  expect(p.idOf(world, stranger)).toBe(8)
})

test('compaction drops the rows of the dead and keeps the values of the living', () => {
  const world = p.createWorld()
  const root = p.addNode(world, undefined, { symbol: 'Plant' })
  const values = [1, 'two', undefined, Number.NaN, false, [5], 6, 7]
  const leaves = values.map((value) => p.addNode(world, root, { symbol: 'Leaf', attributes: { value } }))
  for (const at of [0, 6, 7]) p.removeSubtree(world, leaves[at])
  p.tick(world)
  p.addNode(world, root, { symbol: 'Leaf' })
  expect(world.status.tableOfSymbol.get('Leaf').length).toBe(6)
  const read = p.nodesOf(world, 'Leaf').map((leaf) => p.getAttribute(world, leaf, 'value'))
  expect(read).toEqual([...values.slice(1, 6), undefined])
})

test('no store grows over ten thousand steps of births and deaths', () => {
  const world = p.createWorld()
  const scene = p.addNode(world, undefined, { symbol: 'Scene' })
  const sizes = () => [
    world.capacity,
    world.order.length,
    world.plants.root.length,
    world.ecs[ecs.$internal].entityIndex.maxId,
    world.ecs[ecs.$internal].entityComponents.size,
    ...world.status.tables.map((table) => table.nodes.length),
  ]
  let settled = []
  for (let step = 0; step < 10_000; step++) {
    if (step % 10 === 0) p.addNode(world, scene, { symbol: 'Plant', scale: 1 })
    for (const plant of p.childrenOf(world, scene)) {
      p.addNode(world, plant, { symbol: 'Leaf', attributes: { step } })
      if (p.childrenOf(world, plant).length > 20) p.removeSubtree(world, p.childrenOf(world, plant)[0])
    }
    if (p.childrenOf(world, scene).length > 4) p.removeSubtree(world, p.childrenOf(world, scene)[0])
    p.updateTopology(world)
    p.finishTick(world)
    if (step === 1000) settled = sizes()
  }
  expect(sizes()).toEqual(settled)
  checkWorld(world)
})

test('a plant is evaluated depth first, components before other children, without the plants inside it', () => {
  const { world, root } = buildTree([
    [1, null, '/', 'Scene', 0, 0],
    [2, 1, '<', 'A', 0, 1],
    [3, 2, '+', 'A', 0, 1],
    [4, 2, '/', 'U', 0, 2],
    [5, 1, '/', 'Plant', 0, 1],
    [6, 1, '/', 'A', 0, 1],
  ])
  p.updateTopology(world)
  const start = world.plants.orderStart[world.nodes.plant[root]]
  expect([...world.order.subarray(start, start + 5)].map((node) => p.idOf(world, node))).toEqual([1, 6, 2, 4, 3])
})
