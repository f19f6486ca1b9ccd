import { COMPONENT } from '../../../components/nodes.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { lastTerminal } from '../relations.ts'
import { or, readNumber } from '../sources.ts'

/**
 * Gives each unmeasured node the cross-section of all that it bears (pipe model, Shinozaki et al. 1964), but no more
 * than the nearest measurement below it. An unmeasured tip has the default width.
 */
export function sumPipes(pass: Pass): void {
  const { scratch, size } = pass
  const { link } = pass.world.nodes
  const { parent, width, height, measuredHeight, total } = scratch
  const { allometryDefaultWidth } = pass.style.settings
  // `height` holds each node's own measurement until the last loop.
  gatherMeasurements(pass, height)
  total.fill(0, 0, size)
  for (let place = size - 1; place >= 0; place--) {
    width[place] = or(height[place], Math.sqrt(total[place]) || allometryDefaultWidth)
    if (place > 0) total[carrierOf(pass, place, link[nodeAt(pass, place)])] += width[place] ** 2
  }
  const limit = total
  for (let place = 0; place < size; place++) {
    const below = place === 0 ? Number.POSITIVE_INFINITY : limit[carrierOf(pass, place, link[nodeAt(pass, place)])]
    limit[place] = or(height[place], below)
    width[place] = or(
      scratch.measuredWidth[place],
      or(topOfPredecessor(pass, place, parent[place]), Math.min(width[place], limit[place])),
    )
    height[place] = or(measuredHeight[place], width[place])
  }
}

function carrierOf({ scratch }: Pass, place: number, link: number): number {
  return link === COMPONENT ? scratch.parent[place] : lastTerminal(scratch, scratch.parent[place])
}

/** A complex's width counts as that of its first component. */
function gatherMeasurements(pass: Pass, out: Float64Array): void {
  const { firstComponent, measuredWidth } = pass.scratch
  for (let place = 0; place < pass.size; place++) {
    const complex = pass.joints.owner[nodeAt(pass, place)]
    const handedDown = complex !== NOWHERE && firstComponent[complex] === place ? out[complex] : Number.NaN
    out[place] = or(measuredWidth[place], or(measuredTop(pass, place), handedDown))
  }
}

function measuredTop(pass: Pass, place: number): number {
  const node = nodeAt(pass, place)
  return readNumber(bindingOf(pass, node).sources.topWidth, pass.world.nodes.row[node])
}

/** A segment starts as wide as the one before it ends. */
function topOfPredecessor(pass: Pass, place: number, before: number): number {
  return before !== NOWHERE && pass.joints.likeSuccessor[nodeAt(pass, before)] === place
    ? measuredTop(pass, before)
    : Number.NaN
}
