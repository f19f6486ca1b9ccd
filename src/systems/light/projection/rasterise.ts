import { type Canvas, listSpan } from './canvas.ts'
import type { Scene } from './scene.ts'

/** Slides a point along the rays to the ground, and measures it in pixels so that their centres are at whole numbers. */
export interface View {
  /** u = (x − originX) · perX − z · slideX − 1/2, and likewise v. */
  readonly originX: number
  readonly originY: number
  readonly perX: number
  readonly perY: number
  readonly slideX: number
  readonly slideY: number
}

/** What one direction has found so far, by receiver. */
export interface Tally {
  /** The exact area of its triangles' shadows, in pixels. */
  readonly shadow: Float64Array
  /** The pixel centres that they cover, hidden or not. */
  readonly hits: Float64Array
  /** The beams that it has stopped. */
  readonly taken: Float64Array
}

/** Three numbers a vertex of the current receiver: u, v and z. */
let points = new Float64Array(0)
/** Two numbers a vertex: the first column and the first row whose centres are not before it. */
let cells = new Int32Array(0)

/** Makes a receiver the current one. */
export function slideOrgan({ positions, starts }: Scene, receiver: number, view: View): void {
  const start = starts[receiver]
  const length = starts[receiver + 1] - start
  if (points.length < length) {
    points = new Float64Array(2 * length)
    cells = new Int32Array(2 * length)
  }
  const { originX, originY, perX, perY, slideX, slideY } = view
  for (let at = 0, cell = 0; at < length; at += 3, cell += 2) {
    const z = positions[start + at + 2]
    const u = (positions[start + at] - originX) * perX - z * slideX - 0.5
    const v = (positions[start + at + 1] - originY) * perY - z * slideY - 0.5
    points[at] = u
    points[at + 1] = v
    points[at + 2] = z
    cells[cell] = Math.ceil(u)
    cells[cell + 1] = Math.ceil(v)
  }
}

/**
 * The hot loop: draws the current receiver's rows from `firstRow`, the canvas's first, up to `endRow`. An edge is always
 * followed from its lower end, so two triangles that share it agree to the last bit on which of them has a pixel.
 */
export function drawOrgan(
  canvas: Canvas,
  triangles: Uint32Array,
  receiver: number,
  firstRow: number,
  endRow: number,
  tally: Tally,
): void {
  const p = points
  const c = cells
  const { top, heights, keepsAll, left, columns } = canvas
  let shadow = 0
  let hits = 0
  for (let corner = 0; corner < triangles.length; corner += 3) {
    let low = triangles[corner] | 0,
      middle = triangles[corner + 1] | 0,
      high = triangles[corner + 2] | 0,
      other = 0
    const rowA = c[2 * low + 1],
      rowB = c[2 * middle + 1],
      rowC = c[2 * high + 1]
    const lowRow = Math.min(rowA, rowB, rowC)
    const highRow = Math.max(rowA, rowB, rowC)
    if (lowRow >= endRow || highRow < firstRow) continue
    const u0 = p[3 * low],
      v0 = p[3 * low + 1]
    const u1 = p[3 * middle] - u0,
      v1 = p[3 * middle + 1] - v0
    const u2 = p[3 * high] - u0,
      v2 = p[3 * high + 1] - v0
    const doubleArea = u1 * v2 - u2 * v1
    // A triangle that spans several bands is counted in the lowest.
    if (lowRow >= firstRow) shadow += Math.abs(doubleArea)
    if (lowRow === highRow || (c[2 * low] === c[2 * middle] && c[2 * low] === c[2 * high]) || doubleArea === 0) continue
    const z0 = p[3 * low + 2],
      z1 = p[3 * middle + 2] - z0,
      z2 = p[3 * high + 2] - z0
    const riseU = (z1 * v2 - z2 * v1) / doubleArea
    const riseV = (z2 * u1 - z1 * u2) / doubleArea
    if (rowB === lowRow && rowA !== lowRow) {
      other = low
      low = middle
      middle = other
    } else if (rowA !== lowRow) {
      other = low
      low = high
      high = other
    }
    if (c[2 * high + 1] !== highRow) {
      other = high
      high = middle
      middle = other
    }
    const lowU = p[3 * low],
      lowV = p[3 * low + 1]
    const longSlope = (p[3 * high] - lowU) / (p[3 * high + 1] - lowV)
    const middleRow = c[2 * middle + 1]
    for (let row = Math.max(lowRow, firstRow), end = Math.min(highRow, endRow); row < end; row++) {
      const from = 3 * (row < middleRow ? low : middle)
      const to = 3 * (row < middleRow ? middle : high)
      const shortSlope = (p[to] - p[from]) / (p[to + 1] - p[from + 1])
      const long = Math.ceil(lowU + (row - lowV) * longSlope) | 0
      const short = Math.ceil(p[from] + (row - p[from + 1]) * shortSlope) | 0
      if (long === short) continue
      const first = Math.min(long, short)
      const length = Math.abs(long - short)
      hits += length
      let z = z0 + (first - u0) * riseU + (row - v0) * riseV
      let column = first - left
      if (column < 0 || column >= columns) column = ((column % columns) + columns) % columns
      if (keepsAll) {
        listSpan(canvas, row - firstRow, column, length, z, riseU, receiver)
        continue
      }
      const rowStart = (row - firstRow) * columns
      for (let drawn = 0; drawn < length; drawn++, z += riseU) {
        const pixel = rowStart + column
        if (top[pixel] < 0 || z > heights[pixel]) {
          top[pixel] = receiver
          heights[pixel] = z
        }
        if (++column === columns) column = 0
      }
    }
  }
  tally.shadow[receiver] += shadow / 2
  tally.hits[receiver] += hits
}
