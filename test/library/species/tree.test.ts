import {
  boundsOf,
  childrenOf,
  createWorld,
  descendants,
  getNumber,
  idOf,
  isNode,
  linkOf,
  nodesOf,
  organArea,
  poseOf,
  prune,
  runSimulation,
  sow,
  startGrowth,
  startScenario,
  symbolOf,
  syntheticWeather,
  tableRows,
} from 'phytomer'
import { maize, tree } from 'phytomer/library'
import { beforeAll, describe, expect, it } from 'vitest'

const sum = (values) => values.reduce((total, value) => total + value, 0)
const mean = (values) => sum(values) / values.length
const organs = (world, plant, symbol) => descendants(world, plant, { symbol })
const column = (world, plant, symbol, name) => organs(world, plant, symbol).map((node) => getNumber(world, node, name))
/** Steps of 14 days from the first of March: 0.4 years is late July, and 0.9 late January. */
const stepsIn = (years) => Math.round((years * 365.25) / 14)

async function grow(years, parameters = {}, seed = 1) {
  const { world, simulation } = await startScenario(tree, { parameters: { plants: 1, ...parameters }, seed })
  const until = (age) => runSimulation(world, { steps: stepsIn(age) - simulation.step })
  until(years)
  const [plant] = nodesOf(world, 'Plant')
  return { world, simulation, plant, until, value: (name) => getNumber(world, plant, name) }
}

/** Carbon that came in, less what is in the organs, the roots, the store and the litter. */
function imbalance(world, plant) {
  const value = (name) => getNumber(world, plant, name)
  const held = sum(column(world, plant, ['Leaf', 'Internode'], 'carbon')) + value('root_carbon') + value('reserve')
  const gained = 0.44 * tree.parameters.plantingReserve + value('assimilated')
  return Math.abs(gained - value('respired') - held - value('litter'))
}

function crownOf(world, plant) {
  const { min, max } = boundsOf(world, plant, { symbol: 'Leaf' })
  const heights = organs(world, plant, 'Leaf').map((leaf) => poseOf(world, leaf).base[2])
  heights.sort((a, b) => a - b)
  return { width: (max[0] - min[0] + max[1] - min[1]) / 2, base: heights[Math.floor(heights.length / 10)] }
}

describe('the tree', () => {
  let lone: Awaited<ReturnType<typeof grow>>
  let thicket: typeof lone
  beforeAll(async () => {
    lone = await grow(10.4)
    thicket = await grow(10.4, { plants: 4, density: 0.25, periodic: true })
  }, 120_000)

  it('has a narrower and higher crown in a crowd than alone', () => {
    const open = crownOf(lone.world, lone.plant)
    const crowded = nodesOf(thicket.world, 'Plant').map((plant) => crownOf(thicket.world, plant))
    expect(mean(crowded.map(({ width }) => width))).toBeLessThan(0.8 * open.width)
    expect(mean(crowded.map(({ base }) => base))).toBeGreaterThan(1.2 * open.base)
  })

  it("closes each plant's carbon balance", () => {
    for (const { world } of [lone, thicket]) {
      for (const plant of nodesOf(world, 'Plant')) expect(imbalance(world, plant)).toBeLessThan(1e-9)
    }
  })

  it('reports the height and the leaf area that are drawn', () => {
    const { world, plant, value, simulation } = lone
    expect(value('height')).toBeCloseTo(boundsOf(world, plant, { symbol: 'Internode' }).max[2], 1)
    expect(sum(organs(world, plant, 'Leaf').map((leaf) => organArea(world, leaf)))).toBeCloseTo(value('leaf_area'), 3)
    const names = Object.keys(tableRows(simulation.outputs.Plant)[0])
    expect(names.slice(2, 7)).toEqual(['x', 'y', 'height', 'leaf_area', 'biomass'])
  })

  it('thickens without ever shrinking, sheds wood, and lets its branches sink', async () => {
    const { world, plant, until } = await grow(6.4, { shadeLimit: 0.5 })
    const slopeOf = (node) => poseOf(world, node).heading[2]
    const wood = organs(world, plant, 'Internode').map((node) => {
      return { node, id: idOf(world, node), width: getNumber(world, node, 'Width'), slope: slopeOf(node) }
    })
    const kept = () => wood.filter(({ node, id }) => isNode(world, node) && idOf(world, node) === id)
    const firstWidth = wood[0].width
    for (let age = 6.5; age < 9.5; age += 0.1) {
      until(age)
      for (const each of kept()) {
        expect(getNumber(world, each.node, 'Width')).toBeGreaterThanOrEqual(each.width)
        each.width = getNumber(world, each.node, 'Width')
      }
    }
    expect(wood[0].width).toBeGreaterThan(1.5 * firstWidth)
    expect(kept().length).toBeLessThan(wood.length)
    const branches = kept().filter(({ slope }) => slope < 0.8)
    expect(mean(branches.map(({ node, slope }) => slope - slopeOf(node)))).toBeGreaterThan(0.05)
  })

  it.each([
    { latitude: 48, start: '2021-01-01' },
    { latitude: -48, start: '2021-07-01' },
  ])('is green in summer, gold in autumn and bare in winter at latitude $latitude', (site) => {
    const world = createWorld()
    const [plant] = sow(world, tree())
    const simulation = startGrowth(world, { weather: syntheticWeather({ ...site, days: 600 }) })
    const seen = []
    const starts = []
    while (simulation.step < 600) {
      runSimulation(world, { steps: 1 })
      const redness = column(world, plant, 'Leaf', 'OrganColor').map((color) => (color >> 16) - ((color >> 8) & 255))
      const look = redness.length === 0 ? 'bare' : mean(redness) > 0 ? 'gold' : 'green'
      if (look !== seen.at(-1)) starts[seen.push(look) - 1] = simulation.step
    }
    expect(seen).toEqual(['bare', 'green', 'gold', 'bare', 'green'])
    // The months after midwinter: April, October, November and April again, give or take one.
    for (const [at, month] of [3.5, 9.5, 10.5, 15.5].entries()) {
      expect(Math.abs(starts[at + 1] / 30.4 - month)).toBeLessThan(1.2)
    }
  })

  it('sprouts at a cut in the same summer', async () => {
    const { world, plant, until } = await grow(5.25)
    const stump = prune(world, trunkOf(world, plant)[8])
    const before = organs(world, stump, 'Internode').length
    until(5.5)
    expect(organs(world, stump, 'Internode').length).toBeGreaterThan(before + 3)
    expect(imbalance(world, plant)).toBeLessThan(1e-9)
  })

  it.each([
    ['at the ground in winter', 3.9, (world, plant) => trunkOf(world, plant).slice(0, 1)],
    ['to a stump in late summer', 4.5, (world, plant) => trunkOf(world, plant).slice(1, 2)],
    ['of every bud', 4.3, (world, plant) => organs(world, plant, 'Bud')],
    ['of every leaf', 4.3, (world, plant) => organs(world, plant, 'Leaf')],
  ])('regrows when it is pruned %s', async (_, age, choose) => {
    const { world, plant, until, value } = await grow(age)
    for (const node of choose(world, plant)) prune(world, node)
    until(7.4)
    expect(value('height')).toBeGreaterThan(2)
    expect(value('leaf_area')).toBeGreaterThan(2)
    expect(imbalance(world, plant)).toBeLessThan(1e-9)
  })

  it('refuses parameters that it could not grow with', () => {
    expect(() => sow(createWorld(), tree({ internodeLength: 0 }))).toThrow(/"internodeLength" takes a number above 0/)
    expect(() => sow(createWorld(), tree({ shadeLimit: 20 }))).toThrow(/"shadeLimit" takes a number from 0/)
  })

  it('gives the same tree for a seed, and another for another', async () => {
    const shape = async (seed) => {
      const { world, plant } = await grow(3.4, {}, seed)
      return organs(world, plant, ['Internode', 'Leaf']).map((node) => poseOf(world, node).tip)
    }
    expect(await shape(2)).toEqual(await shape(2))
    expect(await shape(3)).not.toEqual(await shape(2))
  })

  it('grows about as much in daily steps as in steps of two weeks', async () => {
    const weigh = (world) => mean(nodesOf(world, 'Plant').map((plant) => getNumber(world, plant, 'biomass')))
    const world = createWorld()
    sow(world, tree(), { count: 6, density: 0.2 })
    startGrowth(world, { weather: syntheticWeather({ latitude: 48, start: '2021-03-01', days: 14 * stepsIn(1.9) }) })
    runSimulation(world)
    const ratio = weigh(world) / weigh((await grow(1.9, { plants: 6, density: 0.2 })).world)
    expect(Math.abs(ratio - 1)).toBeLessThan(0.2)
  })

  it('shares a stand with maize, whose shade costs it carbon', () => {
    const season = (species) => {
      const world = createWorld()
      const plants = sow(world, species, { count: 12, density: 4, rowSpacing: 0.6 })
      startGrowth(world, { weather: syntheticWeather({ start: '2021-04-20', days: 150 }), light: { periodic: true } })
      runSimulation(world)
      return { world, first: plants[0], last: plants.at(-1) }
    }
    const mixed = season([tree(), maize(), maize()])
    const pure = season(tree())
    const income = ({ world, first }) => getNumber(world, first, 'assimilated')
    expect(getNumber(mixed.world, mixed.last, 'height')).toBeGreaterThan(1.8)
    expect(income(mixed)).toBeGreaterThan(0)
    expect(income(mixed)).toBeLessThan(0.9 * income(pure))
    expect(imbalance(mixed.world, mixed.first)).toBeLessThan(1e-9)
  })
})

function trunkOf(world, plant) {
  const trunk = [plant]
  for (const node of trunk) {
    const isNext = (child) => symbolOf(world, child) === 'Internode' && linkOf(world, child) !== '+'
    trunk.push(...childrenOf(world, node).filter(isNext))
  }
  return trunk.slice(1)
}
