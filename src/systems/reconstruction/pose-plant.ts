import { ANGLE, BEND, DRAW, LOOK, SLID, STRUCTURE } from '../../components/changes.ts'
import { defineKernel } from '../../components/kernel.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { RECONSTRUCTED, setScale } from '../../components/poses.ts'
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
 * are made with shifts and `|`, which need no check for overflow.
 */
const slideNodes = defineKernel(
  {
    TURNS: ANGLE | STRUCTURE,
    ...{ BEND, DRAW, SLID, RECONSTRUCTED, AT_OFFSET, AT_TIP, AXIS_BITS, RESTLESS, SHIFTED, TURNED, UNSCALED },
    ...{ offsetOf, setScale },
  },
  ({ nodes, poses, joints, scratch }: PassColumns, imports) => {
    const { TURNS, BEND, DRAW, SLID, RECONSTRUCTED, offsetOf, setScale } = imports
    const { AT_OFFSET, AT_TIP, AXIS_BITS, RESTLESS, SHIFTED, TURNED, UNSCALED } = imports
    const { changes } = nodes
    const { kind, spine, section } = poses
    const { traits, anchor, shift } = joints
    const { node: order, length: lengths } = scratch
    return (pass: Pass, first: number, kept: number): number => {
      const size = pass.size | 0
      const scale = +pass.scale
      const keeps = kept | 0
      // The change bits in the low half, and the traits in the high one, to spare a register.
      let unions = 0
      let tipOf = -1
      let baseX = 0
      let baseY = 0
      let baseZ = 0
      let place = first | 0
      for (; place < size; place = (place + 1) | 0) {
        const node = order[place]
        const from = anchor[node]
        const own = traits[node]
        let change = changes[node]
        if ((change & TURNS) !== 0 || kind[node] !== RECONSTRUCTED) break
        if (from !== tipOf && (traits[from] & TURNED) !== 0) break
        if ((own & (RESTLESS | TURNED)) !== 0) {
          if ((own & RESTLESS) !== 0) break
          traits[node] = own & ~TURNED
        }
        const resolved = lengths[place]
        const to = node << 3
        if (spine[to | 7] !== resolved) {
          spine[to | 7] = resolved
          change |= BEND | SLID
          if ((own & (UNSCALED | AXIS_BITS)) === 0) spine[to | 3] = scale * resolved
          else if ((own & UNSCALED) === 0 && setScale(poses, node, own & AXIS_BITS, scale * resolved)) change |= DRAW
        }
        // A leaf and the next internode start from the same tip.
        if (from !== tipOf || (own & AT_TIP) === 0) {
          // A root stays where it is.
          const at = place === 0 ? to : from << 3
          baseX = spine[at | 4]
          baseY = spine[at | 5]
          baseZ = spine[at | 6]
          tipOf = (own & AT_TIP) !== 0 ? from : -1
          if ((own & (AT_TIP | AT_OFFSET)) !== 0) {
            const reach = scale * ((own & AT_TIP) !== 0 ? spine[at | 7] : +offsetOf(pass, node))
            const axis = traits[from] & AXIS_BITS
            if (axis === 0) {
              baseX += spine[at] * reach
              baseY += spine[at | 1] * reach
              baseZ += spine[at | 2] * reach
            } else {
              const heading = at | ((axis & 2) << 1)
              baseX += section[heading] * reach
              baseY += section[heading | 1] * reach
              baseZ += section[heading | 2] * reach
            }
          }
        }
        let x = baseX
        let y = baseY
        let z = baseZ
        if ((own & SHIFTED) !== 0) {
          const outwards = node << 2
          const distance = shift[outwards | 3]
          x += shift[outwards] * distance
          y += shift[outwards | 1] * distance
          z += shift[outwards | 2] * distance
        }
        if ((change & SLID) !== 0 || spine[to | 4] !== x || spine[to | 5] !== y || spine[to | 6] !== z) {
          spine[to | 4] = x
          spine[to | 5] = y
          spine[to | 6] = z
          change |= SLID
        }
        changes[node] = change & keeps
        unions |= change | (own << 16)
      }
      pass.marks |= unions & 0xffff
      pass.traits |= unions >>> 16
      return place
    }
  },
)
