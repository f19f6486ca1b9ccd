import { extname, resolve } from 'node:path'
import { MessageChannel, Worker } from 'node:worker_threads'
import { checkThreadCount, type Reply, type Threads } from '../../systems/threads/threads.ts'
import { speciesNamed } from '../load-scenario.ts'

const WARDEN = new URL(`warden${extname(import.meta.url)}`, import.meta.url)

/**
 * Threads for `startScenario` in Node. Code cannot be sent to a thread, so each helper loads the scenario itself from
 * `source`: the name of a built-in species, or the path of a module that exports the scenario by default.
 */
export function nodeThreads(count: number, source: string): Threads {
  const path = speciesNamed(source) ? source : resolve(source)
  return {
    count: checkThreadCount(count),
    hire(greetings) {
      const channels = greetings.map(() => new MessageChannel())
      const ports = channels.map(({ port2 }) => port2)
      const workerData = { source: path, ports, cells: greetings[0].cells }
      // The flags of this process may be ones that a worker refuses, such as --input-type.
      const warden = new Worker(WARDEN, { workerData, transferList: ports, execArgv: [] })
      const loss = new Promise<Reply>((settle) => {
        warden.on('message', (failure: string) => settle({ failure }))
        warden.on('error', ({ message }) => settle({ failure: message }))
      })
      const replies = channels.map(({ port1 }, at) => {
        port1.postMessage(greetings[at])
        return Promise.race([loss, new Promise<Reply>((settle) => port1.once('message', settle))])
      })
      Promise.all(replies).then(() => warden.unref())
      return {
        replies,
        post(message) {
          for (const { port1 } of channels) port1.postMessage(message)
        },
        stop() {
          for (const { port1 } of channels) port1.close()
          warden.terminate()
        },
      }
    },
  }
}
