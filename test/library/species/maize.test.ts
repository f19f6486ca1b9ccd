import {
  boundsOf,
  createWeather,
  getNumber,
  idOf,
  nodesOf,
  organArea,
  prune,
  roots,
  runSimulation,
  startScenario,
  tick,
} from 'phytomer'
import { maize } from 'phytomer/library'
import { beforeAll, describe, expect, it } from 'vitest'

const mean = (values) => values.reduce((total, value) => total + value) / values.length
const column = (world, name, symbol = 'Plant') => nodesOf(world, symbol).map((node) => getNumber(world, node, name))

async function grow(parameters, steps?, seed?) {
  const { world } = await startScenario(maize, { parameters, seed, outputs: {} })
  runSimulation(world, { steps })
  return world
}

describe('maize', () => {
  let crop: Awaited<ReturnType<typeof grow>>
  beforeAll(async () => {
    crop = await grow({ plants: 100, density: 8 })
  })

  it('weighs at most two thirds as much at 16 plants per m² as at 4', async () => {
    const weigh = async (density) => mean(column(await grow({ plants: 48, density }), 'biomass'))
    expect((await weigh(16)) / (await weigh(4))).toBeLessThanOrEqual(2 / 3)
  })

  it('is heavier on the border of a plot than inside it', () => {
    const [x, y, biomass] = ['x', 'y', 'biomass'].map((name) => column(crop, name))
    const isOuter = (values, at) => values[at] === Math.min(...values) || values[at] === Math.max(...values)
    const weigh = (outer) => mean(biomass.filter((_, at) => (isOuter(x, at) || isOuter(y, at)) === outer))
    expect(weigh(true)).toBeGreaterThan(1.1 * weigh(false))
  })

  it('makes a mature crop 1.8 to 3.2 m tall with a leaf area index of 2.5 to 6', () => {
    const height = mean(column(crop, 'height'))
    expect(height).toBeGreaterThan(1.8)
    expect(boundsOf(crop, roots(crop)[0]).max[2]).toBeLessThan(3.2)
    expect(8 * mean(column(crop, 'leaf_area'))).toBeGreaterThan(2.5)
    expect(8 * mean(column(crop, 'leaf_area'))).toBeLessThan(6)
  })

  it("closes each plant's carbon balance", () => {
    for (const plant of nodesOf(crop, 'Plant')) {
      const value = (name) => getNumber(crop, plant, name)
      const gained = 0.44 * 0.3 + value('assimilated') - value('respired')
      expect(Math.abs(gained - 0.44 * value('biomass') - value('litter'))).toBeLessThan(1e-9)
    }
  })

  it('counts as litter the carbon of what falls and of what is pruned', async () => {
    const { world } = await startScenario(maize, { parameters: { plants: 1 }, outputs: {} })
    const organs = () => ['Leaf', 'Internode', 'Ear', 'Peduncle', 'Tassel'].flatMap((symbol) => nodesOf(world, symbol))
    const carbons = () => new Map(organs().map((organ) => [idOf(world, organ), getNumber(world, organ, 'carbon')]))
    let lost = 0
    for (let day = 0; day < 120; day++) {
      const before = carbons()
      if (day === 70) prune(world, nodesOf(world, 'Leaf').at(-3))
      if (day === 100) prune(world, nodesOf(world, 'Internode')[12])
      tick(world)
      const after = carbons()
      for (const [id, carbon] of before) if (!after.has(id)) lost += carbon
      expect(column(world, 'litter')[0]).toBeCloseTo(lost, 9)
    }
    expect(lost).toBeGreaterThan(5)
  })

  it('grows about as much in hourly weather as in its daily means', async () => {
    const weigh = async (hours) => {
      const sunshine = (hour) =>
        hours === 24 ? 800 / Math.PI : Math.max(0, 800 * Math.sin((Math.PI * (hour - 5.5)) / 12))
      const rows = Array.from({ length: (80 * 24) / hours }, (_, row) => ({
        date: new Date(Date.UTC(2021, 4, 1, row * hours)),
        ...{ duration: 3600 * hours, T: 22, Wind: 1, Rh: 0.6, Ri_SW_f: sunshine(row % 24) },
      }))
      const { world } = await startScenario(maize, {
        parameters: { plants: 2, periodic: true },
        weather: createWeather(rows),
        outputs: {},
      })
      runSimulation(world)
      const value = (name) => column(world, name)[0]
      expect(0.44 * (value('biomass') - 0.3) + value('litter')).toBeCloseTo(value('assimilated') - value('respired'), 9)
      return mean(column(world, 'biomass'))
    }
    expect(Math.abs((await weigh(1)) / (await weigh(24)) - 1)).toBeLessThan(0.1)
  })

  it('stays a dwarf when it has nothing but its seed to grow on', async () => {
    expect(column(await grow({ plants: 1, lightEfficiency: 0 }, 120), 'height')[0]).toBeLessThan(0.5)
  })

  it.each([{ specificLeafArea: 0 }, { earMass: -1 }, { leafAngle: 270 }, { leafCount: Infinity }])(
    'refuses %o',
    async (parameters) => {
      await expect(grow(parameters, 1)).rejects.toThrow(`maize: "${Object.keys(parameters)[0]}" takes a number`)
    },
  )

  it('draws green leaves with the area that its models count', async () => {
    const world = await grow({ plants: 1 }, 45)
    const drawn = mean(nodesOf(world, 'Leaf').map((leaf) => organArea(world, leaf)))
    expect(drawn / mean(column(world, 'green_area', 'Leaf'))).toBeCloseTo(1, 1)
  })

  it('gives the same plants for a seed, and others for another', async () => {
    const weigh = async (seed) => column(await grow({ plants: 4 }, 50, seed), 'biomass')
    expect(await weigh(2)).toEqual(await weigh(2))
    expect(new Set([...(await weigh(2)), ...(await weigh(3))]).size).toBe(8)
  })

  it('makes no more phytomers once its apex is cut off', async () => {
    const world = await grow({ plants: 1 }, 50)
    prune(world, nodesOf(world, 'Internode')[5])
    runSimulation(world, { steps: 30 })
    expect(nodesOf(world, 'Internode')).toHaveLength(5)
    expect(column(world, 'biomass')[0]).toBeGreaterThan(0)
  })
})
