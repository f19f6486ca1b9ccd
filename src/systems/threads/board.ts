import { PhytomerError } from '../../error.ts'
import type { Order } from './work.ts'

export const MOST_CHUNKS = 256
export const MOST_THREADS = 64

// Cells of the board, each on a line of cache of its own.
/** The next ticket. A thread takes a chunk by taking its ticket, so chunks begin in order and nobody waits for a latecomer. */
const TICKET = 0
/** The change bits that helpers have set on plants. */
const MARKS = 16
/** Set from outside once a helper has died. */
export const LOST = 32
/** By chunk: `OPEN`, `DONE`, or `FAILED` plus the number of the helper. */
const STATES = 48
const [OPEN, DONE, FAILED] = [0, 1, 2]
/** By thread: the length of its report, then a UTF-16 unit a cell. */
const REPORTS = STATES + MOST_CHUNKS
const REPORT_SIZE = 8192

/** Looks at a cell before a thread sleeps on it, and milliseconds of one sleep. */
const SPINS = 20_000
const NAP = 50

/** The memory through which threads share out chunks and tell how each ended. */
export class Board {
  readonly cells: Int32Array
  /** The chunk that this thread is doing. */
  private chunk = 0

  constructor(cells: Int32Array) {
    this.cells = cells
  }

  static forThreads(count: number): Board {
    return new Board(new Int32Array(new SharedArrayBuffer(4 * (REPORTS + count * REPORT_SIZE))))
  }

  /** Opens chunks, once all earlier ones have ended, and returns the ticket of the first. */
  open(chunks: number): number {
    this.cells.fill(OPEN, STATES, STATES + chunks)
    return Atomics.load(this.cells, TICKET)
  }

  /** Takes the next chunk of an order, and gives its range; nothing if all are taken. */
  take({ first, chunks, size }: Order): [from: number, to: number] | undefined {
    for (;;) {
      const ticket = Atomics.load(this.cells, TICKET)
      const chunk = (ticket - first) >>> 0
      if (chunk >= chunks) return undefined
      if (Atomics.compareExchange(this.cells, TICKET, ticket, ticket + 1) !== ticket) continue
      this.chunk = chunk
      // Chunks shrink towards the end, so that the threads finish together.
      const edge = (at: number): number => Math.ceil(size * (1 - (1 - at / chunks) ** 2))
      return [edge(chunk), edge(chunk + 1)]
    }
  }

  /** Ends the chunk in hand, and returns its number. */
  finish(marks = 0, state = DONE): number {
    if (marks !== 0) Atomics.or(this.cells, MARKS, marks)
    Atomics.store(this.cells, STATES + this.chunk, state)
    Atomics.notify(this.cells, STATES + this.chunk)
    return this.chunk
  }

  /** Ends it with an error, which is written out because the main thread cannot read messages in mid-step. */
  fail(thread: number, error: unknown): void {
    const { message, stack, cause } = error instanceof Error ? error : new Error(String(error))
    const code = error instanceof PhytomerError ? error.code : 'thread-failed'
    const report = [code, message, (cause instanceof Error ? cause.stack : stack) ?? ''].join('\0')
    const length = Math.min(report.length, REPORT_SIZE - 1)
    const at = REPORTS + thread * REPORT_SIZE
    this.cells[at] = length
    for (let unit = 0; unit < length; unit++) this.cells[at + 1 + unit] = report.charCodeAt(unit)
    this.finish(0, FAILED + thread)
  }

  /** The error with which a helper ended a chunk, if any. */
  errorOf(chunk: number): PhytomerError | undefined {
    const state = this.cells[STATES + chunk]
    if (state < FAILED) return undefined
    const at = REPORTS + (state - FAILED) * REPORT_SIZE
    const report = String.fromCharCode(...this.cells.subarray(at + 1, at + 1 + this.cells[at]))
    const [code, message = '', stack] = report.split('\0')
    return new PhytomerError(code, message, { cause: Object.assign(new Error(message), { stack }) })
  }

  takeMarks(): number {
    return Atomics.exchange(this.cells, MARKS, 0)
  }

  /** Waits for the first so many chunks to end: by default, those before the one in hand. */
  awaitChunks(count = this.chunk): void {
    for (let at = STATES; at < STATES + count; at++) {
      for (let spin = 0; Atomics.load(this.cells, at) === OPEN; spin++) {
        if (spin < SPINS) continue
        this.checkHelpers()
        Atomics.wait(this.cells, at, OPEN, NAP)
      }
    }
  }

  checkHelpers(): void {
    if (Atomics.load(this.cells, LOST) === 0) return
    const cause = 'A helper thread has died: a model ended its process, or memory ran out.'
    throw new PhytomerError('thread-lost', `${cause} Start anew, with fewer threads if memory is short.`)
  }
}
