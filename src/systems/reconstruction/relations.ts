import { BRANCH, SUCCESSOR } from '../../components/nodes.ts'
import { NOWHERE, type Pass } from './pass.ts'
import type { Scratch } from './scratch.ts'

/** Works out each node's parent, successor, components, verticil and order, unless this pass already has. */
export function relate(pass: Pass): void {
  if (pass.isRelated) return
  pass.isRelated = true
  const { world, scratch, start, size } = pass
  const { order } = world
  const { link, scale } = world.nodes
  const { parent: parentOf } = world.topology
  const { container, parent, lastOnAxis, axisRank, branchingOrder } = scratch
  const { owner, likeSuccessor } = pass.joints
  likeSuccessor[order[start]] = 0
  resetPlace(scratch, 0)
  container[0] = parent[0] = owner[order[start]] = NOWHERE
  branchingOrder[0] = 1
  for (let place = 1; place < size; place++) {
    const node = order[start + place]
    let above = place - 1
    while (order[start + above] !== parentOf[node]) above = container[above]
    resetPlace(scratch, place)
    likeSuccessor[node] = place
    container[place] = parent[place] = above
    branchingOrder[place] = branchingOrder[above]
    if (link[node] === BRANCH) {
      branchingOrder[place]++
      owner[node] = NOWHERE
      joinVerticil(pass, place, above)
      continue
    }
    let complex = above
    if (link[node] === SUCCESSOR) {
      const sibling = lastOnAxis[above]
      const followsSibling =
        sibling !== NOWHERE && scale[node] > scale[parentOf[node]] && scale[node] === scale[order[start + sibling]]
      if (followsSibling) parent[place] = sibling
      axisRank[place] = axisRank[parent[place]] + 1
      complex = follow(pass, place, parent[place])
    }
    lastOnAxis[above] = place
    owner[node] = complex
    if (complex !== NOWHERE) addComponent(scratch, complex, place, link[node] === SUCCESSOR)
  }
}

function resetPlace(scratch: Scratch, place: number): void {
  scratch.lastOnAxis[place] = NOWHERE
  scratch.successor[place] = NOWHERE
  scratch.firstVerticil[place] = NOWHERE
  scratch.axisRank[place] = 0
  scratch.componentCount[place] = 0
}

/** Enters a successor behind its predecessor, and returns the complex that it belongs to. */
function follow({ world, joints, scratch, start }: Pass, place: number, before: number): number {
  const { order } = world
  const { symbol, scale } = world.nodes
  const node = order[start + place]
  const predecessor = order[start + before]
  if (scratch.successor[before] === NOWHERE) scratch.successor[before] = place
  if (joints.likeSuccessor[predecessor] === before && symbol[node] === symbol[predecessor]) {
    joints.likeSuccessor[predecessor] = place
  }
  let complex = joints.owner[predecessor]
  if (scale[node] >= scale[predecessor]) return complex
  while (complex !== NOWHERE && scale[order[start + complex]] >= scale[node])
    complex = joints.owner[order[start + complex]]
  return complex
}

function addComponent(scratch: Scratch, complex: number, place: number, isSuccessor: boolean): void {
  if (scratch.componentCount[complex]++ === 0) {
    scratch.firstComponent[complex] = place
    scratch.hasChainedComponents[complex] = 0
  } else scratch.nextComponent[scratch.lastComponent[complex]] = place
  scratch.lastComponent[complex] = place
  scratch.nextComponent[place] = NOWHERE
  if (isSuccessor) scratch.hasChainedComponents[complex] = 1
}

function joinVerticil(pass: Pass, place: number, bearer: number): void {
  const { scratch } = pass
  let verticil = findVerticil(pass, bearer, place)
  if (verticil === NOWHERE) {
    verticil = place
    scratch.verticilSize[place] = 0
    scratch.nextVerticil[place] = scratch.firstVerticil[bearer]
    scratch.firstVerticil[bearer] = place
  }
  scratch.verticil[place] = verticil
  scratch.verticilRank[place] = scratch.verticilSize[verticil]++
}

/** The verticil on a bearer that has the symbol of the node at `like`. */
export function findVerticil({ world, scratch, start }: Pass, bearer: number, like: number): number {
  const { order } = world
  const { symbol } = world.nodes
  let verticil = scratch.firstVerticil[bearer]
  while (verticil !== NOWHERE && symbol[order[start + verticil]] !== symbol[order[start + like]]) {
    verticil = scratch.nextVerticil[verticil]
  }
  return verticil
}

/** The node itself if it has no components, else the last of its components at the finest scale. */
export function lastTerminal({ componentCount, lastComponent }: Scratch, place: number): number {
  let last = place
  while (componentCount[last] > 0) last = lastComponent[last]
  return last
}
