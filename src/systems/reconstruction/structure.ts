import { ANGLE, LOOK, STRUCTURE } from '../../components/changes.ts'
import { BRANCH, NONE, SUCCESSOR } from '../../components/nodes.ts'
import { NOWHERE, type Pass } from './pass.ts'
import { lastTerminal, relate } from './relations.ts'
import { COMPLEX, ON_AXIS } from './state.ts'

/** The share of a full turn at which each branch of a verticil stands. */
export const VERTICIL_SHARES = {
  rotation360: (rank: number, size: number): number => rank / size,
  rotation360Reversed: (rank: number, size: number): number => (size - 1 - rank) / size,
  none: (): number => 0,
}

/**
 * After an edit of the topology: stores what later updates need of each node's relations, and marks the nodes that the
 * edit may have turned.
 */
export function takeInStructure(pass: Pass): void {
  relate(pass)
  const { world, scratch, start, size } = pass
  const { order } = world
  const { link, changes } = world.nodes
  const { anchor, traits, bearer, verticilAngle } = pass.joints
  const { parent, componentCount, axisRank, successor, verticil, verticilRank, verticilSize } = scratch
  const shareOf = VERTICIL_SHARES[pass.style.settings.verticilMode]
  anchor[order[start]] = NONE
  for (let place = 0; place < size; place++) {
    const node = order[start + place]
    const before = traits[node]
    const isOnAxis = axisRank[place] > 0 || successor[place] !== NOWHERE
    traits[node] =
      (before & ~(COMPLEX | ON_AXIS)) | (componentCount[place] > 0 ? COMPLEX : 0) | (isOnAxis ? ON_AXIS : 0)
    if (changes[node] & STRUCTURE || (before ^ traits[node]) & COMPLEX) changes[node] |= LOOK
    if (place === 0) continue
    const from = link[node] === SUCCESSOR ? lastTerminal(scratch, parent[place]) : parent[place]
    if (anchor[node] !== order[start + from]) changes[node] |= ANGLE
    anchor[node] = order[start + from]
    if (link[node] !== BRANCH) continue
    const angle = 360 * shareOf(verticilRank[place], verticilSize[verticil[place]])
    if (verticilAngle[node] !== angle) changes[node] |= ANGLE
    verticilAngle[node] = angle
    bearer[node] = from
  }
}
