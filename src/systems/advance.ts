import { stateOf, type World } from '../components/world.ts'
import { checkCounts, checkNumbers } from '../math/arguments.ts'
import { checkOptions } from '../options.ts'
import { runOf } from './models/run.ts'
import { type System, tick } from './schedule.ts'
import { finishTick } from './topology/finish-tick.ts'

/** The pace at which `advance` turns a game's time into steps. */
export interface AdvanceOptions {
  /** Steps in a second of the game's time. It may change from one call to the next, and 0 pauses. Default: 10. */
  stepsPerSecond?: number
  /** The most steps that one call runs. Time beyond them is dropped, so a slow frame leaves no debt. Default: 4. */
  maxSteps?: number
  /** The systems of each tick. Default: `schedule`. */
  systems?: readonly System[]
}

/** What one call of `advance` did. */
export interface Advance {
  /** The steps that it ran, often 0. */
  readonly steps: number
  /** Where to draw between the step before (0) and the last (1). It rests at 1 once the simulation has ended. */
  readonly blend: number
  /** Whether the world's simulation has run its last step. */
  readonly hasEnded: boolean
}

/** @internal How far `advance` has taken a world. */
export interface StepClock {
  /** All the steps that it has run. */
  steps: number
  /** The share of the next step's time that has passed. */
  phase: number
  blend: number
  /** Whether the last step that fell due came after the simulation's end. */
  isResting: boolean
}

/** Of a step. Without it six frames of 1/60 s would add up to just under a tenth of a second. */
const ROUNDING = 1e-9

const createClock = (): StepClock => ({ steps: 0, phase: 0, blend: 1, isResting: false })

/** @internal */
export function stepClockOf(world: World): StepClock {
  return stateOf(world, createClock)
}

/**
 * Lets some seconds of a game's time pass, and runs the steps that fall due. Steps are of fixed length, so the plants
 * are the same at any frame rate. A world with no simulation ticks for ever.
 */
export function advance(world: World, seconds: number, options: AdvanceOptions = {}): Advance {
  checkOptions('advance', options, ['stepsPerSecond', 'maxSteps', 'systems'])
  const { stepsPerSecond = 10, maxSteps = 4, systems } = options
  checkNumbers('advance', { seconds, stepsPerSecond }, 0)
  checkCounts('advance', { maxSteps }, 1)
  const clock = stepClockOf(world)
  const before = clock.steps
  const owed = Math.min(clock.phase + seconds * stepsPerSecond, Number.MAX_SAFE_INTEGER)
  const due = Math.floor(owed + ROUNDING)
  clock.phase = Math.max(owed - due, 0)
  for (let count = Math.min(due, maxSteps); count > 0; count--) {
    clock.isResting = hasEnded(world)
    // A game goes on removing organs after the last step, and their entities must still be freed.
    if (clock.isResting) finishTick(world)
    else {
      tick(world, { systems })
      clock.steps++
    }
  }
  clock.blend = clock.isResting ? 1 : clock.phase
  return { steps: clock.steps - before, blend: clock.blend, hasEnded: hasEnded(world) }
}

function hasEnded(world: World): boolean {
  const run = runOf(world)
  return run !== undefined && run.progress.step >= run.stepCount
}
