import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { tick } from 'phytomer'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'
import { countOrgans, DAYS, isClosed, sowStand } from './step/maize-stand.ts'

const ORGANS = 200_000
/** Milliseconds. */
const LONGEST_DAY = 60_000

/**
 * What the machine gives `threads` to work with: its days, on two threads that each have a half stand of their own and share
 * nothing, births included, against the whole stand on one.
 */
export default async function measure(): Promise<Measurement> {
  const days = new Int32Array(new SharedArrayBuffer(8))
  const worker = new Worker(new URL('halves/other-half.js', import.meta.url), {
    workerData: { organs: ORGANS / 2, days },
    execArgv: [],
  })
  await once(worker, 'message')
  worker.unref()
  const [whole, half] = [await sowStand(ORGANS), await sowStand(ORGANS / 2)]
  const growHalves = (): void => {
    const day = Atomics.add(days, 0, 1)
    Atomics.notify(days, 0)
    tick(half)
    if (Atomics.wait(days, 1, day, LONGEST_DAY) === 'timed-out') throw new Error('The other half has stopped.')
  }
  do {
    growHalves()
    tick(whole)
  } while (!isClosed(whole))
  const result = await race(growHalves, () => tick(whole), DAYS)
  checkAgreement('the number of organs', 2 * countOrgans(half), countOrgans(whole), 0.01 * ORGANS)
  return result
}
