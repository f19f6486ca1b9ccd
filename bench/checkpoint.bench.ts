import { descendants, roots, runSimulation, startScenario } from 'phytomer'
import { readCheckpoint, writeCheckpoint } from 'phytomer/io'
import { maize } from 'phytomer/library'
import { checkAgreement, type Measurement, median } from './harness/measure.ts'

const OPTIONS = { parameters: { plants: 2500 }, outputs: {} }
const DAYS = 90

/** Saving a maize stand of about 100,000 organs and reading it into a new world, against growing it again. */
export default async function measure(): Promise<Measurement> {
  const { world } = await startScenario(maize, OPTIONS)
  const started = performance.now()
  runSimulation(world, { steps: DAYS })
  const baseline = performance.now() - started
  const organs = descendants(world, roots(world)[0]).length
  const writes: number[] = []
  const reads: number[] = []
  let size = 0
  for (let round = 0; round < 3; round++) {
    const fresh = (await startScenario(maize, OPTIONS)).world
    const start = performance.now()
    const bytes = writeCheckpoint(world)
    const middle = performance.now()
    readCheckpoint(fresh, bytes)
    reads.push(performance.now() - middle)
    writes.push(middle - start)
    size = bytes.length
    checkAgreement('the nodes', descendants(fresh, roots(fresh)[0]).length, organs, 0)
  }
  const [write, read] = [median(writes), median(reads)]
  console.error(
    `${organs} nodes, ${(size / 1e6).toFixed(1)} MB: written in ${write.toFixed(0)} ms, read in ${read.toFixed(0)} ms`,
  )
  return { ours: write + read, baseline, unit: 'ms' }
}
