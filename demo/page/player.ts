import type { Frame } from '../protocol.ts'
import type { Engine } from './engine.ts'
import { showError } from './notices.ts'
import type { Picture } from './picture.ts'

/** Milliseconds that a worker may spend on steps before it sends a picture, in play and on the way to a step. */
const PLAY_BUDGET = 100
const SEEK_BUDGET = 400
/** Milliseconds in which a single step is blended. */
const STEP_BLEND = 250

export interface PlayerListeners {
  /** A frame is now on show. */
  onFrame(frame: Frame): void
  /** It has started or stopped. */
  onChange(): void
}

/** Paces a run. The worker computes the next step while the picture blends to the present one. */
export class Player {
  isPlaying = false
  /** Steps a second. */
  speed = 1
  /** The step on show. */
  step = 0
  readonly #engine: Engine
  readonly #picture: Picture
  readonly #listeners: PlayerListeners
  #lastStep: number
  /** The step that it is hurrying to, or has reached. */
  #goal = 0
  #running?: Promise<void>

  constructor(engine: Engine, picture: Picture, stepCount: number, listeners: PlayerListeners) {
    this.#engine = engine
    this.#picture = picture
    this.#lastStep = stepCount
    this.#listeners = listeners
  }

  get hasEnded(): boolean {
    return this.step >= this.#lastStep
  }

  /** The step on show, or the later one that was asked for. */
  get destination(): number {
    return Math.min(Math.max(this.#goal, this.step), this.#lastStep)
  }

  /** The step at which the user has stopped it. A run that played to its end has none. */
  get pausedAt(): number | undefined {
    return this.isPlaying || (this.hasEnded && this.#goal < this.#lastStep) ? undefined : this.destination
  }

  play(): void {
    this.isPlaying = true
    this.#start()
  }

  /** It settles when the step that was under way is on show. */
  async pause(): Promise<void> {
    this.isPlaying = false
    this.#listeners.onChange()
    await this.#running
  }

  /** Goes forward to a step as fast as it can, and pauses there. */
  seek(step: number): void {
    this.isPlaying = false
    this.#goal = step
    this.#start()
  }

  /** Shows a frame that the user asked for, without waiting for the blend under way. */
  async present(frame: Frame): Promise<void> {
    this.#picture.hurry()
    await this.#show(frame, 0)
  }

  async #show(frame: Frame, duration: number): Promise<void> {
    if (frame.problem) showError(frame.problem.message)
    if (frame.problem?.endsRun) this.#lastStep = frame.step
    await this.#picture.queue(frame.snapshot, duration)
    this.step = frame.step
    this.#listeners.onFrame(frame)
  }

  #start(): void {
    this.#listeners.onChange()
    this.#running ??= this.#run()
      .catch(showError)
      .then(() => {
        this.#running = undefined
        return this.pause()
      })
  }

  async #run(): Promise<void> {
    while (!this.hasEnded && (this.isPlaying || this.step < this.#goal)) await this.#advance()
  }

  async #advance(): Promise<void> {
    const behind = this.#goal - this.step
    const asked = performance.now()
    const perFrame = Math.max(1, Math.round((this.speed * this.#picture.frameTime) / 1000))
    const frame = await (behind > 0
      ? this.#engine.call('advance', behind, SEEK_BUDGET)
      : this.#engine.call('advance', perFrame, Math.max(PLAY_BUDGET, this.#picture.frameTime)))
    // A worker that cannot keep up stretches the blend, so that growth slows down but does not stutter.
    const paced = Math.max((1000 * (frame.step - this.step)) / this.speed, performance.now() - asked)
    await this.#show(frame, behind > 1 ? 0 : behind === 1 ? STEP_BLEND : paced)
  }
}
