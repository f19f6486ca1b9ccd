import { vec3 } from 'gl-matrix'
import { SUCCESSOR } from '../../../components/nodes.ts'
import type { Binding } from '../binding.ts'
import { createVector } from '../frames.ts'
import { NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { lastTerminal } from '../relations.ts'
import { reach, readPoint } from './coordinates.ts'

const point = createVector()

/**
 * Finds, for a plant whose coordinates are the tips of its segments, the next measured point along each axis. A complex
 * takes the last point of its components as its tip. Its own point is its base if they have any, and else their tip.
 */
export function findTargets(pass: Pass): void {
  const { scratch, size } = pass
  const { tipPoint, target, targetSteps, parent, componentCount, firstComponent } = scratch
  findTipPoints(pass)
  target.fill(NOWHERE, 0, size)
  for (let place = size - 1; place >= 0; place--) {
    if (componentCount[place] > 0) {
      target[place] = target[firstComponent[place]]
      targetSteps[place] = targetSteps[firstComponent[place]]
    } else if (tipPoint[place] !== NOWHERE) {
      target[place] = tipPoint[place]
      targetSteps[place] = 1
    }
    if (place === 0 || target[place] === NOWHERE || pass.world.nodes.link[nodeAt(pass, place)] !== SUCCESSOR) continue
    const before = lastTerminal(scratch, parent[place])
    target[before] = target[place]
    targetSteps[before] = targetSteps[place] + 1
  }
}

function findTipPoints(pass: Pass): void {
  const { scratch, size } = pass
  const { tipPoint, componentCount } = scratch
  tipPoint.fill(NOWHERE, 0, size)
  for (let place = size - 1; place >= 0; place--) {
    const node = nodeAt(pass, place)
    if (tipPoint[place] === NOWHERE && readPoint(pass, node, point)) {
      tipPoint[place] = place
      if (componentCount[place] > 0) tipPoint[lastTerminal(scratch, place)] = place
    }
    const complex = pass.joints.owner[node]
    if (complex !== NOWHERE && tipPoint[complex] === NOWHERE) tipPoint[complex] = tipPoint[place]
  }
}

/** Stretches the organ to its tip, or its share of the way to the next one. Returns false if its axis has none left. */
export function reachTip(pass: Pass, { lengthAxis }: Binding): boolean {
  const { organ, scratch } = pass
  const { place } = organ
  if (place === 0) standOnFirstPoint(pass)
  const isComplex = scratch.componentCount[place] > 0
  const target = isComplex ? scratch.tipPoint[place] : scratch.target[place]
  if (target === NOWHERE) return false
  readPoint(pass, nodeAt(pass, target), point)
  if (!isComplex && scratch.targetSteps[place] > 1) vec3.lerp(point, organ.base, point, 1 / scratch.targetSteps[place])
  if (!reach(pass, lengthAxis, point)) organ.length = 0
  return true
}

/** A digitiser's origin is anywhere, so the plant starts at its first point. */
function standOnFirstPoint(pass: Pass): void {
  let place = 0
  while (place < pass.size && !readPoint(pass, nodeAt(pass, place), pass.organ.base)) place++
}
