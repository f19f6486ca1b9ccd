import { LENGTH } from '../../../components/changes.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { relate } from '../relations.ts'
import { readNumber } from '../sources.ts'
import { COMPLEX } from '../state.ts'

/**
 * Gives every node a length: its own, a share of its complex's, the sum of its terminals', or the default. Returns
 * whether a complex within a complex may have gained or lost one, which its width depends on.
 */
export function resolveLengths(pass: Pass): boolean {
  const { world, bindings, start, size } = pass
  const { order } = world
  const { symbol, row } = world.nodes
  const { traits, owner } = pass.joints
  const { length: lengths, total } = pass.scratch
  const { allometryEnabled } = pass.style.settings
  let affectsSections = false
  total.fill(0, 0, size)
  for (let place = size - 1; place >= 0; place--) {
    const node = order[start + place]
    const complex = owner[node]
    const isComplex = (traits[node] & COMPLEX) !== 0
    let length = readNumber(bindings[symbol[node]].sources.length, row[node])
    if (Number.isNaN(length)) {
      if (!allometryEnabled) length = 1
      else length = isComplex ? total[place] : handedDownLength(pass, complex)
    }
    lengths[place] = length
    if (complex === NOWHERE) continue
    total[complex] += isComplex ? total[place] : length
    if (isComplex && world.nodes.changes[node] & LENGTH) affectsSections = true
  }
  return affectsSections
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
