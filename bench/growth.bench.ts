import { tick } from 'phytomer'
import { type Measurement, median } from './harness/measure.ts'
import { countOrgans, DAYS, growClosedStand } from './step/maize-stand.ts'

async function timePerOrgan(organs: number): Promise<number> {
  // Day by day, a million organs would take most of a minute to grow.
  const world = await growClosedStand(organs, { stride: 3 })
  const times = Array.from({ length: DAYS.rounds }, () => {
    const start = performance.now()
    tick(world)
    return (1e6 * (performance.now() - start)) / countOrgans(world)
  })
  return median(times)
}

/** What a day of maize costs per organ at 1,000,000 organs, against the same at 100,000. */
export default async function measure(): Promise<Measurement> {
  const baseline = await timePerOrgan(100_000)
  const ours = await timePerOrgan(1_000_000)
  console.error(`At 10,000 organs: ${(await timePerOrgan(10_000)).toFixed(0)} ns an organ`)
  return { ours, baseline, unit: 'ns' }
}
