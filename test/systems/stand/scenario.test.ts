import { inspect } from 'node:util'
import { defineModel, defineScenario, sow, startScenario, syntheticWeather, tick } from 'phytomer'
import { maize } from 'phytomer/library'
import { expect, it } from 'vitest'

const setup = (world) => sow(world, maize(), { count: 1, density: 8 })
const weatherFrom = (start) => syntheticWeather({ latitude: 44, start: new Date(start), days: 300 })

it('a scenario warns of weather that starts long before the sowing date, where a species skips it', async () => {
  const warningsOf = async (source, start) =>
    (await startScenario(source, { weather: weatherFrom(start) })).simulation.warnings
  expect(await warningsOf(defineScenario({ setup }), '2021-01-01')).toEqual([
    { code: 'early-sowing', message: expect.stringMatching(/2021-01-01, but maize is usually sown on 2021-04-20/) },
  ])
  expect(await warningsOf(defineScenario({ setup }), '2021-04-10')).toEqual([])
  expect(await warningsOf(maize, '2021-01-01')).toEqual([])
})

async function reading(read) {
  const probe = defineModel({ process: 'probe', weather: ['T'], run: (_, __, { weather }) => void read(weather) })
  const { world } = await startScenario(defineScenario({ setup, models: { Plant: [probe()] } }))
  return () => tick(world)
}

it.each(['Wind', 'Temp', 'duration'])('a model that reads weather.%s without declaring it is told so', async (name) => {
  expect(await reading((weather) => weather[name])).toThrow(
    expect.objectContaining({
      code: 'missing-weather',
      message: expect.stringMatching(new RegExp(`probe, node 2, step 1: It reads weather.${name}, which`)),
    }),
  )
})

it('a model can log its weather', async () => {
  const logs = []
  const step = await reading((weather) => logs.push(JSON.stringify(weather), inspect(weather)))
  step()
  expect(logs).toEqual([expect.stringMatching(/^{"T":[\d.]+}$/), expect.stringMatching(/T: [\d.]+/)])
})

it('a model that was not called is named by its place in the user’s own list', async () => {
  const models = { Leaf: [defineModel({ process: 'probe', run() {} })] }
  await expect(startScenario(defineScenario({ setup, models }))).rejects.toThrow(/item 1 is not a model/)
})
