import { bindingOf, NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { relate } from '../relations.ts'
import { or, readNumber } from '../sources.ts'
import { measuredLength } from './lengths.ts'
import { sumPipes } from './pipes.ts'

/** Gives every node a width and a height: its own, its axis's, its complex's, its components', or the default. */
export function resolveSections(pass: Pass): void {
  const { allometryEnabled, allometryInterpolateWidthHeight } = pass.style.settings
  const { width, height, measuredWidth, measuredHeight } = pass.scratch
  if (pass.isSized) return
  pass.isSized = true
  relate(pass)
  readSections(pass)
  if (pass.style.settings.missingWidths === 'pipeModel') {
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
    interpolateAlongAxes(pass, measuredWidth, width)
    interpolateAlongAxes(pass, measuredHeight, height)
  }
  inferSections(pass)
}

function readSections({ world, bindings, scratch, start, size }: Pass): void {
  const { order } = world
  const { symbol, row } = world.nodes
  const { width, height, measuredWidth, measuredHeight } = scratch
  for (let place = 0; place < size; place++) {
    const node = order[start + place]
    const { sources } = bindings[symbol[node]]
    width[place] = measuredWidth[place] = readNumber(sources.width, row[node])
    height[place] = measuredHeight[place] = readNumber(sources.height, row[node])
  }
}

/** Fills each gap from the nearest measurements behind it and ahead of it. */
function interpolateAlongAxes({ scratch, size }: Pass, measured: Float64Array, out: Float64Array): void {
  const { parent, successor, axisRank, behind, ahead } = scratch
  let hasGaps = false
  let hasValues = false
  for (let place = 0; place < size; place++) {
    const isMeasured = !Number.isNaN(measured[place])
    behind[place] = isMeasured ? place : axisRank[place] > 0 ? behind[parent[place]] : NOWHERE
    if (axisRank[place] === 0 && successor[place] === NOWHERE) continue
    if (isMeasured) hasValues = true
    else hasGaps = true
  }
  if (!hasGaps || !hasValues) return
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
function inferSections(pass: Pass): void {
  const { world, scratch, start, size } = pass
  const { order } = world
  const { owner } = pass.joints
  const { width, height, measuredWidth, measuredHeight, componentCount, total: widest } = scratch
  const { allometryDefaultWidth, allometryDefaultHeight } = pass.style.settings
  widest.fill(Number.NEGATIVE_INFINITY, 0, size)
  for (let place = size - 1; place >= 0; place--) {
    const complex = owner[order[start + place]]
    const ownWidth = or(width[place], height[place])
    const ownHeight = or(height[place], ownWidth)
    const isHandedDown = Number.isNaN(ownWidth) && complex !== NOWHERE
    const givenWidth = isHandedDown ? or(width[complex], height[complex]) : ownWidth
    if (componentCount[place] === 0) {
      widest[place] = width[place] = or(givenWidth, allometryDefaultWidth)
      height[place] = or(isHandedDown ? or(height[complex], givenWidth) : ownHeight, allometryDefaultHeight)
    } else if (Number.isNaN(measuredWidth[place])) {
      const least = isHandedDown && Number.isNaN(measuredLength(pass, place)) ? 0 : or(givenWidth, 0)
      width[place] = Math.max(least, widest[place])
      height[place] = or(measuredHeight[place], width[place])
    } else height[place] = ownHeight
    if (complex !== NOWHERE && widest[place] > widest[complex]) widest[complex] = widest[place]
  }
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
  const next = scratch.likeSuccessor[place]
  const following = (isWidth ? scratch.width : scratch.height)[next === NOWHERE ? place : next]
  return or(readNumber(isWidth ? topHeight : topWidth, row), following)
}
