import { simulate } from 'phytomer'
import { fvcb, medlyn, monteith } from 'phytomer/library'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'

/** What PlantBiophysics.jl publishes for one leaf and one step, on other hardware. */
const PUBLISHED_MICROSECONDS = 5.3
const STEPS = 2000

/** One step of one leaf's energy balance, photosynthesis and stomata, with every output recorded. */
export default async function measure(): Promise<Measurement> {
  const options = {
    models: [monteith(), fvcb({ alpha: 0.24 }), medlyn({ g0: 0.03, g1: 12 })],
    status: { Ra_SW_f: 13.747, sky_fraction: 1, aPPFD: 1500, d: 0.03 },
    weather: { T: 20, Wind: 1, Rh: 0.65, P: 101.3, emissivity: 0.5848056484857892 },
    steps: STEPS,
  }
  checkAgreement('the assimilation', simulate(options).values.A[STEPS - 1] as number, 29.353021159302116, 1e-6)
  const { ours } = await race(
    () => simulate(options),
    () => {},
    { warmUp: 100, rounds: 101 },
  )
  return { ours: (1000 * ours) / STEPS, baseline: PUBLISHED_MICROSECONDS, unit: 'µs' }
}
