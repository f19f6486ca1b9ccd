import { allocate, type Memory } from './memory.ts'
import type { NodeEntity } from './nodes.ts'

/** Values of `kind`. */
export const NO_POSE = 0
export const FIXED = 1
export const RECONSTRUCTED = 2

/**
 * Where each node is in the world. A local point q goes to origin + axes · (scale ∘ q). The axes of a fixed pose may be
 * any matrix, and its scales are 1. All that changes when organs lengthen is in `spine`, so that a tick of growth moves
 * one line of cache for each.
 */
export interface PoseStore {
  kind: Uint8Array
  /** Eight numbers a node: the x axis and its scale; the origin; and, once reconstructed, the length in the plant's unit. */
  spine: Float64Array
  /** Eight numbers a node: the y axis and its scale, then the z axis and its scale. */
  section: Float64Array
}

export function createPoseStore(memory: Memory, capacity: number): PoseStore {
  return {
    kind: allocate(memory, Uint8Array, capacity),
    spine: allocate(memory, Float64Array, 8 * capacity),
    section: allocate(memory, Float64Array, 8 * capacity),
  }
}

/** Writes a node's x, y and z axes, without their scales: nine numbers. */
export function readAxes({ spine, section }: PoseStore, node: NodeEntity, out: Float64Array): Float64Array {
  const at = 8 * node
  for (let row = 0; row < 3; row++) {
    out[row] = spine[at + row]
    out[3 + row] = section[at + row]
    out[6 + row] = section[at + 4 + row]
  }
  return out
}

/** Writes a node's x, y and z axes with their scales folded in, then its origin: twelve numbers. */
export function readMatrix({ spine, section }: PoseStore, node: NodeEntity, out: Float64Array): Float64Array {
  const at = 8 * node
  for (let row = 0; row < 3; row++) {
    out[row] = spine[at + row] * spine[at + 3]
    out[3 + row] = section[at + row] * section[at + 3]
    out[6 + row] = section[at + 4 + row] * section[at + 7]
    out[9 + row] = spine[at + 4 + row]
  }
  return out
}

/** Fixes a node's pose at twelve numbers like those of `readMatrix`. The caller marks the change. */
export function writeFixedPose({ kind, spine, section }: PoseStore, node: NodeEntity, matrix: ArrayLike<number>): void {
  const at = 8 * node
  kind[node] = FIXED
  for (let row = 0; row < 3; row++) {
    spine[at + row] = matrix[row]
    section[at + row] = matrix[3 + row]
    section[at + 4 + row] = matrix[6 + row]
    spine[at + 4 + row] = matrix[9 + row]
  }
  spine[at + 3] = section[at + 3] = section[at + 7] = 1
}

/** Sets the scale of a node's x (0), y (1) or z (2) axis, and says whether that changed it. */
export function setScale({ spine, section }: PoseStore, node: NodeEntity, axis: number, scale: number): boolean {
  const column = axis === 0 ? spine : section
  const at = 8 * node + (axis === 2 ? 7 : 3)
  if (column[at] === scale) return false
  column[at] = scale
  return true
}

/** From base to tip, in the plant's unit, as reconstruction last found it. */
export function posedLength({ spine }: PoseStore, node: NodeEntity): number {
  return spine[8 * node + 7]
}
