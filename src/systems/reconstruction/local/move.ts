import { ANGLE, BEND, DRAW, LENGTH, LOOK, SECTION, SLID } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import type { Pass } from '../pass.ts'
import { LARGEST } from '../sources.ts'
import { measureShift } from '../stages/surface-shift.ts'
import { AT_OFFSET, AT_TIP, MOVED, RECONSTRUCTION, SHIFTED, TURNED, WIDENED } from '../state.ts'
import { ARCHES, enterPlant, IDLE, type Roster } from './roster.ts'
import type { Turn } from './turn.ts'

function shiftAgain(pass: Pass, roster: Roster, node: NodeEntity): void {
  enterPlant(pass, roster, roster.nodes.plant[node])
  measureShift(pass, node)
}

/**
 * Stretches, slides and turns the nodes of a stretch. One that has no mark, and whose bearer has not stirred, costs a few
 * small reads. It hands on those that are left marked with `LOOK` or `BEND`, and returns their number. Indices are made
 * with shifts and `|`, which need no check for overflow.
 */
export const moveNodes = defineKernel(
  {
    ...{ ANGLE, BEND, DRAW, LENGTH, LOOK, SECTION, SLID, RECONSTRUCTION, LARGEST, IDLE, ARCHES, shiftAgain },
    ...{ AT_OFFSET, AT_TIP, MOVED, SHIFTED, TURNED, WIDENED },
  },
  (roster: Roster, imports) => {
    const { ANGLE, BEND, DRAW, LENGTH, LOOK, SECTION, SLID, RECONSTRUCTION, LARGEST, IDLE, ARCHES, shiftAgain } =
      imports
    const { AT_OFFSET, AT_TIP, MOVED, SHIFTED, TURNED, WIDENED } = imports
    const { recipes, offsets, scales, handed } = roster
    const { redraw, firstRecipe, firstLengths, secondRecipe, secondLengths } = roster.shortcuts
    const { changes, symbol, row, plant: plantOf } = roster.nodes
    const { spine } = roster.poses
    const { traits, anchor, shift } = roster.joints
    const { changes: plantChanges } = roster.plants
    const STIRRED = MOVED | TURNED | WIDENED
    return function moveNodes(pass: Pass, turn: Turn, list: Int32Array, first: number, end: number): number {
      let count = 0
      for (let at = first | 0, last = end | 0, node = 0; at < last; at = (at + 1) | 0) {
        // Entities mostly follow one another, and the processor goes ahead on a guess where it would wait for a read.
        node = (node + 1) | 0
        if (list[at] !== node) node = list[at]
        const plant = plantOf[node]
        const offset = offsets[plant]
        if (offset === IDLE) continue
        const from = anchor[node]
        let change = changes[node]
        let own = traits[node] & ~STIRRED
        const stir = traits[from] & ((own & SHIFTED) !== 0 ? STIRRED : MOVED | TURNED)
        if (((change & (RECONSTRUCTION | BEND)) | stir) === 0) {
          traits[node] = own
          continue
        }
        const recipe = (offset + symbol[node]) | 0
        const to = node << 3
        let slides = stir & MOVED
        if ((change & LENGTH) !== 0) {
          let length: number = LARGEST
          if (recipe === firstRecipe) length = firstLengths[row[node]]
          else if (recipe === secondRecipe) length = secondLengths[row[node]]
          else if (recipes.lengths[recipe] !== undefined) length = recipes.lengths[recipe][row[node]]
          if (!(Math.abs(length) < LARGEST)) {
            offsets[plant] = IDLE
            continue
          }
          spine[to | 3] = scales[plant] * length
          spine[to | 7] = length
          change |= BEND | SLID
          own |= MOVED
        }
        if (((change & SECTION) | (stir & WIDENED)) !== 0) {
          if ((change & SECTION) !== 0) own |= WIDENED
          if ((own & SHIFTED) !== 0) {
            shiftAgain(pass, roster, node)
            slides = 1
          }
        }
        if (((change & ANGLE) | (stir & TURNED)) !== 0 || (slides !== 0 && (own & AT_OFFSET) !== 0)) {
          change |= turn(pass, node, recipe)
          own = traits[node] | (own & WIDENED) | MOVED
        } else if (slides !== 0) {
          const base = from << 3
          let x = spine[base | 4]
          let y = spine[base | 5]
          let z = spine[base | 6]
          if ((own & AT_TIP) !== 0) {
            const reach = spine[base | 3]
            x += spine[base] * reach
            y += spine[base | 1] * reach
            z += spine[base | 2] * reach
          }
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
            own |= MOVED
            change |= SLID
          }
        }
        if (redraw !== undefined && (change & (DRAW | SLID)) === SLID && redraw(node)) change &= ~SLID
        traits[node] = own
        change &= (recipes.flags[recipe] & ARCHES) !== 0 ? LOOK | ~RECONSTRUCTION : LOOK | ~(RECONSTRUCTION | BEND)
        changes[node] = change
        if (change === 0) continue
        plantChanges[plant] |= DRAW
        if ((change & (LOOK | BEND)) === 0) continue
        handed[count] = node
        count = (count + 1) | 0
      }
      return count
    }
  },
)
