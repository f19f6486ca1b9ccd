import { ANGLE, BEND, DRAW, LOOK } from '../../components/changes.ts'
import { BRANCH, COMPONENT, type NodeEntity } from '../../components/nodes.ts'
import { FIXED, RECONSTRUCTED, readAxes, setScale } from '../../components/poses.ts'
import { type Binding, CONSTRAINT, COORDINATES, ORIENTATION, ROLL, STIFFNESS } from './binding.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass } from './pass.ts'
import { relate } from './relations.ts'
import { or } from './sources.ts'
import { chainAngle, linkChains } from './stages/chain.ts'
import { constrain } from './stages/constraint.ts'
import { finishByCoordinates, isRewired, redirect, takeStart } from './stages/coordinates.ts'
import { inherit, startFrame } from './stages/inheritance.ts'
import { insert, measureVerticilReaches } from './stages/insertion.ts'
import { bendVertically, deviate, headByCompass, turnByEulerAngles } from './stages/orientation.ts'
import { rollSkywards } from './stages/roll.ts'
import { bendComponents, isOnBeam, stiffnessAngleAt } from './stages/stiffness.ts'
import { shiftToSurface } from './stages/surface-shift.ts'
import { findTargets, reachTip } from './stages/tips.ts'
import { AXIS_BITS, BEAM, COMPLEX, FOLLOWS_SIZE, HIDDEN, ON_AXIS, RESTLESS, TURNED, UNSCALED } from './state.ts'

/** Works out what the stages need to know of the whole plant. It is left until a node is to be turned. */
export function prepareStages(pass: Pass): void {
  if (pass.style.readsWholeTopology || pass.style.readsTips) relate(pass)
  if (pass.style.addsPhyllotaxy) measureVerticilReaches(pass)
  if (pass.style.hasChains) linkChains(pass)
  if (pass.style.readsTips) findTargets(pass)
}

/** Works out a node's frame, base and length from the start, through every stage that its symbol uses. */
export function poseNode(pass: Pass, place: number, node: NodeEntity): void {
  const { organ, joints, world } = pass
  const binding = bindingOf(pass, node)
  const before = joints.traits[node]
  organ.place = place
  organ.node = node
  organ.row = world.nodes.row[node]
  organ.link = place === 0 ? COMPONENT : world.nodes.link[node]
  organ.length = pass.scratch.length[place]
  organ.traits =
    binding.lengthAxis |
    (before & (COMPLEX | ON_AXIS | UNSCALED | FOLLOWS_SIZE)) |
    (isOnBeam(pass, node) ? RESTLESS : 0)
  if (world.poses.kind[node] === FIXED) keepFixed(pass, binding)
  else {
    runStages(pass, binding)
    store(pass, binding)
  }
  if ((before ^ organ.traits) & HIDDEN) world.nodes.changes[node] |= LOOK
  if (binding.stages & STIFFNESS && !(organ.traits & HIDDEN) && bendComponents(pass, place)) {
    joints.traits[node] |= BEAM | RESTLESS
    markComponents(pass, place)
  }
}

/** The same for an organ of a local plant, whose length is in its pose already. */
export function poseLocalNode(pass: Pass, node: NodeEntity, binding: Binding): void {
  const { organ, world } = pass
  organ.place = NOWHERE
  organ.node = node
  organ.row = world.nodes.row[node]
  organ.link = world.nodes.link[node]
  organ.length = world.poses.spine[8 * node + 7]
  organ.traits = 0
  runStages(pass, binding)
  store(pass, binding)
}

function runStages(pass: Pass, binding: Binding): void {
  const { readsTips } = pass.style
  const hasCoordinates = (binding.stages & COORDINATES) !== 0 && !readsTips
  inherit(pass, binding)
  const hasStart = hasCoordinates && takeStart(pass)
  startFrame(pass, binding)
  const isFinished = hasCoordinates
    ? finishByCoordinates(pass, binding, hasStart)
    : readsTips && reachTip(pass, binding)
  if (!isFinished) {
    insert(pass, binding)
    if (pass.organ.link === BRANCH && !hasStart) shiftToSurface(pass, binding)
    orient(pass, binding)
  } else if (pass.style.hasChains) chainAngle(pass, binding)
  if (isRewired(pass)) redirect(pass, binding)
}

function orient(pass: Pass, binding: Binding): void {
  const { stages } = binding
  if (stages & ORIENTATION) headByCompass(pass, binding)
  const mayBeLifted = (stages & ORIENTATION) !== 0 || isOnBeam(pass, pass.organ.node)
  let stiffnessAngle = mayBeLifted ? stiffnessAngleAt(pass, pass.organ.place, pass.organ.node) : Number.NaN
  if (pass.style.hasChains) stiffnessAngle = or(chainAngle(pass, binding), stiffnessAngle)
  if (stages & ORIENTATION || stiffnessAngle) bendVertically(pass, binding, stiffnessAngle)
  if (stages & ORIENTATION) deviate(pass, binding)
  turnByEulerAngles(pass, binding)
  if (stages & ROLL) rollSkywards(pass, binding)
  if (stages & CONSTRAINT) constrain(pass, binding)
}

/** Writes the organ's pose, and marks what follows from any difference. */
function store({ organ, joints, world, scale }: Pass, { lengthAxis }: Binding): void {
  const { node, frame, base } = organ
  const { kind, spine, section } = world.poses
  const at = 8 * node
  let hasTurned = kind[node] !== RECONSTRUCTED || ((joints.traits[node] ^ organ.traits) & AXIS_BITS) !== 0
  let hasMoved = false
  for (let row = 0; row < 3; row++) {
    const first = at + row
    const second = first + 4
    hasTurned ||= spine[first] !== frame[row] || section[first] !== frame[3 + row] || section[second] !== frame[6 + row]
    hasMoved ||= spine[second] !== base[row]
    spine[first] = frame[row]
    section[first] = frame[3 + row]
    section[second] = frame[6 + row]
    spine[second] = base[row]
  }
  if (hasTurned || spine[at + 7] !== organ.length) world.nodes.changes[node] |= DRAW | BEND
  else if (hasMoved) world.nodes.changes[node] |= DRAW
  kind[node] = RECONSTRUCTED
  spine[at + 7] = organ.length
  joints.traits[node] = hasTurned ? organ.traits | TURNED : organ.traits
  setScale(world.poses, node, lengthAxis, organ.traits & UNSCALED ? scale : scale * organ.length)
}

/** A node posed by hand stays put, and is as long as the image of its length axis. */
function keepFixed(pass: Pass, binding: Binding): void {
  const { organ, joints, world } = pass
  const frame = readAxes(world.poses, organ.node, organ.frame)
  const at = 3 * binding.lengthAxis
  world.poses.spine[8 * organ.node + 7] = Math.hypot(frame[at], frame[at + 1], frame[at + 2]) / pass.scale
  if (pass.style.hasChains) chainAngle(pass, binding)
  joints.traits[organ.node] = organ.traits | RESTLESS | TURNED
}

function markComponents(pass: Pass, complex: number): void {
  const { firstComponent, nextComponent, componentCount } = pass.scratch
  if (componentCount[complex] === 0) return
  for (let place = firstComponent[complex]; place !== NOWHERE; place = nextComponent[place]) {
    pass.world.nodes.changes[nodeAt(pass, place)] |= ANGLE
  }
}
