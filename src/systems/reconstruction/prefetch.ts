import { defineKernel } from '../../components/kernel.ts'
import { nodeAt, type Pass, type PassColumns } from './pass.ts'

/**
 * Brings a plant's poses into the cache. Plants that grow together have interleaved entities, and a loop this short
 * waits for many lines of memory at once, where the stages would wait for each in turn.
 */
export function prefetchPlant(pass: Pass): void {
  const isScattered = Math.abs(nodeAt(pass, pass.size - 1) - nodeAt(pass, 0)) > 2 * pass.size
  if (isScattered) touchPoses(pass.columns)(pass)
}

const touchPoses = defineKernel({}, ({ poses, geometry, joints, scratch }: PassColumns) => {
  const { spine, section } = poses
  const { taper } = geometry
  const { shift } = joints
  const { total } = scratch
  return ({ order, start, size }: Pass): void => {
    let sum = 0
    for (let at = start; at < start + size; at++) {
      const node = order[at]
      sum += spine[8 * node] + spine[8 * node + 7] + section[8 * node] + section[8 * node + 7]
      sum += taper[2 * node + 1] + shift[4 * node + 3]
    }
    // Stored only so that the reads are not optimised away.
    total[0] = sum
  }
})
