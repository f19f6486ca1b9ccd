import type { Regl } from 'regl'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { type Camera, createCamera } from './camera/camera.ts'
import type { FramingOptions } from './camera/framing.ts'
import { fitCanvas } from './canvas-size.ts'
import { composeShot, type DrawOptions, frameStage } from './compose-shot.ts'
import { borrowContext, type Context, openCanvas } from './gpu/context.ts'
import { drawShot, prepareMotion } from './gpu/draw-shot.ts'
import { drawOverlay, type PictureSize } from './gpu/overlay.ts'
import { type PickedOrgan, pickOrgan } from './gpu/picking.ts'
import { createGpu, destroyGpu, type Gpu } from './gpu/resources.ts'
import {
  checkNumber,
  optionsNamed,
  resolveScene,
  SCENE_OPTIONS,
  type Scene,
  type SceneOptions,
} from './scene-options.ts'
import type { Snapshot } from './snapshot/snapshot.ts'
import { isSnapshot, takeSnapshot } from './snapshot/take-snapshot.ts'
import { createStage, stageSnapshot } from './stage/stage.ts'

/** A scene's look, and the fineness of the canvas. */
export interface RendererOptions extends SceneOptions {
  /** Smooths edges by multisampling. Default: true. */
  antialias?: boolean
  /** Device pixels in a CSS pixel. Default: the screen's, up to 2; 1 on a software rasteriser. */
  pixelRatio?: number
}

export const RENDERER_OPTIONS = [...SCENE_OPTIONS, 'antialias', 'pixelRatio']

/** Draws worlds, or snapshots of them. */
export interface Renderer {
  readonly camera: Camera
  /**
   * Takes in what has changed, for the next `draw`. With `interpolate`, that can blend from what was shown before.
   * The first scene that is not empty is framed, unless the camera has been moved.
   */
  show(source: World | Snapshot, options?: { interpolate?: boolean }): void
  /** Draws one frame, at the size that the canvas now has on the page. */
  draw(options?: DrawOptions): void
  /** Moves the camera so that what is shown fills the picture. */
  frame(options?: FramingOptions): void
  /** Changes the options given, and keeps the others. `undefined` brings a default back. */
  set(options: Omit<RendererOptions, 'antialias'>): void
  /** The organ last drawn at a point, in CSS pixels from the top left of the canvas, or within four pixels of it. */
  pick(x: number, y: number): PickedOrgan | undefined
  /** Frees everything that the renderer made. */
  dispose(): void
}

/** In a host's context the host has its own background. */
const HOST_DEFAULTS: SceneOptions = { background: 'transparent', legend: false }

/**
 * Makes a renderer on a canvas or in a regl context of your own. In your context it clears nothing, draws into the
 * current framebuffer and viewport, and leaves regl's state as it found it. A lost context is recovered from.
 */
export function createRenderer(target: HTMLCanvasElement | Regl, options: RendererOptions = {}): Renderer {
  checkOptions('createRenderer', options, RENDERER_OPTIONS)
  checkPixelRatio(options)
  resolveScene(options)
  return new ReglRenderer(target, options)
}

const checkPixelRatio = ({ pixelRatio = 1 }: RendererOptions): void => checkNumber('pixel ratio', pixelRatio, 0.1, 16)

class ReglRenderer implements Renderer {
  readonly camera = createCamera()
  readonly #context: Context
  readonly #canvas: HTMLCanvasElement
  #pixelRatio?: number
  #options: SceneOptions
  #scene: Scene
  #stage = createStage()
  #gpu?: Gpu
  #lastDraw?: DrawOptions
  #isDisposed = false

  constructor(target: HTMLCanvasElement | Regl, options: RendererOptions) {
    const listeners = { onLost: () => this.#releaseGpu(), onRestored: () => this.#redraw() }
    const isHost = typeof target === 'function'
    this.#context = isHost ? borrowContext(target, listeners) : openCanvas(target, options.antialias ?? true, listeners)
    this.#canvas = isHost ? (target._gl.canvas as HTMLCanvasElement) : target
    this.#pixelRatio = options.pixelRatio
    this.#options = optionsNamed(options, SCENE_OPTIONS)
    this.#scene = this.#resolve(this.#options)
  }

  show(source: World | Snapshot, options: { interpolate?: boolean } = {}): void {
    this.#checkAlive()
    checkOptions('show', options, ['interpolate'])
    this.#stage = stageSnapshot(
      this.#stage,
      isSnapshot(source) ? source : takeSnapshot(source),
      options.interpolate ?? false,
    )
    this.#scene = this.#resolve(this.#options)
    const isUntouched = JSON.stringify(this.camera) === JSON.stringify(createCamera())
    if (isUntouched && this.#stage.bounds && !this.#lastDraw?.view) this.frame()
  }

  draw(options: DrawOptions = {}): void {
    this.#checkAlive()
    const size = this.#size()
    const shot = composeShot(this.#stage, this.#scene, this.camera, size, options)
    this.#lastDraw = { ...options, time: shot.time }
    const gpu = this.#currentGpu()
    if (!gpu) return
    if (!this.#context.isHost) {
      gpu.regl.poll()
      gpu.regl.clear({ color: [0, 0, 0, 0], depth: 1 })
    }
    drawShot(gpu, shot)
    drawOverlay(gpu, shot, size)
  }

  frame(options: FramingOptions = {}): void {
    this.#checkAlive()
    frameStage(this.#stage, this.#scene, this.camera, this.#size(), options)
  }

  set(options: Omit<RendererOptions, 'antialias'>): void {
    this.#checkAlive()
    checkOptions('set', options, [...SCENE_OPTIONS, 'pixelRatio'])
    checkPixelRatio(options)
    const merged = { ...this.#options, ...optionsNamed(options, SCENE_OPTIONS) }
    this.#scene = this.#resolve(merged)
    this.#options = merged
    if ('pixelRatio' in options) this.#pixelRatio = options.pixelRatio
  }

  pick(x: number, y: number): PickedOrgan | undefined {
    this.#checkAlive()
    const gpu = this.#currentGpu()
    if (!gpu) return undefined
    const size = this.#size()
    const shot = composeShot(this.#stage, this.#scene, this.camera, size, this.#lastDraw ?? {})
    prepareMotion(gpu, shot)
    return pickOrgan(gpu, shot, x, y, [size.width, size.height])
  }

  dispose(): void {
    if (this.#isDisposed) return
    this.#isDisposed = true
    this.#releaseGpu()
    this.#context.release()
    this.#stage = createStage()
  }

  #resolve(options: SceneOptions): Scene {
    const given = Object.entries(options).filter(([, value]) => value !== undefined)
    const { isHost, isSoftware } = this.#context
    return resolveScene({
      quality: isSoftware ? 'low' : 'high',
      ...this.#stage.figure?.scene,
      ...(isHost && HOST_DEFAULTS),
      ...Object.fromEntries(given),
    })
  }

  #size(): PictureSize {
    const canvas = this.#canvas
    if (this.#context.isHost) {
      const width = canvas.clientWidth || canvas.width
      return { width, height: canvas.clientHeight || canvas.height, ratio: canvas.width / width }
    }
    const usual = this.#context.isSoftware || !canvas.clientWidth ? 1 : Math.min(devicePixelRatio, 2)
    return fitCanvas(canvas, this.#pixelRatio ?? usual)
  }

  #currentGpu(): Gpu | undefined {
    const regl = this.#context.current()
    if (regl) this.#gpu ??= createGpu(regl, this.#context.isHost)
    return regl && this.#gpu
  }

  #releaseGpu(): void {
    if (this.#gpu) destroyGpu(this.#gpu)
    this.#gpu = undefined
  }

  #redraw(): void {
    if (this.#lastDraw && !this.#context.isHost) this.draw(this.#lastDraw)
  }

  #checkAlive(): void {
    if (this.#isDisposed) throw new PhytomerError('disposed', 'The renderer has been disposed of. Create another.')
  }
}
