import { readFileSync } from 'node:fs'
import { getNumber, nodesOf, runSimulation, startScenario } from 'phytomer'
import { expect, it } from 'vitest'
import sunflower from '../../../examples/sunflower.ts'

it('the sunflower example is a whole species, which competes for light, in under a hundred lines', async () => {
  const source = readFileSync(new URL('../../../examples/sunflower.ts', import.meta.url), 'utf8')
  expect(source.split('\n').length).toBeLessThan(100)
  const weigh = async (density) => {
    const { world } = await startScenario(sunflower, { parameters: { plants: 9, density, periodic: true } })
    runSimulation(world)
    expect([nodesOf(world, 'Leaf').length, nodesOf(world, 'Head').length]).toEqual([9 * 24, 9])
    return getNumber(world, nodesOf(world, 'Plant')[4], 'biomass')
  }
  expect(await weigh(25)).toBeLessThan(0.7 * (await weigh(1)))
})
