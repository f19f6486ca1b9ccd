import { DRAW } from '../../components/changes.ts'
import { defineKernel } from '../../components/kernel.ts'
import { BRANCH } from '../../components/nodes.ts'
import { FIXED, setScale } from '../../components/poses.ts'
import { HEIGHT_AXIS, WIDTH_AXIS } from './conventions.ts'
import type { Pass, PassColumns } from './pass.ts'
import { resolveSections, topSize } from './stages/sections.ts'
import { measureShift } from './stages/surface-shift.ts'
import { SHIFTED, UNSCALED } from './state.ts'

/**
 * Turns the widths and heights of a run of places into scales, tapers, and the distances of branches from their
 * bearers' centre lines.
 */
export function applySections(pass: Pass, first: number, end: number): void {
  resolveSections(pass)
  scaleSections(pass.columns)(pass, first, end)
}

const scaleSections = defineKernel(
  { DRAW, BRANCH, FIXED, SHIFTED, UNSCALED, WIDTH_AXIS, HEIGHT_AXIS, measureShift, setScale, topSize },
  ({ nodes, poses, geometry, joints, scratch }: PassColumns, imports) => {
    const { DRAW, BRANCH, FIXED, SHIFTED, UNSCALED, WIDTH_AXIS, HEIGHT_AXIS, measureShift, setScale, topSize } = imports
    const { link, symbol, changes } = nodes
    const { kind } = poses
    const { mesh, meshes, taper } = geometry
    const { traits, likeSuccessor } = joints
    const { node: order, width: widths, height: heights } = scratch
    return (pass: Pass, first: number, end: number): void => {
      const { scale, bindings } = pass
      const { taper: mayTaper, allometryEnabled } = pass.style.settings
      for (let place = first | 0, last = end | 0; place < last; place++) {
        const node = order[place]
        if (kind[node] === FIXED) continue
        if ((traits[node] & SHIFTED) !== 0 && link[node] === BRANCH && place > 0) measureShift(pass, node)
        const { lengthAxis, hasTops } = bindings[symbol[node]]
        const isScaled = (traits[node] & UNSCALED) === 0
        const own = widths[place]
        const width = isScaled ? scale * own : scale
        const height = isScaled ? scale * heights[place] : scale
        if (setScale(poses, node, WIDTH_AXIS[lengthAxis], width)) changes[node] |= DRAW
        if (setScale(poses, node, HEIGHT_AXIS[lengthAxis], height)) changes[node] |= DRAW
        if (!mayTaper) continue
        let tip = 1
        if (own > 1e-100 && meshes[mesh[node]]?.tapers === true) {
          tip = (hasTops || !allometryEnabled ? +topSize(pass, place, true) : widths[likeSuccessor[node]]) / own
        }
        if (taper[2 * node + 1] === tip) continue
        taper[2 * node + 1] = tip
        changes[node] |= DRAW
      }
    }
  },
)
