import type { World } from '../../components/world.ts'
import { PhytomerError, type Warning } from '../../error.ts'
import { Board, MOST_THREADS } from './board.ts'
import { type Crew, joinTeam, teamOf } from './team.ts'

/** @internal The first message to a helper. */
export interface Greeting {
  readonly cells: Int32Array
  readonly thread: number
  readonly size: number
  /** For `startScenario`. */
  readonly options: object
}

/** @internal A helper's only message: what its models are like, or why it could not start. */
export type Reply = { readonly models: string } | { readonly failure: string }

/** How many threads a run gets, and how they are started. Make it with `nodeThreads` or `webThreads`. */
export interface Threads {
  /** The calling thread included. */
  readonly count: number
  /** @internal Why there can be no helpers here. */ readonly obstacle?: string
  /** @internal Starts a helper for each greeting. */
  hire(greetings: readonly Greeting[]): Crew & { readonly replies: readonly Promise<Reply>[] }
}

/** @internal */
export function checkThreadCount(count: number): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_THREADS) return count
  throw new PhytomerError(
    'bad-option',
    `There cannot be ${count} threads. Give a whole number from 1 to ${MOST_THREADS}.`,
  )
}

/** What `webThreads` needs of a browser's `Worker`. */
export interface ThreadWorker {
  postMessage(message: unknown): void
  terminate(): void
}

/**
 * Threads for `startScenario` in a browser. `createWorker` starts a module worker that calls `serveThread` with the same
 * scenario. The run must itself be in a worker, of a cross-origin-isolated page; elsewhere it keeps to one thread.
 */
export function webThreads(count: number, createWorker: () => ThreadWorker): Threads {
  return {
    count: checkThreadCount(count),
    obstacle: webObstacle(),
    hire(greetings) {
      const workers = greetings.map(() => createWorker() as Worker)
      const greet = (worker: Worker, at: number): Promise<Reply> =>
        new Promise((resolve) => {
          worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data)
          worker.onerror = (event) => {
            event.preventDefault()
            resolve({ failure: event.message ?? 'its code could not be loaded' })
          }
          worker.postMessage(greetings[at])
        })
      return {
        replies: workers.map(greet),
        post(message) {
          for (const worker of workers) worker.postMessage(message)
        },
        stop() {
          for (const worker of workers) worker.terminate()
        },
      }
    },
  }
}

function webObstacle(): string | undefined {
  if (!globalThis.crossOriginIsolated) {
    return 'the page is not cross-origin isolated. Serve it with "Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"'
  }
  return 'document' in globalThis ? "a page's own thread may not wait for others. Start the run in a worker" : undefined
}

/** Ends the helper threads of a world, which goes on with one. In Node they never keep the process alive. */
export function stopThreads(world: World): void {
  teamOf(world)?.crew?.stop()
  joinTeam(world, undefined)
}

/** @internal Helpers that are setting a scenario up. */
export interface Hiring {
  /** Waits for them, and gives them to the world. Its models go to them only if they are like theirs. */
  join(simulation: object, models: string): Promise<Warning[]>
  cancel(): void
}

/** @internal Starts the helpers of a world, so that they set up while the caller does. */
export function hire(world: World, threads: Threads, options: object): Hiring {
  if (typeof threads?.hire !== 'function') {
    throw new PhytomerError('bad-option', 'The threads option takes the result of nodeThreads or webThreads.')
  }
  const { count: size } = threads
  const obstacle =
    threads.obstacle ?? (world.memory.shared ? undefined : 'its world was made beforehand. Leave the world option out')
  if (size === 1 || obstacle) {
    const warnings = size === 1 ? [] : [{ code: 'one-thread', message: `The run keeps to one thread: ${obstacle}.` }]
    return { join: async () => warnings, cancel() {} }
  }
  const board = Board.forThreads(size)
  const greetings = Array.from({ length: size - 1 }, (_, at) => ({ cells: board.cells, thread: at + 1, size, options }))
  const began = performance.now()
  const crew = threads.hire(greetings)
  return {
    cancel: () => crew.stop(),
    async join(simulation, models) {
      const replies = await withinPatience(crew.replies, performance.now() - began)
      for (const reply of replies) {
        if ('failure' in reply)
          throw new PhytomerError('thread-failed', `A helper thread could not start: ${reply.failure}`)
      }
      const isAlike = replies.every((reply) => 'models' in reply && reply.models === models)
      joinTeam(world, { board, size, thread: 0, crew, simulation: isAlike ? simulation : undefined })
      const message =
        'Models run on one thread: the helpers were given another scenario, or it sets up differently each time.'
      return isAlike ? [] : [{ code: 'serial-models', message }]
    },
  }
}

/** Milliseconds that helpers get to start, besides ten times what the main thread took to set up. */
const PATIENCE = 60_000

async function withinPatience(replies: readonly Promise<Reply>[], setUpTime: number): Promise<Reply[]> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const failure = 'it does not answer. Check that its setup ends and, in a browser, that it calls serveThread at once.'
  const silence = new Promise<Reply>((resolve) => {
    timer = setTimeout(resolve, PATIENCE + 10 * setUpTime, { failure })
  })
  const answers = await Promise.all(replies.map((reply) => Promise.race([reply, silence])))
  clearTimeout(timer)
  return answers
}
