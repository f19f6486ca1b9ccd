import { addNode, createWorld, defineModel, nodesOf, scatter, setAttribute, startSimulation, tick } from 'phytomer'
import { expect, it } from 'vitest'

const budding = defineModel({
  process: 'budding',
  structural: true,
  run(_, __, { node, step, addOrgan }) {
    addOrgan(node, { symbol: 'Leaf', scale: 2, attributes: { born: step } })
    if (step === 1) addOrgan(node, { symbol: 'Ear', scale: 2 })
  },
})

function stand(count) {
  const world = createWorld()
  const scene = addNode(world, undefined, { symbol: 'Scene' })
  const plants = Array.from({ length: count }, () => addNode(world, scene, { symbol: 'Plant', scale: 1 }))
  return { world, plants }
}

it('a growing stand gets its room at once, but not for a symbol that each plant has one of', () => {
  const { world } = stand(500)
  startSimulation(world, { models: { Plant: [budding()] }, outputs: {} })
  const rowsOf = (symbol) => world.status.tableOfSymbol.get(symbol).nodes.length
  const [capacities, rooms] = [new Set(), new Set()]
  for (let step = 1; step <= 16; step++) {
    tick(world)
    if (step < 3) continue
    capacities.add(world.capacity)
    rooms.add(rowsOf('Leaf'))
  }
  expect([[...capacities], [...rooms], rowsOf('Ear')]).toEqual([[32_768], [8192], 512])
  const born = world.status.tableOfSymbol.get('Leaf').columns.get('born').values
  expect([...born]).toEqual(Array.from(born, (_, row) => (row < 8000 ? 1 + Math.floor(row / 500) : Number.NaN)))
})

it('rows that were reserved long before are born without attributes', () => {
  const { world, plants } = stand(500)
  startSimulation(world, { models: { Plant: [budding()] }, outputs: {} })
  for (let step = 0; step < 3; step++) tick(world)
  setAttribute(world, nodesOf(world, 'Leaf')[0], 'late', 1)
  for (let leaf = 0; leaf < 6000; leaf++) addNode(world, plants[0], { symbol: 'Leaf', scale: 2 })
  const { columns } = world.status.tableOfSymbol.get('Leaf')
  for (const name of ['born', 'late'])
    expect(columns.get(name).values.subarray(1500, 7500).every(Number.isNaN)).toBe(true)
})

it('one organ a plant is no sign of growth, however many plants there are', () => {
  const { world } = stand(33_000)
  startSimulation(world, { models: { Plant: [budding()] }, outputs: {} })
  tick(world)
  expect(world.status.tableOfSymbol.get('Ear').nodes).toHaveLength(65_536)
})

it('display copies are not expected to grow', () => {
  const { world, plants } = stand(1)
  scatter(
    world,
    plants[0],
    Array.from({ length: 500 }, (_, x) => ({ position: [x, 0, 0] })),
  )
  startSimulation(world, { models: { Plant: [budding()] }, outputs: {} })
  for (let step = 0; step < 600; step++) tick(world)
  expect(world.capacity).toBe(2048)
})
