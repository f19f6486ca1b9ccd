// The thread that starts the helpers. The main thread cannot hear of a death while it waits in mid-step, so this one listens.
import { extname } from 'node:path'
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads'
import { LOST } from '../../systems/threads/board.ts'

const { source, ports, cells } = workerData as { source: string; ports: MessagePort[]; cells: Int32Array }
const HELPER = new URL(`helper${extname(import.meta.url)}`, import.meta.url)

function reportLoss(cause: string): void {
  Atomics.store(cells, LOST, 1)
  parentPort?.postMessage(cause)
}

for (const port of ports) {
  new Worker(HELPER, { workerData: { source, port }, transferList: [port] })
    .on('error', ({ message }) => reportLoss(message))
    .on('exit', (code) => reportLoss(`it ended with the code ${code}.`))
}
