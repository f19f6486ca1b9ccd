import { DRAW, SECTION } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import { setScale } from '../../../components/poses.ts'
import { bindingOf, type Pass } from '../pass.ts'
import { LARGEST, or, readNumber } from '../sources.ts'
import { localTopSize } from '../stages/sections.ts'
import { enterPlant, IDLE, ROUND, type Roster, TAPERS } from './roster.ts'

/**
 * Gives new scales and a new taper to each node of a stretch whose section, or whose follower's, has changed, and marks it
 * with `SECTION`. It hands on those that need `widenNode`, and returns their number.
 */
export const widenNodes = defineKernel(
  { DRAW, SECTION, LARGEST, IDLE, ROUND, TAPERS },
  ({ nodes, poses, geometry, joints, recipes, offsets, scales, handed }: Roster, imports) => {
    const { DRAW, SECTION, LARGEST, IDLE, ROUND, TAPERS } = imports
    const { changes, symbol, row, plant: plantOf } = nodes
    const { section } = poses
    const { taper } = geometry
    const { follower } = joints
    return function widenNodes(list: Int32Array, first: number, end: number): number {
      let count = 0
      for (let at = first | 0, last = end | 0; at < last; at = (at + 1) | 0) {
        const node = list[at]
        const plant = plantOf[node]
        const offset = offsets[plant]
        if (offset === IDLE) continue
        const next = follower[node]
        if (((changes[node] | changes[next]) & SECTION) === 0) continue
        const recipe = (offset + symbol[node]) | 0
        const flags = recipes.flags[recipe]
        const widths = recipes.widths[recipe]
        // Written before it is known to be needed, so that the first such node does not have the loop compiled again.
        handed[count] = node
        count = (count + 1) | 0
        if (widths === undefined || (flags & ROUND) === 0) continue
        const own = widths[row[node]]
        if (!(Math.abs(own) < LARGEST)) continue
        count = (count - 1) | 0
        const isTapered = (flags & TAPERS) !== 0 && own > 1e-100 && next !== 0
        section[(node << 3) | 3] = section[(node << 3) | 7] = scales[plant] * own
        taper[(node << 1) | 1] = isTapered ? widths[row[next]] / own : 1
        changes[node] |= SECTION | DRAW
      }
      return count
    }
  },
)

/** The same for a node that may have a height or a far end of its own. One with no width ends its plant's sweep. */
export function widenNode(pass: Pass, roster: Roster, node: NodeEntity): void {
  const { nodes, poses, geometry } = pass.world
  const plant = nodes.plant[node]
  if (roster.offsets[plant] === IDLE) return
  enterPlant(pass, roster, plant)
  const { usualWidths, sources, tapers } = bindingOf(pass, node)
  const width = usualWidths ? usualWidths[nodes.row[node]] : Number.NaN
  if (!(Math.abs(width) < LARGEST)) roster.offsets[plant] = IDLE
  setScale(poses, node, 1, pass.scale * width)
  setScale(poses, node, 2, pass.scale * or(readNumber(sources.height, nodes.row[node]), width))
  geometry.taper[2 * node + 1] = tapers && width > 1e-100 ? localTopSize(pass, node, true) / width : 1
  nodes.changes[node] |= SECTION | DRAW
}
