import type { ReadonlyMat4 } from 'gl-matrix'
import { type Original, placeInCopy, scaleOfCopy } from '../stage/originals.ts'
import { groupsOf, type Stage } from '../stage/stage.ts'

/** A plant's level is the size of a pixel where it stands, as a power of √2 metres, or else one of these. */
export const IN_FULL = -128
export const AS_IMPOSTOR = 126
export const CULLED = 127

/** Texels along a side of an impostor. */
export const IMPOSTOR_SIZE = 160
/** With fewer copies than this, taking the pictures of an original costs more than it saves. */
const FEWEST_FOR_IMPOSTORS = 24
/** Scenes of up to this many triangles are drawn whole. */
const MOST_TRIANGLES_WHOLE = 500_000

/** What plants are seen through. */
export interface Viewpoint {
  readonly worldToClip: ReadonlyMat4
  /** The height of the picture, in units of the finest detail that is wanted; infinite for all of it. */
  readonly rows: number
  /** In metres, by which the wind may move a plant. */
  readonly sway: number
  readonly takesImpostors: boolean
}

export const pixelOfLevel = (level: number): number => (level === IN_FULL ? 0 : 2 ** (level / 2))

export const levelOfPixel = (metres: number): number =>
  Math.min(Math.max(Math.round(2 * Math.log2(Math.max(metres, 0))), IN_FULL), AS_IMPOSTOR - 1)

export const hasImpostors = ({ nodes, reach }: Original): boolean => nodes.length >= FEWEST_FOR_IMPOSTORS && reach > 0

/** Whether a stage has enough triangles, in its copies too, for detail levels to be worth their errors. */
export function isLarge(stage: Stage): boolean {
  const { batches, originals } = stage
  let corners = batches.reduce((sum, { mesh, count }) => sum + count * mesh.triangles.length, 0)
  for (const { plants, nodes } of originals) {
    const groups = groupsOf(stage)
    for (const plant of plants) {
      for (let at = groups.starts[plant]; at < groups.starts[plant + 1] && corners <= 3 * MOST_TRIANGLES_WHOLE; at++) {
        corners += nodes.length * batches[groups.batches[at]].mesh.triangles.length
      }
    }
  }
  return !stage.figure && corners > 3 * MOST_TRIANGLES_WHOLE
}

/** The level of each plant, then of each display copy. Nothing smaller than a plant is ever culled. */
export function chooseLevels(stage: Stage, viewpoint: Viewpoint): Int8Array {
  const { count, boxes, starts } = groupsOf(stage)
  const levels = new Int8Array(stage.originals.reduce((sum, { nodes }) => sum + nodes.length, count)).fill(CULLED)
  const pixelAt = createGauge(viewpoint)
  for (let plant = 0, at = 0; plant < count; plant++, at += 6) {
    if (starts[plant] === starts[plant + 1]) continue
    const x = (boxes[at + 3] - boxes[at]) / 2
    const y = (boxes[at + 4] - boxes[at + 1]) / 2
    const z = (boxes[at + 5] - boxes[at + 2]) / 2
    const pixel = pixelAt(boxes[at] + x, boxes[at + 1] + y, boxes[at + 2] + z, Math.sqrt(x * x + y * y + z * z))
    if (pixel >= 0) levels[plant] = levelOfPixel(pixel)
  }
  for (const original of stage.originals) {
    const { rows, nodes, centre, radius, first } = original
    const texel = viewpoint.takesImpostors && hasImpostors(original) ? texelOf(original) : Infinity
    for (let copy = 0; copy < nodes.length; copy++) {
      const scale = scaleOfCopy(rows, copy)
      const x = placeInCopy(rows, copy, centre, 0)
      const y = placeInCopy(rows, copy, centre, 1)
      const pixel = pixelAt(x, y, placeInCopy(rows, copy, centre, 2), scale * radius) / scale
      if (pixel >= 0) levels[count + first + copy] = pixel >= 0.8 * texel ? AS_IMPOSTOR : levelOfPixel(pixel)
    }
  }
  return levels
}

/** The longer side of a texel of an original's impostors, in metres. */
export const texelOf = ({ reach, halfHeight }: Original): number => (2 * Math.max(reach, halfHeight)) / IMPOSTOR_SIZE

/** Gives the size of a pixel, in metres, on the near side of a ball; −1 if the ball is out of the picture. */
function createGauge({
  worldToClip: m,
  rows,
  sway,
}: Viewpoint): (x: number, y: number, z: number, r: number) => number {
  const sides = new Float64Array(16)
  for (let side = 0; side < 4; side++) {
    const plane = [0, 4, 8, 12].map((column) => m[column + 3] + (side & 1 ? 1 : -1) * m[column + (side >> 1)])
    const length = Math.hypot(plane[0], plane[1], plane[2])
    for (let part = 0; part < 4; part++) sides[4 * side + part] = plane[part] / length
  }
  const perspective = Math.hypot(m[3], m[7], m[11])
  const pixelAtUnitDepth = 2 / (rows * Math.hypot(m[1], m[5], m[9]))
  return (x, y, z, radius) => {
    for (let at = 0; at < 16; at += 4) {
      if (sides[at] * x + sides[at + 1] * y + sides[at + 2] * z + sides[at + 3] < -radius - sway) return -1
    }
    return pixelAtUnitDepth * Math.max(m[3] * x + m[7] * y + m[11] * z + m[15] - 0.5 * perspective * radius, 0)
  }
}
