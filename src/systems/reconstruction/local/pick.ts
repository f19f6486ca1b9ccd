import { defineKernel, STRETCH } from '../../../components/kernel.ts'
import type { Roster } from './roster.ts'

/**
 * Fills `picked` with the nodes of enlisted plants from a list, until it holds a stretch or the list ends. It leaves their
 * number in its last cell, and returns the place to go on from.
 */
export const pickNodes = defineKernel({ STRETCH }, ({ nodes, offsets, picked }: Roster, { STRETCH }) => {
  const { plant } = nodes
  return function pickNodes(list: Int32Array, first: number, end: number): number {
    let count = 0
    let at = first | 0
    for (const last = end | 0; at < last && count < STRETCH; at = (at + 1) | 0) {
      const node = list[at]
      picked[count] = node
      // An idle plant's offset is 0, and any other's is positive.
      count = (count + ((0 - offsets[plant[node]]) >>> 31)) | 0
    }
    picked[STRETCH] = count
    return at
  }
})
