import {
  areaOf,
  boundsOf,
  childrenOf,
  createWorld,
  descendants,
  getNumber,
  nodesOf,
  organMesh,
  poseOf,
  prune,
  runSimulation,
  sow,
  startGrowth,
  startScenario,
} from 'phytomer'
import { oilPalm } from 'phytomer/library'
import { beforeAll, describe, expect, it } from 'vitest'
import { loadScenario } from '../../../src/node/load-scenario.ts'

const sum = (values) => values.reduce((total, value) => total + value, 0)
const column = (world, name, symbol = 'Plant') => nodesOf(world, symbol).map((node) => getNumber(world, node, name))
const first = (world, name, symbol = 'Plant') => column(world, name, symbol)[0]
const zenith = (world, node) => (Math.acos(poseOf(world, node).heading[2]) * 180) / Math.PI

/** One palm, in monthly steps. With `periodic` it stands for a whole plantation. */
async function grow(months, parameters = {}, seed?) {
  const { world } = await startScenario(oilPalm, { parameters: { plants: 1, ...parameters }, seed, outputs: {} })
  runSimulation(world, { steps: months })
  return world
}

function expectClosedBalance(world) {
  const value = (name) => first(world, name)
  const income = 0.44 * oilPalm.parameters.seedlingMass + value('assimilated')
  const spent = value('respired') + value('litter') + 0.44 * (value('biomass') + value('bunch_yield'))
  expect(Math.abs(spent / income - 1)).toBeLessThan(1e-9)
}

describe('an oil palm of twelve years, at 143 a hectare', () => {
  let world: Awaited<ReturnType<typeof grow>>
  let yieldAtEight: number
  beforeAll(async () => {
    world = await grow(98, { periodic: true })
    yieldAtEight = first(world, 'bunch_yield')
    runSimulation(world, { steps: 48 })
  })

  it('has the size and the yield of a plantation palm', () => {
    const expectWithin = (value, least, most) => {
      expect(value).toBeGreaterThan(least)
      expect(value).toBeLessThan(most)
    }
    expectWithin(first(world, 'trunk_height'), 3, 7)
    expectWithin(nodesOf(world, 'Frond').length, 35, 45)
    expectWithin(0.0143 * first(world, 'leaf_area'), 4, 7)
    expectWithin(143e-6 * first(world, 'biomass'), 50, 110)
    const freshTonnesPerHectareAndYear = (143e-6 * (first(world, 'bunch_yield') - yieldAtEight)) / 0.53 / 4
    expectWithin(freshTonnesPerHectareAndYear, 15, 35)
  })

  it('is as tall and as leafy as it is drawn', () => {
    const [palm] = nodesOf(world, 'Plant')
    expect(Math.abs(first(world, 'height') / boundsOf(world, palm).max[2] - 1)).toBeLessThan(0.1)
    for (const frond of nodesOf(world, 'Frond').slice(6, -6)) {
      const counted = descendants(world, frond, { symbol: 'Leaflets' }).map((node) =>
        getNumber(world, node, 'green_area'),
      )
      expect(Math.abs(sum(counted) / areaOf(world, frond, { symbol: 'Leaflets' }) - 1)).toBeLessThan(0.1)
    }
  })

  it('sets each frond 137.5° round from the one before', () => {
    const bearings = nodesOf(world, 'Frond')
      .slice(5, 20)
      .map((frond) => poseOf(world, frond).heading)
      .map(([x, y]) => Math.atan2(y, x))
    for (let at = 1; at < bearings.length; at++) {
      const turn = (Math.acos(Math.cos(bearings[at] - bearings[at - 1])) * 180) / Math.PI
      expect(Math.abs(turn - 137.5)).toBeLessThan(5)
    }
  })

  it('holds its spear upright and shut, and arches an old rachis', () => {
    const fronds = nodesOf(world, 'Frond')
    const anglesOf = (frond) => descendants(world, frond, { symbol: 'Rachis' }).map((node) => zenith(world, node))
    expect(Math.max(...anglesOf(fronds.at(-1)))).toBeLessThan(15)
    expect(getNumber(world, fronds.at(-1), 'opening')).toBe(0)
    const angles = anglesOf(fronds[15])
    expect(angles).toEqual(angles.toSorted((one, other) => one - other))
    expect(angles.at(-1) - angles[0]).toBeGreaterThan(30)
  })

  it('lets its leaflets sag', () => {
    const leaflets = descendants(world, nodesOf(world, 'Frond')[12], { symbol: 'Leaflets' })[8]
    const { base, normal } = poseOf(world, leaflets)
    const { positions } = organMesh(world, leaflets)
    const rises = Array.from({ length: positions.length / 3 }, (_, vertex) =>
      sum([0, 1, 2].map((axis) => normal[axis] * (positions[3 * vertex + axis] - base[axis]))),
    )
    // Unbent, most of them would stand above their plane.
    expect(sum(rises) / rises.length).toBeLessThan(-0.03)
  })

  it('keeps a base on its trunk for every frond that has fallen', () => {
    expect(nodesOf(world, 'FrondBase')).toHaveLength(first(world, 'phytomers') - nodesOf(world, 'Frond').length)
  })

  it('bears bunches in the axils of its older fronds', () => {
    const bearers = nodesOf(world, 'Frond').map((frond) => descendants(world, frond, { symbol: 'Bunch' }).length)
    expect(sum(bearers)).toBeGreaterThan(0)
    expect(sum(bearers.slice(-14))).toBe(0)
  })

  it('closes its carbon balance', () => expectClosedBalance(world))
})

describe('oil palm', () => {
  it('widens its trunk before it raises it', async () => {
    const world = await grow(36)
    expect(first(world, 'Width', 'Trunk')).toBeGreaterThan(0.9 * oilPalm.parameters.trunkDiameter)
    expect(first(world, 'trunk_height')).toBeLessThan(1)
  })

  it('weighs less and yields less in a crowd', async () => {
    const [open, crowded] = [await grow(96), await grow(96, { periodic: true, density: 0.04 })]
    expect(first(crowded, 'biomass')).toBeLessThan(0.67 * first(open, 'biomass'))
    expect(first(crowded, 'bunch_yield')).toBeLessThan(0.5 * first(open, 'bunch_yield'))
  })

  it('grows alike in steps of two days and of sixty', () => {
    const [fine, coarse] = [2, 60].map((days) => {
      const world = createWorld()
      sow(world, oilPalm())
      const weather = { T: 26, Ri_SW_f: 200, duration: days * 86_400 }
      startGrowth(world, { weather, steps: 600 / days, outputs: {}, checkNaN: true })
      runSimulation(world)
      expectClosedBalance(world)
      return world
    })
    expect(first(coarse, 'phytomers')).toBe(first(fine, 'phytomers'))
    for (const name of ['height', 'leaf_area', 'biomass']) {
      expect(Math.abs(first(coarse, name) / first(fine, name) - 1), name).toBeLessThan(0.1)
    }
  })

  it('gives the same palms for a seed, and others for another', async () => {
    const weigh = async (seed) => column(await grow(6, { plants: 2 }, seed), 'biomass')
    expect(await weigh(2)).toEqual(await weigh(2))
    expect(new Set([...(await weigh(2)), ...(await weigh(3))]).size).toBe(4)
  })

  it('goes on, with its balance closed, whatever is pruned', async () => {
    const world = await grow(40)
    for (const symbol of ['Bunch', 'Leaflets', 'Rachis', 'FrondBase', 'Frond', 'Trunk']) {
      const nodes = nodesOf(world, symbol)
      prune(world, nodes[nodes.length >> 1])
      runSimulation(world, { steps: 2 })
      expectClosedBalance(world)
    }
    expect(childrenOf(world, nodesOf(world, 'Plant')[0])).toEqual([])
    expect([first(world, 'height'), first(world, 'leaf_area')]).toEqual([0, 0])
  })

  it('makes a new crown after losing every frond', async () => {
    const world = await grow(40)
    const before = first(world, 'leaf_area')
    for (const frond of nodesOf(world, 'Frond')) prune(world, frond)
    runSimulation(world, { steps: 36 })
    expect(first(world, 'leaf_area')).toBeGreaterThan(before)
    expectClosedBalance(world)
  })

  it.each([{ frondMass: 0 }, { bunchMass: -1 }, { variation: 1 }])('refuses %o', async (parameters) => {
    await expect(grow(1, parameters)).rejects.toThrow(`"${Object.keys(parameters)[0]}" takes a number`)
  })

  it.each(['oil-palm', 'oilPalm', 'oilpalm', 'oil_palm', 'palm'])('is found as %s', async (name) => {
    expect((await loadScenario(name)).name).toBe('oil-palm')
  })
})
