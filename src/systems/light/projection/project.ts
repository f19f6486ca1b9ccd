import { PhytomerError } from '../../../error.ts'
import type { Direction } from '../../../weather/sky-sectors.ts'
import { partsOf } from '../plot.ts'
import type { Settings } from '../settings.ts'
import { type Canvas, clearCanvas, takeHighest, takeInTurn } from './canvas.ts'
import type { Links } from './links.ts'
import { drawOrgan, type Tally } from './rasterise.ts'
import type { Scene } from './scene.ts'
import { slideOrgan, type View } from './slide.ts'

/** The ground is drawn in bands of about this many pixels, so that memory does not grow with the plot. */
const BAND_PIXELS = 1 << 19
const MOST_PIXELS = 2e9
/** Columns and rows are 32-bit integers. */
const FURTHEST = 2 ** 26

/** Columns and rows of pixels; the ends are excluded. */
interface Window {
  left: number
  right: number
  bottom: number
  top: number
}

function viewOf({ boxes, area, count }: Scene, { tile, pixel }: Settings, [x, y, z]: Direction): View {
  const perX = tile ? partsOf(tile.width, pixel) / tile.width : 1 / pixel
  const perY = tile ? partsOf(tile.depth, pixel) / tile.depth : 1 / pixel
  // Map coordinates are large, so an open scene is measured from a round number of pixels near it.
  const first = area.subarray(0, count).findIndex((value) => value > 0)
  const near = (axis: number): number =>
    first < 0 ? 0 : 1e6 * pixel * Math.round(boxes[6 * first + axis] / (1e6 * pixel))
  return {
    originX: tile?.x ?? near(0),
    originY: tile?.y ?? near(1),
    perX,
    perY,
    slideX: (perX * x) / z,
    slideY: (perY * y) / z,
  }
}

/** Four numbers a receiver, in the order of a window's: a window that holds its shadow. It is empty if there is none. */
function shadowWindows({ boxes, area, count }: Scene, view: View): Float64Array {
  const windows = new Float64Array(4 * count)
  const axes = [
    [view.originX, view.perX, view.slideX],
    [view.originY, view.perY, view.slideY],
  ]
  axes.forEach(([origin, per, slide], axis) => {
    for (let at = 0; at < count; at++) {
      if (area[at] === 0) continue
      const lower = boxes[6 * at + 2] * slide
      const upper = boxes[6 * at + 5] * slide
      windows[4 * at + 2 * axis] = Math.floor((boxes[6 * at + axis] - origin) * per - Math.max(lower, upper)) - 1
      windows[4 * at + 2 * axis + 1] = Math.ceil((boxes[6 * at + 3 + axis] - origin) * per - Math.min(lower, upper)) + 2
    }
  })
  return windows
}

/** The window round the shadows that reach into some rows. */
function enclose(windows: Float64Array, firstRow: number, endRow: number): Window {
  const all: Window = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity }
  for (let at = 0; at < windows.length; at += 4) {
    if (Math.max(windows[at + 2], firstRow) >= Math.min(windows[at + 3], endRow)) continue
    all.left = Math.min(all.left, windows[at])
    all.right = Math.max(all.right, windows[at + 1])
    all.bottom = Math.min(all.bottom, windows[at + 2])
    all.top = Math.max(all.top, windows[at + 3])
  }
  return all
}

function checkWindow({ left, right, bottom, top }: Window, pixel: number): void {
  if ((right - left) * (top - bottom) <= MOST_PIXELS && Math.max(-left, right, -bottom, top) <= FURTHEST) return
  throw new PhytomerError(
    'too-large',
    `At ${pixel} m a pixel, the plot or the shadows cover ${right - left} × ${top - bottom} pixels, which is too many. ` +
      'Check that the scene is in metres, give a larger pixel, or use the voxels method.',
  )
}

/** The area on the horizontal that each receiver takes from a beam, m². It adds to `links`, if there are any. */
export function project(
  scene: Scene,
  canvas: Canvas,
  settings: Settings,
  direction: Direction,
  links?: Links,
): Float64Array {
  const { count, transparency } = scene
  const { tile, pixel } = settings
  const view = viewOf(scene, settings, direction)
  const windows = shadowWindows(scene, view)
  const tally: Tally = {
    shadow: new Float64Array(count),
    hits: new Float64Array(count),
    taken: new Float64Array(count),
  }
  const shadows = enclose(windows, -Infinity, Infinity)
  if (shadows.left > shadows.right) return tally.taken
  const whole = tile
    ? { left: 0, right: partsOf(tile.width, pixel), bottom: 0, top: partsOf(tile.depth, pixel) }
    : shadows
  for (const window of [shadows, whole]) checkWindow(window, pixel)
  canvas.keepsAll = links !== undefined || transparency.subarray(0, count).some((share) => share > 0)
  const bandRows = Math.ceil(BAND_PIXELS / (whole.right - whole.left))
  for (let firstRow = whole.bottom; firstRow < whole.top; firstRow += bandRows) {
    const rows = Math.min(bandRows, whole.top - firstRow)
    const { left, right } = tile ? whole : enclose(windows, firstRow, firstRow + rows)
    if (left > right) continue
    clearCanvas(canvas, left, right - left, rows)
    // In an open scene the rows come round again only beyond every shadow.
    drawBand(scene, canvas, view, windows, { firstRow, rows, period: whole.top - whole.bottom }, tally)
    if (canvas.keepsAll) takeInTurn(canvas, rows * canvas.columns, transparency, tally.taken, links)
    else takeHighest(canvas, rows * canvas.columns, tally.taken)
  }
  if (links) for (let at = 0; at < count; at++) links.hits[at] += tally.hits[at]
  return litAreas(tally, 1 / (view.perX * view.perY), settings.areaCorrection)
}

function drawBand(
  scene: Scene,
  canvas: Canvas,
  view: View,
  windows: Float64Array,
  { firstRow, rows, period }: { firstRow: number; rows: number; period: number },
  tally: Tally,
): void {
  for (let receiver = 0; receiver < scene.count; receiver++) {
    const bottom = windows[4 * receiver + 2]
    const top = windows[4 * receiver + 3]
    let row = firstRow + period * Math.ceil((bottom + 1 - firstRow - rows) / period)
    if (row >= top || bottom === top) continue
    const vertices = slideOrgan(scene, receiver, view)
    for (; row < top; row += period)
      drawOrgan(canvas, vertices, scene.triangles[receiver], receiver, row | 0, (row + rows) | 0, tally)
  }
}

function litAreas({ shadow, hits, taken }: Tally, pixelArea: number, isCorrected: boolean): Float64Array {
  for (let at = 0; at < taken.length; at++) {
    taken[at] *= isCorrected && hits[at] > 0 ? (pixelArea * shadow[at]) / hits[at] : pixelArea
  }
  return taken
}
