import { PhytomerError } from '../../src/error.ts'
import type { Calls, Reply, Request } from '../protocol.ts'

/** A worker with one world. Each source gets its own, so a runaway scenario can always be stopped. */
export class Engine {
  readonly #worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' })
  readonly #waiting: ((reply: Reply) => void)[] = []

  constructor() {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#waiting.shift()?.(data)
    this.#worker.onerror = ({ message = 'its code could not be loaded' }) => {
      const error = { code: 'no-worker', message: `The simulation stopped: ${message}. Reload the page.` }
      for (const settle of this.#waiting.splice(0)) settle({ error })
    }
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    this.#worker.postMessage({ name, args } satisfies Request)
    return new Promise((resolve, reject) => {
      this.#waiting.push((reply) => {
        if ('error' in reply) reject(new PhytomerError(reply.error.code, reply.error.message))
        else resolve(reply.result as Awaited<ReturnType<Calls[Name]>>)
      })
    })
  }

  /** Calls that are under way never settle, which ends whatever was waiting on them. */
  close(): void {
    this.#waiting.length = 0
    this.#worker.terminate()
  }
}
