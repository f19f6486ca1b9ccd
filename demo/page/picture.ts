import type { Bounds } from 'phytomer'
import {
  attachOrbitControls,
  createRenderer,
  type PickedOrgan,
  type Renderer,
  type SceneOptions,
  type Snapshot,
} from 'phytomer/render'
import { CameraFollower } from './camera-follower.ts'
import { isSoftwareRasteriser, softwareRatio } from './resolution.ts'

export interface PictureListeners {
  onPick(organ: PickedOrgan | undefined): void
  onFrameTime(milliseconds: number): void
}

interface Waiting {
  snapshot: Snapshot
  duration: number
  onShown(): void
}

/** Milliseconds of stillness after which a draft is drawn again in full. */
const REST = 300
/** CSS pixels. */
const NARROW = 500

/** The canvas. It draws only while something moves, and blends each snapshot from the one before. */
export class Picture {
  readonly isSoftware = isSoftwareRasteriser()
  /** Whether the wind's clock runs. */
  isBlowing = false
  /** Milliseconds from one frame to the next, lately. */
  frameTime = 1000 / 60
  readonly #canvas: HTMLCanvasElement
  readonly #renderer: Renderer
  readonly #follower: CameraFollower
  readonly #listeners: PictureListeners
  #waiting?: Waiting
  #blend = { start: 0, duration: 0 }
  #windTime = 0
  #isDirty = false
  #isScheduled = false
  #drawnAt?: number
  #resting?: ReturnType<typeof setTimeout>

  constructor(canvas: HTMLCanvasElement, listeners: PictureListeners) {
    this.#canvas = canvas
    this.#listeners = listeners
    this.#renderer = createRenderer(canvas, { antialias: !this.isSoftware })
    this.#follower = new CameraFollower(this.#renderer)
    attachOrbitControls(canvas, this.#renderer.camera, {
      onChange: () => {
        this.#follower.release()
        this.redraw()
      },
      onTap: (x, y) => listeners.onPick(this.#pick(x, y)),
    })
    new ResizeObserver(() => {
      this.#follower.notice()
      this.redraw()
    }).observe(canvas)
    canvas.addEventListener('webglcontextrestored', () => this.redraw())
  }

  /** Shows the first snapshot of a world. With `keepCamera`, as after a restart, the view stays the user's. */
  start(snapshot: Snapshot, plot: Bounds | undefined, keepCamera: boolean): void {
    this.#waiting = undefined
    this.#show(snapshot, 0, 0)
    if (!keepCamera) this.#follower.start(plot)
    this.redraw()
  }

  /** Blends to a snapshot over some milliseconds, once the present blend is over. It settles when the blend begins. */
  queue(snapshot: Snapshot, duration: number): Promise<void> {
    this.#waiting?.onShown()
    this.redraw()
    return new Promise((onShown) => {
      this.#waiting = { snapshot, duration, onShown }
    })
  }

  /** Cuts the present blend short. */
  hurry(): void {
    this.#blend.duration = 0
  }

  set(options: SceneOptions): void {
    this.#renderer.set(options)
    this.redraw()
  }

  fit(): void {
    this.#follower.resume()
    this.redraw()
  }

  pickMiddle(): PickedOrgan | undefined {
    return this.#pick(this.#canvas.clientWidth / 2, this.#canvas.clientHeight / 2)
  }

  /** The picture as a PNG. A WebGL canvas can be read only in the task that drew it. */
  capture(): Promise<Blob | null> {
    this.#draw(1, true)
    return new Promise((resolve) => this.#canvas.toBlob(resolve))
  }

  redraw(): void {
    this.#isDirty = true
    this.#canvas.ariaBusy = 'true'
    clearTimeout(this.#resting)
    this.#schedule()
  }

  /** A display copy is chosen as a whole, since its organs are another plant's. */
  #pick(x: number, y: number): PickedOrgan | undefined {
    const organ = this.#renderer.pick(x, y)
    return organ?.copy ?? organ
  }

  #schedule(): void {
    if (!this.#isScheduled) requestAnimationFrame((now) => this.#onFrame(now))
    this.#isScheduled = true
  }

  #show(snapshot: Snapshot, start: number, duration: number): void {
    // A narrow picture has room for the unit that ends the colour bar's title, and the panel names the variable.
    const { legend } = snapshot
    const brief =
      legend && this.#canvas.clientWidth < NARROW ? { ...legend, title: legend.title.replace(/.*, /, '') } : legend
    this.#renderer.show({ ...snapshot, legend: brief }, { interpolate: duration > 0 })
    this.#blend = { start, duration }
    this.#follower.isEmpty = snapshot.batches.every(({ count }) => count === 0)
    this.#follower.notice()
  }

  #onFrame(now: number): void {
    this.#isScheduled = false
    const elapsed = now - (this.#drawnAt ?? now)
    // A longer gap is a tab that was hidden.
    if (elapsed > 0 && elapsed < 5000) {
      this.frameTime += Math.min(1, elapsed / 400) * (elapsed - this.frameTime)
      this.#listeners.onFrameTime(this.frameTime)
    }
    this.#drawnAt = this.#isDirty ? now : undefined
    if (!this.#isDirty) {
      this.#resting = setTimeout(() => this.#rest(), REST)
      return
    }
    this.#takeWaiting(now, elapsed)
    const { start, duration } = this.#blend
    const blend = duration > 0 ? Math.min((now - start) / duration, 1) : 1
    if (this.isBlowing) this.#windTime += elapsed / 1000
    const isTravelling = this.#follower.move(now, elapsed)
    this.#draw(blend, false)
    this.#isDirty = blend < 1 || isTravelling || this.isBlowing || this.#waiting !== undefined
    this.#schedule()
  }

  #rest(): void {
    if (this.isSoftware) this.#draw(1, true)
    this.#canvas.ariaBusy = 'false'
  }

  #draw(blend: number, isFine: boolean): void {
    if (this.isSoftware) this.#renderer.set({ pixelRatio: softwareRatio(this.#canvas, isFine) })
    this.#renderer.draw({ blend, time: this.#windTime })
  }

  /** A blend starts where the last one ended, between two frames, so that growth keeps an even pace. */
  #takeWaiting(now: number, elapsed: number): void {
    const end = this.#blend.start + this.#blend.duration
    if (!this.#waiting || now < end) return
    const { snapshot, duration, onShown } = this.#waiting
    this.#waiting = undefined
    this.#show(snapshot, Math.max(end, now - elapsed), duration)
    onShown()
  }
}
