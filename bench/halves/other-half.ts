import { parentPort, workerData } from 'node:worker_threads'
import { tick } from 'phytomer'
import { sowStand } from '../step/maize-stand.ts'

/** `days` holds how many the main thread has begun, then how many this one has ended. */
const { organs, days } = workerData as { organs: number; days: Int32Array }
const world = await sowStand(organs)
parentPort?.postMessage('sown')
for (let day = 0; ; day++) {
  Atomics.wait(days, 0, day)
  tick(world)
  Atomics.store(days, 1, day + 1)
  Atomics.notify(days, 1)
}
