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

/** The vertices of one receiver, three numbers each. */
export interface Shadow {
  /** u, v and z. */
  points: Float64Array
  /** The first column and the first row whose centres are not before the vertex; the third number is spare. */
  cells: Int32Array
}

const current: Shadow = { points: new Float64Array(0), cells: new Int32Array(0) }

/** A receiver's shadow, which is valid until the next call. */
export function slideOrgan({ positions, starts }: Scene, receiver: number, view: View): Shadow {
  const start = starts[receiver]
  const length = (starts[receiver + 1] - start) | 0
  if (current.points.length < length) {
    current.points = new Float64Array(2 * length)
    current.cells = new Int32Array(2 * length)
  }
  const { points, cells } = current
  const { originX, originY, perX, perY, slideX, slideY } = view
  for (let at = 0, from = start | 0; at < length; at += 3, from += 3) {
    const z = positions[from + 2]
    const u = (positions[from] - originX) * perX - z * slideX - 0.5
    const v = (positions[from + 1] - originY) * perY - z * slideY - 0.5
    points[at] = u
    points[at + 1] = v
    points[at + 2] = z
    cells[at] = Math.ceil(u)
    cells[at + 1] = Math.ceil(v)
  }
  return current
}
