import { stateOf, type World } from '../../components/world.ts'
import { type Board, MOST_CHUNKS } from './board.ts'
import { Mirror } from './mirror.ts'
import type { Order, Work } from './work.ts'

/** Milliseconds. Shorter work is over before a helper has woken up. */
const LEAST_TIME = 0.25
const CHUNKS_A_THREAD = 8

/** The helpers of a world, as the main thread sees them. */
export interface Crew {
  post(message: unknown): void
  stop(): void
}

/** A thread's part in a team. A world that runs on one thread has none. */
export interface Team {
  readonly board: Board
  /** Threads, the main one included. */
  readonly size: number
  /** The number of this one: 0 for the main thread. */
  readonly thread: number
  /** On the main thread only. */
  readonly crew?: Crew
  /** The options of the simulation whose models the helpers have too. */
  readonly simulation?: object
  /** For tests: the main thread leaves every chunk of all work to the helpers. */
  readonly delegates?: boolean
}

interface Seat {
  team: Team | undefined
  mirror: Mirror
  /** Milliseconds that one item of each work took on the main thread, the last time. */
  readonly paces: WeakMap<Work, number>
}

const createSeat = (): Seat => ({ team: undefined, mirror: new Mirror(), paces: new WeakMap() })

export function teamOf(world: World): Team | undefined {
  return stateOf(world, createSeat).team
}

export function joinTeam(world: World, team: Team | undefined): void {
  stateOf(world, createSeat).team = team
}

/** To be called after work that leaves the helpers' fields unlike those that they were sent. */
export function resendAll(world: World): void {
  stateOf(world, createSeat).mirror = new Mirror()
}

/** Does `size` items of work: with the helpers, if the world has any and the work is long enough. */
export function split(world: World, work: Work, size: number): void {
  if (!world.memory.shared || world.memory.isSplit) work.run(0, size, 0)
  else if (size > 0) splitOrTime(world, work, size)
}

function splitOrTime(world: World, work: Work, size: number): void {
  const { team, mirror, paces } = stateOf(world, createSeat)
  const isLong = team?.delegates || (size > 1 && size * (paces.get(work) ?? 0) >= LEAST_TIME)
  const news = team && isLong ? work.announce() : undefined
  if (!team?.crew || news === undefined) {
    const start = performance.now()
    work.run(0, size, 0)
    paces.set(work, (performance.now() - start) / size)
    return
  }
  team.board.checkHelpers()
  const chunks = Math.min(2 * size, CHUNKS_A_THREAD * team.size, MOST_CHUNKS)
  const outline = mirror.newOutline(world)
  const patches = mirror.patchesFor(work.parts())
  const order = { name: work.name, news, outline, patches, size, chunks, first: team.board.open(chunks) }
  team.crew.post(order)
  world.memory.isSplit = true
  try {
    const pace = takePart(team, work, order)
    if (pace >= 0) paces.set(work, pace)
  } finally {
    world.memory.isSplit = false
    world.plants.pending |= team.board.takeMarks()
  }
}

/** Does chunks until none is left, and returns the time of an item. The error thrown is the first in the order of items. */
function takePart({ board, delegates }: Team, work: Work, order: Order): number {
  const errors = new Map<number, unknown>()
  const start = performance.now()
  let items = 0
  for (let range = delegates ? undefined : board.take(order); range; range = board.take(order)) {
    try {
      if (errors.size === 0) work.run(range[0], range[1], 0)
      items += range[1] - range[0]
      board.finish()
    } catch (error) {
      errors.set(board.finish(), error)
    }
  }
  const pace = items > 0 ? (performance.now() - start) / items : Number.NaN
  board.awaitChunks(order.chunks)
  for (let chunk = 0; chunk < order.chunks; chunk++) {
    const error = errors.get(chunk) ?? board.errorOf(chunk)
    if (error) throw error
  }
  return pace
}
