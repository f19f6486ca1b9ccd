import { allocate, type Memory } from './memory.ts'
import type { NodeEntity } from './nodes.ts'

/** Values of `kind`. */
export const NO_POSE = 0
export const FIXED = 1
export const RECONSTRUCTED = 2

/** Where each node is in the world. A local point q goes to origin + axes · (scale ∘ q). */
export interface PoseStore {
  kind: Uint8Array
  /** Twelve numbers a node: the x, y and z axes, then the origin. The axes of a fixed pose may be any matrix. */
  frame: Float64Array
  /** Three numbers a node: the factors on local x, y and z. They are 1 for a fixed pose. */
  scale: Float64Array
}

export function createPoseStore(memory: Memory, capacity: number): PoseStore {
  return {
    kind: allocate(memory, Uint8Array, capacity),
    frame: allocate(memory, Float64Array, 12 * capacity),
    scale: allocate(memory, Float64Array, 3 * capacity),
  }
}

/** Writes a node's frame with its scale folded in: twelve numbers, laid out like the frame. */
export function readMatrix({ frame, scale }: PoseStore, node: NodeEntity, out: Float64Array): Float64Array {
  const at = 12 * node
  for (let axis = 0; axis < 3; axis++) {
    const factor = scale[3 * node + axis]
    out[3 * axis] = frame[at + 3 * axis] * factor
    out[3 * axis + 1] = frame[at + 3 * axis + 1] * factor
    out[3 * axis + 2] = frame[at + 3 * axis + 2] * factor
    out[9 + axis] = frame[at + 9 + axis]
  }
  return out
}

/** Fixes a node's pose at twelve numbers laid out like the frame. The caller marks the change. */
export function writeFixedPose(poses: PoseStore, node: NodeEntity, matrix: ArrayLike<number>): void {
  poses.kind[node] = FIXED
  poses.frame.set(matrix, 12 * node)
  poses.scale.fill(1, 3 * node, 3 * node + 3)
}
