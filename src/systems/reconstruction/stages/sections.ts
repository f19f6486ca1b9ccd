import { defineKernel } from '../../../components/kernel.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass, type PassColumns } from '../pass.ts'
import { relate } from '../relations.ts'
import { LARGEST, or, readNumber } from '../sources.ts'
import { COMPLEX, ON_AXIS } from '../state.ts'
import { measuredLength } from './lengths.ts'
import { sumPipes } from './pipes.ts'

/** Gives every node a width and a height: its own, its axis's, its complex's, its components', or the default. */
export function resolveSections(pass: Pass): void {
  const { allometryEnabled, allometryInterpolateWidthHeight } = pass.style.settings
  const { width, height, measuredWidth, measuredHeight } = pass.scratch
  if (pass.isSized) return
  pass.isSized = true
  const gaps = readSections(pass.columns)(pass)
  if (pass.style.settings.missingWidths === 'pipeModel') {
    relate(pass)
    sumPipes(pass)
    return
  }
  if (!allometryEnabled) {
    for (let place = 0; place < pass.size; place++) {
      width[place] = or(width[place], 1)
      height[place] = or(height[place], width[place])
    }
    return
  }
  if (allometryInterpolateWidthHeight) {
    if (gaps & WIDTH_GAPS) interpolateAlongAxes(pass, measuredWidth, width)
    if (gaps & HEIGHT_GAPS) interpolateAlongAxes(pass, measuredHeight, height)
  }
  inferSections(pass.columns)(pass)
}

const WIDTH_GAPS = 1
const HEIGHT_GAPS = 2

/** Returns the sizes that some nodes on axes have and others lack. */
const readSections = defineKernel(
  { WIDTH_GAPS, HEIGHT_GAPS, LARGEST, ON_AXIS, readNumber },
  ({ nodes, joints, scratch }: PassColumns, { WIDTH_GAPS, HEIGHT_GAPS, LARGEST, ON_AXIS, readNumber }) => {
    const { symbol, row } = nodes
    const { traits } = joints
    const { width, height, measuredWidth, measuredHeight } = scratch
    return ({ order, bindings, start, size }: Pass): number => {
      let missing = 0
      let present = 0
      for (let place = 0; place < size; place++) {
        const node = order[start + place]
        const { usualWidths, hasHeights, sources } = bindings[symbol[node]]
        let across = usualWidths === undefined ? LARGEST : usualWidths[row[node]]
        if (!(Math.abs(across) < LARGEST)) across = +readNumber(sources.width, row[node])
        const deep = hasHeights ? +readNumber(sources.height, row[node]) : Number.NaN
        width[place] = measuredWidth[place] = across
        height[place] = measuredHeight[place] = deep
        if ((traits[node] & ON_AXIS) === 0) continue
        const lacks = (Number.isNaN(across) ? WIDTH_GAPS : 0) | (Number.isNaN(deep) ? HEIGHT_GAPS : 0)
        missing |= lacks
        present |= ~lacks
      }
      return missing & present
    }
  },
)

/** Fills each gap from the nearest measurements behind it and ahead of it. */
function interpolateAlongAxes(pass: Pass, measured: Float64Array, out: Float64Array): void {
  relate(pass)
  const { size } = pass
  const { parent, successor, axisRank, behind, ahead } = pass.scratch
  for (let place = 0; place < size; place++) {
    behind[place] = !Number.isNaN(measured[place]) ? place : axisRank[place] > 0 ? behind[parent[place]] : NOWHERE
  }
  for (let place = size - 1; place >= 0; place--) {
    if (behind[place] === place) {
      ahead[place] = place
      continue
    }
    const from = behind[place]
    const to = successor[place] === NOWHERE ? NOWHERE : ahead[successor[place]]
    ahead[place] = to
    if (from !== NOWHERE && to !== NOWHERE) {
      const rise = (axisRank[place] - axisRank[from]) * (measured[to] - measured[from])
      out[place] = measured[from] + rise / (axisRank[to] - axisRank[from])
    } else if (from !== to) out[place] = measured[Math.max(from, to)]
  }
}

/** Goes from the tips down, so that a node finds its complex's own section still in place, and its terminals done. */
const inferSections = defineKernel(
  { COMPLEX, NOWHERE, inferSection },
  ({ joints, scratch }: PassColumns, { COMPLEX, NOWHERE, inferSection }) => {
    const { owner, traits } = joints
    const { width, height, total: widest } = scratch
    return (pass: Pass): void => {
      const { order, start, size } = pass
      widest.fill(Number.NEGATIVE_INFINITY, 0, size)
      for (let place = size - 1; place >= 0; place--) {
        const node = order[start + place]
        const complex = owner[node]
        const isComplex = (traits[node] & COMPLEX) !== 0
        if (isComplex || Number.isNaN(width[place])) inferSection(pass, place, complex, isComplex)
        else if (Number.isNaN(height[place])) height[place] = width[place]
        const most = isComplex ? widest[place] : width[place]
        if (complex !== NOWHERE && most > widest[complex]) widest[complex] = most
      }
    }
  },
)

function inferSection(pass: Pass, place: number, complex: number, isComplex: boolean): void {
  const { width, height, measuredWidth, measuredHeight, total: widest } = pass.scratch
  const { allometryDefaultWidth, allometryDefaultHeight } = pass.style.settings
  const ownWidth = or(width[place], height[place])
  const ownHeight = or(height[place], ownWidth)
  const isHandedDown = Number.isNaN(ownWidth) && complex !== NOWHERE
  const givenWidth = isHandedDown ? or(width[complex], height[complex]) : ownWidth
  if (!isComplex) {
    width[place] = or(givenWidth, allometryDefaultWidth)
    height[place] = or(isHandedDown ? or(height[complex], givenWidth) : ownHeight, allometryDefaultHeight)
  } else if (Number.isNaN(measuredWidth[place])) {
    const least = isHandedDown && Number.isNaN(measuredLength(pass, place)) ? 0 : or(givenWidth, 0)
    width[place] = Math.max(least, widest[place])
    height[place] = or(measuredHeight[place], width[place])
  } else height[place] = ownHeight
}

/** The width, or else the height, of a node's far end. */
export function topSize(pass: Pass, place: number, isWidth: boolean): number {
  const { scratch } = pass
  const node = nodeAt(pass, place)
  const row = pass.world.nodes.row[node]
  const { topWidth, topHeight } = bindingOf(pass, node).sources
  const own = readNumber(isWidth ? topWidth : topHeight, row)
  if (!Number.isNaN(own)) return own
  if (!pass.style.settings.allometryEnabled)
    return or((isWidth ? scratch.measuredWidth : scratch.measuredHeight)[place], 0)
  const following = (isWidth ? scratch.width : scratch.height)[pass.joints.likeSuccessor[node]]
  return or(readNumber(isWidth ? topHeight : topWidth, row), following)
}

/** The same in a local plant, where every node has a width of its own. */
export function localTopSize(pass: Pass, node: NodeEntity, isWidth: boolean): number {
  const { row } = pass.world.nodes
  const { hasTops, sources } = bindingOf(pass, node)
  if (hasTops) {
    const own = readNumber(isWidth ? sources.topWidth : sources.topHeight, row[node])
    const top = or(own, readNumber(isWidth ? sources.topHeight : sources.topWidth, row[node]))
    if (!Number.isNaN(top)) return top
  }
  const following = row[pass.joints.follower[node] || node]
  const width = readNumber(sources.width, following)
  return isWidth ? width : or(readNumber(sources.height, following), width)
}
