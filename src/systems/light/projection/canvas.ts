import type { Links } from './links.ts'
import { countLink } from './links.ts'

/** A band of pixels on the ground. It holds the highest hit of each pixel or, if `keepsAll`, a list of all its hits. */
export interface Canvas {
  keepsAll: boolean
  /** The first column, and the number of columns after which they come round again. */
  left: number
  columns: number
  /** By pixel: the highest receiver or, if `keepsAll`, the latest hit. −1 for none. */
  top: Int32Array
  /** By pixel or, if `keepsAll`, by hit. */
  heights: Float64Array
  hitCount: number
  /** Two numbers a hit: its receiver, and the pixel's hit before it. */
  hits: Int32Array
}

export function createCanvas(): Canvas {
  return {
    keepsAll: false,
    left: 0,
    columns: 0,
    top: new Int32Array(0),
    heights: new Float64Array(0),
    hitCount: 0,
    hits: new Int32Array(0),
  }
}

export function clearCanvas(canvas: Canvas, left: number, columns: number, rows: number): void {
  const pixels = columns * rows
  if (canvas.top.length < pixels) canvas.top = new Int32Array(2 * pixels)
  if (canvas.heights.length < pixels) canvas.heights = new Float64Array(2 * pixels)
  canvas.top.fill(-1, 0, pixels)
  if (!canvas.keepsAll) canvas.heights.fill(-Infinity, 0, pixels)
  canvas.left = left
  canvas.columns = columns
  canvas.hitCount = 0
}

function makeRoom(canvas: Canvas, count: number): void {
  const hits = new Int32Array(4 * count)
  const heights = new Float64Array(Math.max(2 * count, canvas.heights.length))
  hits.set(canvas.hits.subarray(0, 2 * canvas.hitCount))
  heights.set(canvas.heights.subarray(0, canvas.hitCount))
  canvas.hits = hits
  canvas.heights = heights
}

/** Adds `length` hits to the lists of one row, from the canvas's column `first`. */
export function listSpan(
  canvas: Canvas,
  row: number,
  first: number,
  length: number,
  height: number,
  rise: number,
  receiver: number,
): void {
  const end = canvas.hitCount + length
  if (2 * end > canvas.hits.length) makeRoom(canvas, end)
  const { top, heights, hits, columns } = canvas
  for (let hit = canvas.hitCount, column = first, z = height; hit < end; hit++, z += rise) {
    const pixel = row * columns + column
    heights[hit] = z
    hits[2 * hit] = receiver
    hits[2 * hit + 1] = top[pixel]
    top[pixel] = hit
    if (++column === columns) column = 0
  }
  canvas.hitCount = end
}

/** Gives each pixel's beam to its highest hit. */
export function takeHighest({ top }: Canvas, pixels: number, taken: Float64Array): void {
  for (let pixel = 0; pixel < pixels; pixel++) {
    if (top[pixel] >= 0) taken[top[pixel]]++
  }
}

let stack = new Int32Array(256)

/** Sorts a pixel's hits into `stack`, highest first, and returns their number. */
function sortHits({ hits, heights }: Canvas, latest: number): number {
  let count = 0
  for (let hit = latest; hit >= 0; hit = hits[2 * hit + 1]) {
    if (count === stack.length) stack = Int32Array.from({ length: 2 * count }, (_, at) => stack[at])
    let at = count++
    for (; at > 0 && heights[stack[at - 1]] <= heights[hit]; at--) stack[at] = stack[at - 1]
    stack[at] = hit
  }
  return count
}

/** Walks each pixel's beam down through its hits and, if there are `links`, counts the neighbours on the way. */
export function takeInTurn(
  canvas: Canvas,
  pixels: number,
  transparency: Float64Array,
  taken: Float64Array,
  links: Links | undefined,
): void {
  const { top, hits } = canvas
  for (let pixel = 0; pixel < pixels; pixel++) {
    const count = sortHits(canvas, top[pixel])
    for (let at = 0, beam = 1; at < count; at++) {
      const receiver = hits[2 * stack[at]]
      taken[receiver] += beam * (1 - transparency[receiver])
      beam *= transparency[receiver]
      if (links && at > 0) countLink(links, hits[2 * stack[at - 1]], receiver)
    }
  }
}
