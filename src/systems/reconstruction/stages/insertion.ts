import { BRANCH } from '../../../components/nodes.ts'
import type { Binding } from '../binding.ts'
import { DEGREE } from '../conventions.ts'
import { turnAboutOwnAxis } from '../frames.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { findVerticil } from '../relations.ts'
import { or, readNumber } from '../sources.ts'

/** Turns the organ round its bearer, then by its insertion angles. */
export function insert(pass: Pass, binding: Binding): void {
  const { organ, style } = pass
  const { frame, row } = organ
  const isBranch = organ.link === BRANCH
  if (isBranch && Number.isNaN(readNumber(binding.roll, row))) {
    const roll = rollAboutBearer(pass, binding)
    if (roll !== 0) turnAboutOwnAxis(frame, binding.lengthAxis, roll * DEGREE)
  }
  for (const { source, axis, radiansPerUnit, branchDefault } of binding.insertions) {
    let angle = readNumber(source, row) * radiansPerUnit
    if (axis === 1) {
      if (style.usesOrders) angle = pickByOrder(pass, style.settings.insertionYByOrder, DEGREE, angle)
      if (isBranch) angle = or(angle, branchDefault * DEGREE)
    }
    if (angle) turnAboutOwnAxis(frame, axis, angle)
  }
}

/** Phyllotaxy, and the organ's place in its verticil, in degrees. */
function rollAboutBearer(pass: Pass, { sources }: Binding): number {
  const { organ, scratch, style } = pass
  const { settings } = style
  let phyllotaxy = readNumber(sources.phyllotaxy, organ.row)
  if (style.usesOrders) phyllotaxy = pickByOrder(pass, settings.phyllotaxyByOrder, 1, phyllotaxy)
  phyllotaxy = or(phyllotaxy, settings.defaultPhyllotaxy)
  if (style.addsPhyllotaxy) phyllotaxy *= scratch.verticilReach[scratch.verticil[organ.place]] + 1
  return phyllotaxy + pass.joints.verticilAngle[organ.node]
}

function pickByOrder(pass: Pass, angles: Readonly<Record<number, number>>, factor: number, own: number): number {
  const ofOrder = (angles[branchingOrderAt(pass, pass.organ.place)] ?? Number.NaN) * factor
  return pass.style.settings.orderOverrideMode === 'override' ? or(ofOrder, own) : or(own, ofOrder)
}

/** NaN if the node has no order of its own and none is computed. */
export function branchingOrderAt(pass: Pass, place: number): number {
  const node = nodeAt(pass, place)
  const own = readNumber(bindingOf(pass, node).order, pass.world.nodes.row[node])
  if (!Number.isNaN(own)) return roundHalfToEven(own)
  return pass.style.settings.autoComputeBranchingOrder ? pass.scratch.branchingOrder[place] : Number.NaN
}

function roundHalfToEven(value: number): number {
  const rounded = Math.round(value)
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

/** Counts, for each verticil, the steps back to the first bearer of its symbol on the axis. */
export function measureVerticilReaches(pass: Pass): void {
  const { parent, axisRank, firstVerticil, nextVerticil, verticilReach } = pass.scratch
  for (let bearer = 0; bearer < pass.size; bearer++) {
    for (let verticil = firstVerticil[bearer]; verticil !== NOWHERE; verticil = nextVerticil[verticil]) {
      let before = bearer
      let earlier = NOWHERE
      while (earlier === NOWHERE && axisRank[before] > 0) {
        before = parent[before]
        earlier = findVerticil(pass, before, verticil)
      }
      verticilReach[verticil] = earlier === NOWHERE ? 0 : verticilReach[earlier] + axisRank[bearer] - axisRank[before]
    }
  }
}
