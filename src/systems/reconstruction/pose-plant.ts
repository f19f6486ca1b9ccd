import { ANGLE, BEND, DRAW, LOOK, SLID, STRUCTURE } from '../../components/changes.ts'
import { defineKernel } from '../../components/kernel.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import { bindingOf, nodeAt, type Pass, type PassColumns } from './pass.ts'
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
  return (pass.marks & kept) | (pass.marks & SLID ? DRAW : 0)
}

function offsetOf(pass: Pass, node: NodeEntity): number {
  return readNumber(bindingOf(pass, node).sources.offset, pass.world.nodes.row[node])
}

/**
 * Slides and stretches nodes from a place on, and returns the place of the first that must be turned instead. Indices
 * are made with `imul` and `|`, which need no check for overflow.
 */
const slideNodes = defineKernel(
  {
    TURNS: ANGLE | STRUCTURE,
    ...{ BEND, DRAW, SLID, RECONSTRUCTED, AT_OFFSET, AT_TIP, AXIS_BITS, RESTLESS, SHIFTED, TURNED, UNSCALED, offsetOf },
  },
  ({ nodes, poses, joints, scratch }: PassColumns, imports) => {
    const { TURNS, BEND, DRAW, SLID, RECONSTRUCTED, offsetOf } = imports
    const { AT_OFFSET, AT_TIP, AXIS_BITS, RESTLESS, SHIFTED, TURNED, UNSCALED } = imports
    const { changes } = nodes
    const { frame, kind, scale: scales } = poses
    const { traits, anchor, length, shift } = joints
    const lengths = scratch.length
    return (pass: Pass, first: number, kept: number): number => {
      const { order, start, size, scale } = pass
      let marks = 0
      let allTraits = 0
      let place = first
      for (; place < size; place++) {
        const node = order[(start + place) | 0]
        const from = anchor[node]
        const own = traits[node]
        const inherited = traits[from]
        let change = changes[node]
        if (((change & TURNS) | (own & RESTLESS) | (inherited & TURNED)) !== 0 || kind[node] !== RECONSTRUCTED) break
        if ((own & TURNED) !== 0) traits[node] = own & ~TURNED
        const resolved = lengths[place]
        if (length[node] !== resolved) {
          length[node] = resolved
          if ((own & UNSCALED) === 0) scales[(Math.imul(node, 3) + (own & AXIS_BITS)) | 0] = scale * resolved
          change |= BEND | ((own & AXIS_BITS) === 0 ? SLID : DRAW)
        }
        if (place > 0) {
          const at = Math.imul(from, 12)
          let x = frame[(at + 9) | 0]
          let y = frame[(at + 10) | 0]
          let z = frame[(at + 11) | 0]
          if ((own & (AT_TIP | AT_OFFSET)) !== 0) {
            const reach = scale * ((own & AT_TIP) !== 0 ? length[from] : +offsetOf(pass, node))
            const heading = (at + Math.imul(inherited & AXIS_BITS, 3)) | 0
            x += frame[heading] * reach
            y += frame[(heading + 1) | 0] * reach
            z += frame[(heading + 2) | 0] * reach
          }
          if ((own & SHIFTED) !== 0) {
            const outwards = node << 2
            const distance = shift[outwards | 3]
            x += shift[outwards] * distance
            y += shift[outwards | 1] * distance
            z += shift[outwards | 2] * distance
          }
          const to = (Math.imul(node, 12) + 9) | 0
          if ((change & SLID) !== 0 || frame[to] !== x || frame[(to + 1) | 0] !== y || frame[(to + 2) | 0] !== z) {
            change |= SLID
            frame[to] = x
            frame[(to + 1) | 0] = y
            frame[(to + 2) | 0] = z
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
