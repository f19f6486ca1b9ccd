import { type Canvas, listSpan } from './canvas.ts'
import type { Shadow } from './slide.ts'

/** What one direction has found so far, by receiver. */
export interface Tally {
  /** The exact area of its triangles' shadows, in pixels. */
  readonly shadow: Float64Array
  /** The pixel centres that they cover, hidden or not. */
  readonly hits: Float64Array
  /** The beams that it has stopped. */
  readonly taken: Float64Array
}

/** Corners that are dealt with at a time. */
const BATCH = 3 * 256
/** Three numbers a triangle: where its vertices are in the shadow, from the lowest row to the highest. */
const picked = new Int32Array(BATCH + 3)
/** Four numbers a span: where its triangle is in `picked`, its row, its first column and its length. */
const spans = new Int32Array(4 * 512)

/**
 * Draws a receiver's rows from `firstRow`, the canvas's first, up to `endRow`. Most triangles are about a pixel
 * wide, and no branch on them can be predicted, so each stage lists for the next what it has not ruled out, using masks.
 */
export function drawOrgan(
  canvas: Canvas,
  vertices: Shadow,
  triangles: Uint32Array,
  receiver: number,
  firstRow: number,
  endRow: number,
  tally: Tally,
): void {
  for (let from = 0; from < triangles.length; from += BATCH) {
    const end = pickTriangles(vertices, triangles, from, firstRow, endRow, tally.shadow, receiver)
    tally.hits[receiver] += drawPicked(canvas, vertices, end, receiver, firstRow, endRow)
  }
}

/** Adds up the shadows of a batch of triangles, lists those that may cover a centre, and returns the list's length. */
function pickTriangles(
  { points: p, cells: c }: Shadow,
  triangles: Uint32Array,
  from: number,
  firstRow: number,
  endRow: number,
  shadows: Float64Array,
  receiver: number,
): number {
  let shadow = 0
  let end = 0
  for (let corner = from, last = Math.min(from + BATCH, triangles.length); corner < last; corner += 3) {
    const a = (3 * triangles[corner]) | 0,
      b = (3 * triangles[corner + 1]) | 0,
      d = (3 * triangles[corner + 2]) | 0
    const rowA = c[a + 1],
      rowB = c[b + 1],
      rowD = c[d + 1]
    const swaps = (rowB - rowA) >> 31
    const lesser = a ^ ((a ^ b) & swaps),
      greater = a ^ b ^ lesser
    const lesserRow = rowA ^ ((rowA ^ rowB) & swaps),
      greaterRow = rowA ^ rowB ^ lesserRow
    const isLowest = (rowD - lesserRow) >> 31,
      isHighest = (greaterRow - rowD) >> 31
    const lowRow = lesserRow ^ ((lesserRow ^ rowD) & isLowest)
    const highRow = greaterRow ^ ((greaterRow ^ rowD) & isHighest)
    if (lowRow >= endRow || highRow < firstRow) continue
    // A triangle that spans several bands is counted in the lowest.
    if (lowRow >= firstRow) {
      shadow += Math.abs((p[b] - p[a]) * (p[d + 1] - p[a + 1]) - (p[d] - p[a]) * (p[b + 1] - p[a + 1]))
    }
    const low = lesser ^ ((lesser ^ d) & isLowest)
    const high = greater ^ ((greater ^ d) & isHighest)
    picked[end] = low
    picked[end + 1] = a ^ b ^ d ^ low ^ high
    picked[end + 2] = high
    const columns = (c[a] ^ c[b]) | (c[a] ^ c[d])
    end += 3 & (((lowRow - highRow) & (columns | (0 - columns))) >> 31)
  }
  shadows[receiver] += shadow / 2
  return end
}

/**
 * Finds the spans of the picked triangles, has them drawn, and returns their hits. An edge is always followed from its
 * lower end, so two triangles that share it agree to the last bit on which of them has a pixel.
 */
function drawPicked(
  canvas: Canvas,
  { points: p, cells: c }: Shadow,
  end: number,
  receiver: number,
  firstRow: number,
  endRow: number,
): number {
  let hits = 0
  let listed = 0
  for (let corner = 0; corner < end; corner += 3) {
    const low = picked[corner],
      middle = picked[corner + 1],
      high = picked[corner + 2]
    const lowU = p[low],
      lowV = p[low + 1]
    const longSlope = (p[high] - lowU) / (p[high + 1] - lowV)
    const middleRow = c[middle + 1]
    for (let row = Math.max(c[low + 1], firstRow), last = Math.min(c[high + 1], endRow); row < last; row++) {
      const isBelow = (row - middleRow) >> 31
      const from = middle ^ ((middle ^ low) & isBelow)
      const to = high ^ ((high ^ middle) & isBelow)
      const shortSlope = (p[to] - p[from]) / (p[to + 1] - p[from + 1])
      const long = Math.ceil(lowU + (row - lowV) * longSlope) | 0
      const gap = (Math.ceil(p[from] + (row - p[from + 1]) * shortSlope) | 0) - long
      const sign = gap >> 31
      const length = (gap ^ sign) - sign
      spans[listed] = corner
      spans[listed + 1] = row
      spans[listed + 2] = long + (gap & sign)
      spans[listed + 3] = length
      listed += 4 & ((0 - length) >> 31)
      if (listed < spans.length) continue
      hits += drawSpans(canvas, p, listed, receiver, firstRow)
      listed = 0
    }
  }
  return hits + drawSpans(canvas, p, listed, receiver, firstRow)
}

function drawSpans(canvas: Canvas, p: Float64Array, end: number, receiver: number, firstRow: number): number {
  const { top, heights, keepsAll, left, columns } = canvas
  let hits = 0
  for (let span = 0; span < end; span += 4) {
    const a = picked[spans[span]],
      b = picked[spans[span] + 1],
      d = picked[spans[span] + 2]
    const row = spans[span + 1],
      first = spans[span + 2],
      length = spans[span + 3]
    const u1 = p[b] - p[a],
      v1 = p[b + 1] - p[a + 1],
      z1 = p[b + 2] - p[a + 2]
    const u2 = p[d] - p[a],
      v2 = p[d + 1] - p[a + 1],
      z2 = p[d + 2] - p[a + 2]
    const doubleArea = u1 * v2 - u2 * v1
    if (doubleArea === 0) continue
    const rise = (z1 * v2 - z2 * v1) / doubleArea
    let z = p[a + 2] + (first - p[a]) * rise + ((row - p[a + 1]) * (z2 * u1 - z1 * u2)) / doubleArea
    let column = first - left
    if (column < 0 || column >= columns) column = ((column % columns) + columns) % columns
    hits += length
    if (keepsAll) {
      listSpan(canvas, row - firstRow, column, length, z, rise, receiver)
      continue
    }
    const rowStart = (row - firstRow) * columns
    for (let drawn = 0; drawn < length; drawn++, z += rise) {
      const pixel = rowStart + column
      if (z > heights[pixel]) {
        top[pixel] = receiver
        heights[pixel] = z
      }
      if (++column === columns) column = 0
    }
  }
  return hits
}
