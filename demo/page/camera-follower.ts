import type { Bounds } from 'phytomer'
import type { Camera, Renderer } from 'phytomer/render'

/** Milliseconds in which the camera covers two thirds of its way. */
const EASING = 450
/** Milliseconds between two framings of a growing scene, each of which visits every organ. */
const PATIENCE = 300
/** Degrees. A stand is first seen from above, to show its rows, and from lower as it rises. */
const SOWN_ELEVATION = 24
/** Seedlings fill a little less than their plot, and are framed rather than it from this share of its distance. */
const PLOT_SHARE = 0.7
/** Leaves room for the controls that lie over the picture. */
const ZOOM = 0.9

/** Keeps a growing scene in the picture, gently, until the user takes the camera. */
export class CameraFollower {
  /** Whether there is no organ to frame. */
  isEmpty = true
  readonly #renderer: Renderer
  #goal?: Camera
  #plot?: Bounds
  #isFollowing = false
  #isStale = false
  #framedAt = -Infinity

  constructor(renderer: Renderer) {
    this.#renderer = renderer
  }

  /** Frames a new scene at once. */
  start(plot: Bounds | undefined): void {
    this.#plot = plot
    this.resume()
    this.#goal = this.#aim()
    Object.assign(this.#renderer.camera, structuredClone(this.#goal))
  }

  resume(): void {
    this.#isFollowing = true
    this.#isStale = true
    this.#framedAt = -Infinity
  }

  release(): void {
    this.#isFollowing = false
  }

  /** The scene or the picture's shape has changed. */
  notice(): void {
    this.#isStale = true
  }

  /** Moves the camera for a frame, and tells whether it has further to go. */
  move(now: number, elapsed: number): boolean {
    if (!this.#isFollowing) return false
    if (this.#isStale && now - this.#framedAt > PATIENCE) {
      this.#goal = this.#aim()
      this.#framedAt = now
      this.#isStale = false
    }
    const { camera } = this.#renderer
    const goal = this.#goal ?? camera
    const gap = Math.hypot(
      goal.distance - camera.distance,
      ...goal.target.map((value, axis) => value - camera.target[axis]),
    )
    const isThere = gap < 0.002 * goal.distance && Math.abs(goal.elevation - camera.elevation) < 0.1
    const share = isThere ? 1 : 1 - Math.exp(-elapsed / EASING)
    camera.distance += share * (goal.distance - camera.distance)
    camera.elevation += share * (goal.elevation - camera.elevation)
    for (let axis = 0; axis < 3; axis++) camera.target[axis] += share * (goal.target[axis] - camera.target[axis])
    return !isThere || this.#isStale
  }

  #aim(): Camera {
    const { camera } = this.#renderer
    const before = structuredClone(camera)
    const framed = (options: Parameters<Renderer['frame']>[0]): Camera => {
      this.#renderer.frame({ ...options, zoom: ZOOM })
      return structuredClone(camera)
    }
    const organs = framed({})
    const plot = this.#plot && framed({ bounds: this.#plot, elevation: SOWN_ELEVATION })
    Object.assign(camera, before)
    return plot && (this.isEmpty || organs.distance < PLOT_SHARE * plot.distance) ? plot : organs
  }
}
