import { expect, test } from 'vitest'
import {
  computeLight,
  descendants,
  type LightOptions,
  roots,
  runSimulation,
  startScenario,
} from '../../../src/index.ts'
import { maize } from '../../../src/library/index.ts'
import { sumOf } from './scenes.ts'

test('on a closed maize stand, voxels are within 5 % of the projection in all, and 10 % for the median plant', {
  timeout: 120_000,
}, async () => {
  const { world } = await startScenario(maize, { parameters: { plants: 64, periodic: true }, outputs: {} })
  runSimulation(world, { steps: 90 })
  const plants = descendants(world, roots(world)[0], { symbol: 'Plant' }).map((plant) => descendants(world, plant))
  const absorbed = (options: LightOptions) => {
    const { PAR } = computeLight(world, options)
    expect(PAR.intercepted / (8 * PAR.incident)).toBeGreaterThan(0.8)
    return { total: PAR.absorbed, byPlant: plants.map((organs) => sumOf(world, organs, 'Ra_PAR_q')) }
  }
  const sunnyDay = { weather: { date: '2021-07-20', duration: 86_400, Ri_SW_f: 320 }, latitude: 44 }
  for (const options of [{ periodic: true }, { periodic: true, ...sunnyDay }, {}]) {
    const [exact, fast] = [absorbed(options), absorbed({ ...options, method: 'voxels' })]
    const errors = fast.byPlant.map((value, at) => Math.abs(value / exact.byPlant[at] - 1)).sort((a, b) => a - b)
    expect(Math.abs(fast.total / exact.total - 1)).toBeLessThan(0.05)
    expect(errors[plants.length / 2]).toBeLessThan(0.1)
  }
})
