import { LENGTH } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass, type PassColumns } from '../pass.ts'
import { relate } from '../relations.ts'
import { LARGEST, readNumber } from '../sources.ts'
import { COMPLEX } from '../state.ts'

/**
 * Gives every node a length: its own, a share of its complex's, the sum of its terminals', or the default. Returns
 * whether a complex within a complex may have gained or lost one, which its width depends on.
 */
export function resolveLengths(pass: Pass): boolean {
  return gatherLengths(pass.columns)(pass)
}

const gatherLengths = defineKernel(
  { LENGTH, COMPLEX, NOWHERE, LARGEST, inferredLength },
  ({ nodes, joints, scratch }: PassColumns, { LENGTH, COMPLEX, NOWHERE, LARGEST, inferredLength }) => {
    const { symbol, row, changes } = nodes
    const { traits, owner } = joints
    const { node: order, length: lengths, total, unsettled } = scratch
    return (pass: Pass): boolean => {
      const { bindings, order: worldOrder } = pass
      const start = pass.start | 0
      const size = pass.size | 0
      let count = 0
      // Columns are read forwards, which is how the processor fetches memory ahead.
      for (let place = 0; place < size; place++) {
        const node = worldOrder[start + place]
        order[place] = node
        const usual = bindings[symbol[node]].usualLengths
        const length = usual === undefined ? LARGEST : usual[row[node]]
        lengths[place] = length
        if (owner[node] === NOWHERE && Math.abs(length) < LARGEST) continue
        total[place] = 0
        unsettled[count++] = place
      }
      let affectsSections = false
      while (count > 0) {
        const place = unsettled[--count]
        const node = order[place]
        if (!(Math.abs(lengths[place]) < LARGEST)) lengths[place] = +inferredLength(pass, place)
        const complex = owner[node]
        if (complex === NOWHERE) continue
        const isComplex = (traits[node] & COMPLEX) !== 0
        total[complex] += isComplex ? total[place] : lengths[place]
        if (isComplex && (changes[node] & LENGTH) !== 0) affectsSections = true
      }
      return affectsSections
    }
  },
)

/** The length of a node that has none in its symbol's usual column. */
function inferredLength(pass: Pass, place: number): number {
  const own = measuredLength(pass, place)
  if (!Number.isNaN(own)) return own
  if (!pass.style.settings.allometryEnabled) return 1
  const node = nodeAt(pass, place)
  const { traits, owner } = pass.joints
  return traits[node] & COMPLEX ? pass.scratch.total[place] : handedDownLength(pass, owner[node])
}

/** NaN for a node with no length of its own. */
export function measuredLength(pass: Pass, place: number): number {
  const node = nodeAt(pass, place)
  return readNumber(bindingOf(pass, node).sources.length, pass.world.nodes.row[node])
}

function handedDownLength(pass: Pass, complex: number): number {
  const length = complex === NOWHERE ? Number.NaN : measuredLength(pass, complex)
  if (Number.isNaN(length)) return pass.style.settings.allometryDefaultLength
  relate(pass)
  const { hasChainedComponents, componentCount } = pass.scratch
  return hasChainedComponents[complex] ? length / componentCount[complex] : length
}
