import { vec3 } from 'gl-matrix'
import type { World } from '../components/world.ts'
import { checkOptions } from '../options.ts'
import { advance } from '../systems/advance.ts'
import { FRAMING_OPTIONS, type FramingOptions } from './camera/framing.ts'
import { attachOrbitControls } from './camera/orbit-controls.ts'
import type { PickedOrgan } from './gpu/picking.ts'
import { createRenderer, RENDERER_OPTIONS, type Renderer, type RendererOptions } from './renderer.ts'
import { checkNumber, optionsNamed, SCENE_OPTIONS, type SceneOptions } from './scene-options.ts'
import { SNAPSHOT_OPTIONS, type SnapshotOptions, takeSnapshot } from './snapshot/take-snapshot.ts'

/** What can be changed while a view is open. */
export interface ViewSettings extends SnapshotOptions, SceneOptions {
  /** Ticks the world this often, and draws its growth smoothly in between. Default: 0, which leaves it alone. */
  stepsPerSecond?: number
}

/** All that `createView` takes: the settings, the first framing, and who hears of a click. */
export interface ViewOptions extends ViewSettings, RendererOptions, FramingOptions {
  /** Called on a click or a tap, with the organ there. */
  onPick?: (organ: PickedOrgan | undefined) => void
}

/** A world on a canvas, which draws itself whenever there is cause. */
export interface View {
  readonly renderer: Renderer
  /** Shows the world as it is now. The settings given are changed, and the others kept. */
  update(settings?: ViewSettings): void
  /** Stops drawing, and frees everything. */
  dispose(): void
}

const VIEW_SETTINGS = [...SNAPSHOT_OPTIONS, ...SCENE_OPTIONS, 'stepsPerSecond']
/** In seconds. A page that was hidden for longer does not catch up. */
const LONGEST_FRAME = 0.25
/** In seconds: the time constant with which the camera follows plants that grow. */
const FOLLOW_TIME = 0.3

/** Shows a world on a canvas, with orbit controls. The camera keeps the plants in the picture until it is moved. */
export function createView(canvas: HTMLCanvasElement, world: World, options: ViewOptions = {}): View {
  const known = new Set([...VIEW_SETTINGS, ...RENDERER_OPTIONS, ...FRAMING_OPTIONS, 'onPick'])
  checkOptions('createView', options, [...known])
  const renderer = createRenderer(canvas, optionsNamed(options, RENDERER_OPTIONS))
  const { camera } = renderer
  let settings: ViewSettings = {}
  let framed = ''
  let goal = structuredClone(camera)
  let request = 0
  let lastTime: number | undefined
  let blend = 1

  const isFollowing = (): boolean => framed === '' || framed === JSON.stringify(camera)
  const reframe = ({ atOnce }: { atOnce: boolean }): void => {
    if (!isFollowing()) return
    const before = structuredClone(camera)
    renderer.frame(optionsNamed(options, FRAMING_OPTIONS))
    goal = structuredClone(camera)
    if (!atOnce) Object.assign(camera, before)
    framed = JSON.stringify(camera)
  }
  /** Returns whether the camera has further to go. */
  const follow = (seconds: number): boolean => {
    if (!isFollowing()) return false
    const share = 1 - Math.exp(-seconds / FOLLOW_TIME)
    for (const name of ['distance', 'elevation'] as const) camera[name] += share * (goal[name] - camera[name])
    for (const axis of [0, 1, 2]) camera.target[axis] += share * (goal.target[axis] - camera.target[axis])
    framed = JSON.stringify(camera)
    return Math.abs(goal.distance - camera.distance) + vec3.distance(goal.target, camera.target) > goal.distance / 1000
  }
  /** Returns whether the next frame will differ. */
  const play = (seconds: number, stepsPerSecond: number): boolean => {
    const progress = advance(world, seconds, { stepsPerSecond })
    if (progress.steps > 0) {
      renderer.show(takeSnapshot(world, optionsNamed(settings, SNAPSHOT_OPTIONS)), { interpolate: true })
      reframe({ atOnce: false })
    }
    blend = progress.blend
    return follow(seconds) || !progress.hasEnded || blend < 1
  }
  const drawFrame = (time: number): void => {
    request = 0
    const seconds = Math.min((time - (lastTime ?? time)) / 1000, LONGEST_FRAME)
    const isGrowing = Boolean(settings.stepsPerSecond) && play(seconds, settings.stepsPerSecond as number)
    lastTime = isGrowing ? time : undefined
    renderer.draw({ blend })
    if (isGrowing || settings.wind) redraw()
  }
  const redraw = (): void => {
    request ||= requestAnimationFrame(drawFrame)
  }
  const update = (changes: ViewSettings = {}): void => {
    checkOptions('update', changes, VIEW_SETTINGS)
    const next = { ...settings, ...changes }
    checkNumber('steps per second', next.stepsPerSecond ?? 0, 0)
    const snapshot = takeSnapshot(world, optionsNamed(next, SNAPSHOT_OPTIONS))
    renderer.set(optionsNamed(changes, SCENE_OPTIONS))
    settings = next
    renderer.show(snapshot)
    reframe({ atOnce: true })
    redraw()
  }

  try {
    update(optionsNamed(options, VIEW_SETTINGS))
  } catch (error) {
    renderer.dispose()
    throw error
  }
  const onTap = (x: number, y: number): void => options.onPick?.(renderer.pick(x, y))
  const detach = attachOrbitControls(canvas, camera, { onChange: redraw, onTap })
  const resizes = new ResizeObserver(() => {
    reframe({ atOnce: true })
    redraw()
  })
  resizes.observe(canvas)
  const dispose = (): void => {
    cancelAnimationFrame(request)
    resizes.disconnect()
    detach()
    renderer.dispose()
  }
  return { renderer, update, dispose }
}
