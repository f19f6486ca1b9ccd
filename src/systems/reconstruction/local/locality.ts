import { ANGLE, BEND, DRAW, SECTION, STRUCTURE } from '../../../components/changes.ts'
import { NO_MESH, STRAIGHT } from '../../../components/geometry.ts'
import { BRANCH, COMPONENT, NONE, type NodeEntity, SUCCESSOR } from '../../../components/nodes.ts'
import { LOCAL, NOT_LOCAL } from '../../../components/plants.ts'
import { FIXED } from '../../../components/poses.ts'
import type { Binding } from '../binding.ts'
import { wear } from '../dress-plant.ts'
import { bindingOf, nodeAt, type Pass } from '../pass.ts'
import { LARGEST } from '../sources.ts'
import { MOVED, RECONSTRUCTION, SHIFTED, TURNED, WIDENED } from '../state.ts'
import { VERTICIL_SHARES } from '../structure.ts'

// A plant is local when each organ's shape follows from its own attributes and those of its next of kin, as in most
// growth models. Nothing is inferred, so its nodes can be updated in any order in which bearers come first.
//
// - Its root is its only complex, is not drawn, and has components alone.
// - Every other node has a length and a width, its symbol's one mesh, and no coordinates, constraint or stiffness.
// - Each starts from its parent, none is posed by hand, and none is older than its parent.

/** Judges a plant that has just been posed as a whole, and readies it for sweeps if it is local. */
export function localityOf(pass: Pass): number {
  if (!pass.style.allowsLocal || !isLocalRoot(pass, nodeAt(pass, 0))) return NOT_LOCAL
  for (let place = 1; place < pass.size; place++) {
    const node = nodeAt(pass, place)
    const follower = isLocalNode(pass, node, bindingOf(pass, node)) ? followerOf(pass, node) : undefined
    if (follower === undefined) return NOT_LOCAL
    pass.joints.follower[node] = follower
  }
  return LOCAL
}

function isLocalRoot(pass: Pass, root: NodeEntity): boolean {
  const { nodes, topology, poses } = pass.world
  const { stages, prototype, looksVary, arch } = bindingOf(pass, root)
  const isDrawn = looksVary || (prototype !== undefined && pass.style.settings.drawComplexes)
  if (pass.size === 1 || stages !== 0 || isDrawn || arch || poses.kind[root] === FIXED) return false
  for (let child = topology.firstChild[root]; child !== NONE; child = topology.nextSibling[child]) {
    if (nodes.link[child] !== COMPONENT || nodes.birth[child] < nodes.birth[root]) return false
  }
  pass.joints.traits[root] &= ~(TURNED | MOVED | WIDENED)
  pass.joints.follower[root] = NONE
  return true
}

function isLocalNode({ world }: Pass, node: NodeEntity, { isLocal, usualLengths, usualWidths }: Binding): boolean {
  if (!isLocal || world.poses.kind[node] === FIXED) return false
  const row = world.nodes.row[node]
  return Math.abs((usualLengths as Float64Array)[row]) + Math.abs((usualWidths as Float64Array)[row]) < LARGEST
}

/** What `takeInEdits` finds: that the plant is ready to be swept, is no longer local, or needs the main thread. */
export const [READY, LOST, WAITING] = [0, 1, 2]

/** Takes in the births and deaths of a local plant, and marks what they affect. It may be done again. */
export function takeInEdits(pass: Pass, plant: number): number {
  const { order, plants, nodes, topology } = pass.world
  const { changes } = nodes
  const start = plants.orderStart[plant]
  for (let at = start + 1, end = start + plants.size[plant]; at < end; at++) {
    const node = order[at]
    if ((changes[node] & STRUCTURE) === 0) continue
    const outcome = renew(pass, node)
    if (outcome !== READY) return outcome
    if (!joinChildren(pass, node)) return LOST
    const parent = topology.parent[node]
    if (parent === order[start]) {
      if (nodes.link[node] !== COMPONENT) return LOST
      pass.joints.anchor[node] = parent
    } else if ((changes[parent] & STRUCTURE) === 0) {
      if (!joinChildren(pass, parent)) return LOST
      // A mark on the parent, which has been passed, spares this work to its other children.
      changes[parent] |= STRUCTURE
    }
  }
  return READY
}

/** Gives a node its mesh, and has all the rest worked out again. */
function renew(pass: Pass, node: NodeEntity): number {
  const { world, joints } = pass
  const { geometry } = world
  const binding = bindingOf(pass, node)
  if (!isLocalNode(pass, node, binding)) return LOST
  const mesh = binding.prototype?.constantMesh
  if (geometry.meshes[geometry.mesh[node]] !== mesh) {
    if (!mesh || geometry.mesh[node] !== NO_MESH) return LOST
    if (world.memory.isSplit && !geometry.meshNumbers.has(mesh)) return WAITING
    wear(world, node, mesh)
  }
  if (!binding.arch) geometry.curve[node] = STRAIGHT
  joints.traits[node] &= SHIFTED
  world.nodes.changes[node] |= RECONSTRUCTION | DRAW | BEND
  return READY
}

/** A node's first successor of its own symbol, or `NONE`; `undefined` if its children are not those of a local plant. */
function followerOf(pass: Pass, node: NodeEntity): NodeEntity | undefined {
  const { link, birth, plant, scale, symbol } = pass.world.nodes
  const { firstChild, nextSibling } = pass.world.topology
  let follower = NONE
  let successors = 0
  for (let child = firstChild[node]; child !== NONE; child = nextSibling[child]) {
    if (link[child] === COMPONENT || birth[child] < birth[node] || plant[child] !== plant[node]) return undefined
    if (link[child] === BRANCH) continue
    // A finer one may follow its sibling rather than its parent.
    if (successors++ > 0 && scale[child] > scale[node]) return undefined
    if (follower === NONE && symbol[child] === symbol[node]) follower = child
  }
  // Heights are interpolated along an axis.
  return (successors > 0 || link[node] === SUCCESSOR) && bindingOf(pass, node).hasHeights ? undefined : follower
}

/** Gives a node its follower, and its children their anchor and their places in verticils. */
function joinChildren(pass: Pass, node: NodeEntity): boolean {
  const follower = followerOf(pass, node)
  if (follower === undefined) return false
  if (pass.joints.follower[node] !== follower) pass.world.nodes.changes[node] |= SECTION
  pass.joints.follower[node] = follower
  spreadChildren(pass, node)
  return true
}

/** By symbol: the branches of a verticil, then those that have been given their place. Zeros between uses. */
let tallies = new Int32Array(0)

function spreadChildren({ world, joints, style, bindings }: Pass, node: NodeEntity): void {
  const { link, symbol, changes } = world.nodes
  const { firstChild, nextSibling } = world.topology
  const shareOf = VERTICIL_SHARES[style.settings.verticilMode]
  if (tallies.length < 2 * bindings.length) tallies = new Int32Array(2 * bindings.length)
  for (let child = firstChild[node]; child !== NONE; child = nextSibling[child]) {
    joints.anchor[child] = node
    if (link[child] === BRANCH) tallies[2 * symbol[child]]++
  }
  for (let child = firstChild[node]; child !== NONE; child = nextSibling[child]) {
    if (link[child] !== BRANCH) continue
    const at = 2 * symbol[child]
    const angle = 360 * shareOf(tallies[at + 1]++, tallies[at])
    if (tallies[at + 1] === tallies[at]) tallies[at] = tallies[at + 1] = 0
    if (joints.verticilAngle[child] !== angle) changes[child] |= ANGLE
    joints.verticilAngle[child] = angle
  }
}
