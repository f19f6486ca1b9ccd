import { checkOptions } from '../../options.ts'
import { axesOf, type Camera, RADIANS } from './camera.ts'

/** Who hears of what the user does with the orbit controls. */
export interface OrbitOptions {
  /** Called after each move of the camera. */
  onChange?: () => void
  /** Called on a click or a tap that did not drag, with CSS pixels from the canvas's top left corner. */
  onTap?: (x: number, y: number) => void
}

/** Degrees turned by a drag across the whole height of the canvas. */
const TURN = 200
/** CSS pixels that a tap may stray. */
const TAP_SLACK = 6
/** The share of the canvas's height that one press of an arrow key drags. */
const KEY_STEP = 0.03
/** Pixels in a wheel event's unit, by its `deltaMode`. */
const WHEEL_UNITS = [1, 32, 400]

const ARROWS = new Map<string, [across: number, down: number]>([
  ['ArrowLeft', [1, 0]],
  ['ArrowRight', [-1, 0]],
  ['ArrowUp', [0, 1]],
  ['ArrowDown', [0, -1]],
])
const ZOOM_KEYS = new Map([
  ['+', 0.85],
  ['=', 0.85],
  ['-', 1 / 0.85],
])

// Drags are measured in heights of the canvas.
function orbit(camera: Camera, across: number, down: number): void {
  camera.azimuth -= TURN * across
  camera.elevation = Math.min(Math.max(camera.elevation + TURN * down, -89), 90)
}

function pan(camera: Camera, across: number, down: number): void {
  const { right, up } = axesOf(camera)
  const height = 2 * camera.distance * Math.tan((camera.fieldOfView * RADIANS) / 2)
  for (let axis = 0; axis < 3; axis++) camera.target[axis] += height * (up[axis] * down - right[axis] * across)
}

function zoom(camera: Camera, factor: number): void {
  if (factor > 0 && factor < Infinity) camera.distance = Math.min(Math.max(camera.distance * factor, 1e-4), 1e7)
}

/**
 * Lets a canvas steer a camera. Dragging or the arrow keys turn it; with Shift, the right button or two fingers they pan;
 * the wheel, a pinch, + and − zoom. Returns a function that undoes it all.
 */
export function attachOrbitControls(canvas: HTMLElement, camera: Camera, options: OrbitOptions = {}): () => void {
  checkOptions('attachOrbitControls', options, ['onChange', 'onTap'])
  const listening = new AbortController()
  const { signal } = listening
  const { touchAction } = canvas.style
  const hadTabIndex = canvas.hasAttribute('tabindex')
  canvas.style.touchAction = 'none'
  if (!hadTabIndex) canvas.tabIndex = 0
  followPointers(canvas, camera, options, signal)
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault()
    zoom(camera, Math.exp(0.001 * event.deltaY * WHEEL_UNITS[event.deltaMode]))
    options.onChange?.()
  }
  const onKey = (event: KeyboardEvent): void => {
    const arrow = ARROWS.get(event.key)
    const factor = ZOOM_KEYS.get(event.key)
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || factor)) return
    event.preventDefault()
    const move = event.shiftKey ? pan : orbit
    if (arrow) move(camera, KEY_STEP * arrow[0], KEY_STEP * arrow[1])
    if (factor) zoom(camera, factor)
    options.onChange?.()
  }
  canvas.addEventListener('wheel', onWheel, { signal, passive: false })
  canvas.addEventListener('keydown', onKey, { signal })
  canvas.addEventListener('contextmenu', (event) => event.preventDefault(), { signal })
  return () => {
    listening.abort()
    canvas.style.touchAction = touchAction
    if (!hadTabIndex) canvas.removeAttribute('tabindex')
  }
}

function followPointers(canvas: HTMLElement, camera: Camera, options: OrbitOptions, signal: AbortSignal): void {
  const pointers = new Map<number, PointerEvent>()
  let tap: PointerEvent | undefined
  const gap = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)
  const onDown = (event: PointerEvent): void => {
    canvas.setPointerCapture(event.pointerId)
    pointers.set(event.pointerId, event)
    tap = pointers.size === 1 && event.button === 0 ? event : undefined
  }
  const onMove = (event: PointerEvent): void => {
    const last = pointers.get(event.pointerId)
    if (!last || (tap && gap(tap, event) < TAP_SLACK)) return
    tap = undefined
    pointers.set(event.pointerId, event)
    const other = [...pointers.values()].find((pointer) => pointer !== event)
    const unit = canvas.clientHeight * pointers.size
    const move = other || event.shiftKey || event.buttons > 1 ? pan : orbit
    move(camera, (event.clientX - last.clientX) / unit, (event.clientY - last.clientY) / unit)
    if (other) zoom(camera, gap(last, other) / gap(event, other))
    options.onChange?.()
  }
  const onUp = (event: PointerEvent): void => {
    if (pointers.delete(event.pointerId) && tap && event.type === 'pointerup')
      options.onTap?.(event.offsetX, event.offsetY)
    tap = undefined
  }
  canvas.addEventListener('pointerdown', onDown, { signal })
  canvas.addEventListener('pointermove', onMove, { signal })
  canvas.addEventListener('pointerup', onUp, { signal })
  canvas.addEventListener('pointercancel', onUp, { signal })
}
