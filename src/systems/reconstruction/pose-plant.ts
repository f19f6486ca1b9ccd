import { ANGLE, BEND, DRAW, LOOK, STRUCTURE } from '../../components/changes.ts'
import { defineKernel } from '../../components/kernel.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import { nodeAt, type Pass, type PassColumns } from './pass.ts'
import { poseNode, prepareStages } from './pose-node.ts'
import { readNumber } from './sources.ts'
import { AT_OFFSET, AT_TIP, AXIS_BITS, RECONSTRUCTION, RESTLESS, SHIFTED, TURNED, UNSCALED } from './state.ts'

/**
 * Poses a plant's nodes in evaluation order. Most keep their frame, and only slide along their anchor and stretch: no
 * sine or cosine is taken for them. Leaves only `LOOK` of reconstruction's marks, and returns the marks now on them.
 */
export function posePlant(pass: Pass, turnsAll: boolean): number {
  const { changes } = pass.world.nodes
  const kept = ~((RECONSTRUCTION & ~LOOK) | (pass.style.bendsMeshes ? 0 : BEND))
  const slide = slideNodes(pass.columns)
  let isPrepared = false
  pass.marks = 0
  pass.traits = 0
  for (let place = 0; place < pass.size; place++) {
    if (!turnsAll) place = slide(pass, place, kept)
    if (place === pass.size) break
    if (!isPrepared) prepareStages(pass)
    isPrepared = true
    const node = nodeAt(pass, place)
    poseNode(pass, place, node)
    pass.marks |= changes[node]
    pass.traits |= pass.joints.traits[node]
    changes[node] &= kept
  }
  return pass.marks & kept
}

/** Slides and stretches nodes from a place on, and returns the place of the first that must be turned instead. */
const slideNodes = defineKernel(
  {
    TURNS: ANGLE | STRUCTURE,
    STRETCHED: DRAW | BEND,
    ...{ DRAW, RECONSTRUCTED, AT_OFFSET, AT_TIP, AXIS_BITS, RESTLESS, SHIFTED, TURNED, UNSCALED, readNumber },
  },
  ({ order, nodes, poses, joints, scratch }: PassColumns, imports) => {
    const { TURNS, STRETCHED, DRAW, RECONSTRUCTED, readNumber } = imports
    const { AT_OFFSET, AT_TIP, AXIS_BITS, RESTLESS, SHIFTED, TURNED, UNSCALED } = imports
    const { changes, symbol, row } = nodes
    const { frame, kind, scale: scales } = poses
    const { traits, anchor, length, shift } = joints
    const lengths = scratch.length
    return (pass: Pass, first: number, kept: number): number => {
      const { start, size, scale } = pass
      let marks = 0
      let allTraits = 0
      let place = first
      for (; place < size; place++) {
        const node = order[start + place]
        const from = anchor[node]
        const own = traits[node]
        const inherited = traits[from]
        let change = changes[node]
        if (((change & TURNS) | (own & RESTLESS) | (inherited & TURNED)) !== 0 || kind[node] !== RECONSTRUCTED) break
        if ((own & TURNED) !== 0) traits[node] = own & ~TURNED
        const resolved = lengths[place]
        if (length[node] !== resolved) {
          length[node] = resolved
          if ((own & UNSCALED) === 0) scales[3 * node + (own & AXIS_BITS)] = scale * resolved
          change |= STRETCHED
        }
        if (place > 0) {
          const at = 12 * from
          let x = frame[at + 9]
          let y = frame[at + 10]
          let z = frame[at + 11]
          if ((own & (AT_TIP | AT_OFFSET)) !== 0) {
            const along =
              (own & AT_TIP) !== 0 ? length[from] : readNumber(pass.bindings[symbol[node]].sources.offset, row[node])
            const reach = scale * along
            const heading = at + 3 * (inherited & AXIS_BITS)
            x += frame[heading] * reach
            y += frame[heading + 1] * reach
            z += frame[heading + 2] * reach
          }
          if ((own & SHIFTED) !== 0) {
            const distance = shift[4 * node + 3]
            x += shift[4 * node] * distance
            y += shift[4 * node + 1] * distance
            z += shift[4 * node + 2] * distance
          }
          const to = 12 * node + 9
          if ((change & DRAW) !== 0 || frame[to] !== x || frame[to + 1] !== y || frame[to + 2] !== z) {
            change |= DRAW
            frame[to] = x
            frame[to + 1] = y
            frame[to + 2] = z
          }
        }
        changes[node] = change & kept
        marks |= change
        allTraits |= own
      }
      pass.marks |= marks
      pass.traits |= allTraits
      return place
    }
  },
)
