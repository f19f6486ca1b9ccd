import { simulate } from 'phytomer'
import { toy } from 'phytomer/library'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'

/** What PlantSimEngine.jl publishes for the same year, on other hardware. */
const PUBLISHED_MICROSECONDS = 260
const RUNS = 20

/** A year of daily steps of the toy leaf-area model: the whole call, from its checks to its table of outputs. */
export default async function measure(): Promise<Measurement> {
  const TT_cu = Float64Array.from({ length: 365 }, (_, day) => 6 * day)
  const options = { models: [toy.lai()], series: { TT_cu } }
  const expected = 8 / (1 + Math.exp((800 - 900) / 110)) - 8 / (1 + Math.exp((1500 - 900) / 20))
  checkAgreement('the leaf area at 900 °C d', simulate(options).values.LAI[150] as number, expected, 1e-12)
  const runAll = (): void => {
    for (let run = 0; run < RUNS; run++) simulate(options)
  }
  const { ours } = await race(runAll, () => {}, { warmUp: 400, rounds: 201 })
  return { ours: (1000 * ours) / RUNS, baseline: PUBLISHED_MICROSECONDS, unit: 'µs' }
}
