import { ANGLE, BEND, DRAW, LOOK, STRUCTURE } from '../../components/changes.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import type { Pass } from './pass.ts'
import { poseNode, prepareStages } from './pose-node.ts'
import { readNumber } from './sources.ts'
import { AT_OFFSET, AT_TIP, AXIS_BITS, RECONSTRUCTION, RESTLESS, SHIFTED, TURNED, UNSCALED } from './state.ts'

/**
 * Poses a plant's nodes in evaluation order. Most keep their frame, and only slide along their anchor and stretch: no
 * sine or cosine is taken for them. Leaves only `LOOK` of reconstruction's marks, and returns the marks now on them.
 */
export function posePlant(pass: Pass, turnsAll: boolean): number {
  const { world, bindings, start, size, scale } = pass
  const { order } = world
  const { changes, symbol, row } = world.nodes
  const { frame, kind, scale: scales } = world.poses
  const { traits, anchor, length, shift } = pass.joints
  const lengths = pass.scratch.length
  const kept = ~((RECONSTRUCTION & ~LOOK) | (pass.style.bendsMeshes ? 0 : BEND))
  let isPrepared = false
  let marks = 0
  let allTraits = 0
  for (let place = 0; place < size; place++) {
    const node = order[start + place]
    const from = anchor[node]
    const own = traits[node]
    const inherited = traits[from]
    let change = changes[node]
    if (
      (change & (ANGLE | STRUCTURE)) | (own & RESTLESS) | (inherited & TURNED) ||
      kind[node] !== RECONSTRUCTED ||
      turnsAll
    ) {
      if (!isPrepared) prepareStages(pass)
      isPrepared = true
      poseNode(pass, place, node)
      change = changes[node]
    } else {
      if (own & TURNED) traits[node] = own & ~TURNED
      if (length[node] !== lengths[place]) {
        length[node] = lengths[place]
        if (!(own & UNSCALED)) scales[3 * node + (own & AXIS_BITS)] = scale * lengths[place]
        change |= DRAW | BEND
      }
      if (place > 0) {
        const at = 12 * from
        let x = frame[at + 9]
        let y = frame[at + 10]
        let z = frame[at + 11]
        if (own & (AT_TIP | AT_OFFSET)) {
          const reach =
            scale * (own & AT_TIP ? length[from] : readNumber(bindings[symbol[node]].sources.offset, row[node]))
          const heading = at + 3 * (inherited & AXIS_BITS)
          x += frame[heading] * reach
          y += frame[heading + 1] * reach
          z += frame[heading + 2] * reach
        }
        if (own & SHIFTED) {
          const distance = shift[4 * node + 3]
          x += shift[4 * node] * distance
          y += shift[4 * node + 1] * distance
          z += shift[4 * node + 2] * distance
        }
        const to = 12 * node + 9
        if (frame[to] !== x || frame[to + 1] !== y || frame[to + 2] !== z) change |= DRAW
        frame[to] = x
        frame[to + 1] = y
        frame[to + 2] = z
      }
    }
    changes[node] = change & kept
    marks |= change
    allTraits |= own
  }
  pass.traits = allTraits
  return marks & kept
}
