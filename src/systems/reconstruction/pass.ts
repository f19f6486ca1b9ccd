import { doubledToHold } from '../../components/memory.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { Binding } from './binding.ts'
import { type JointStore, jointsOf } from './state.ts'
import { bindingsOf, type Style } from './style.ts'

/** No place. */
export const NOWHERE = -1

/** Working columns for one plant, indexed by place in its evaluation order. Nothing in them outlasts an update. */
function createScratch(room: number) {
  const places = (): Int32Array => new Int32Array(room)
  const numbers = (): Float64Array => new Float64Array(room)
  return {
    room,
    /** The parent as stored. */
    container: places(),
    /** The same, except that a successor stored as a sibling has its predecessor. */
    parent: places(),
    /** The latest child that is not a branch. */
    lastOnAxis: places(),
    /** The first successor, and the first of the node's own symbol. */
    successor: places(),
    likeSuccessor: places(),
    /** Steps from the start of the axis. */
    axisRank: places(),
    /** A complex's components, as a linked list, and their number. */
    firstComponent: places(),
    lastComponent: places(),
    nextComponent: places(),
    componentCount: places(),
    hasChainedComponents: new Uint8Array(room),
    /** The branches of one symbol on one bearer are a verticil, which goes by the place of its first branch. */
    firstVerticil: places(),
    nextVerticil: places(),
    verticil: places(),
    verticilSize: places(),
    verticilRank: places(),
    /** Steps back along the axis to the farthest bearer of the same symbol. */
    verticilReach: places(),
    hasNewChildren: new Uint8Array(room),
    branchingOrder: places(),
    /** For a chain of segments: the organ that a node lies under, and the segments as a linked list. */
    chainOrgan: places(),
    firstSegment: places(),
    nextSegment: places(),
    /** The nearest measured nodes along the axis. */
    behind: places(),
    ahead: places(),
    /** For digitised plants: the node whose point is a node's tip, and the one that it heads for, how many steps on. */
    tipPoint: places(),
    target: places(),
    targetSteps: places(),
    /** Resolved sizes, in the plant's unit. */
    length: numbers(),
    width: numbers(),
    height: numbers(),
    measuredWidth: numbers(),
    measuredHeight: numbers(),
    /** What a node has gathered from the nodes after it. */
    total: numbers(),
    /** Degrees, from a complex's stiffness and from a chain's cantilever. */
    beamAngle: numbers(),
    chainAngle: numbers(),
  }
}

export type Scratch = ReturnType<typeof createScratch>

/** The shape that a group of constrained nodes shares, in the world. */
export interface Enclosure {
  readonly origin: Float64Array
  readonly axis: Float64Array
  readonly first: Float64Array
  readonly second: Float64Array
}

/** One plant's update: what the stages read, and the node that they are working on. A world has one, and reuses it. */
export interface Pass {
  readonly world: World
  readonly joints: JointStore
  scratch: Scratch
  style: Style
  bindings: readonly Binding[]
  /** Rises each time that it turns to a plant. */
  serial: number
  plant: number
  /** The plant's nodes are `size` entries of the world's order, from `start`. */
  start: number
  size: number
  /** The plant's x, y and z axes in the world, of length 1, and its origin. */
  readonly space: Float64Array
  /** The last of those axes: the plant's vertical. */
  readonly up: Float64Array
  /** Lengths in the world for one of the plant's units. */
  scale: number
  /** Whether the relations in `scratch` are this plant's, and whether its sizes are. */
  isRelated: boolean
  isSized: boolean
  /** The union of the traits of the nodes posed so far. */
  traits: number
  readonly enclosures: Map<string, Enclosure>
  /** The node being posed. Its frame and base are in the world; its length is in the plant's unit. */
  readonly organ: Organ
}

export interface Organ {
  place: number
  node: NodeEntity
  row: number
  link: number
  traits: number
  length: number
  readonly frame: Float64Array
  readonly base: Float64Array
  /** The frame that it inherits, and its anchor's heading. */
  readonly inherited: Float64Array
  readonly bearerHeading: Float64Array
}

const createHolder = (): { pass?: Pass } => ({})

function createPass(world: World, style: Style): Pass {
  const space = new Float64Array(12)
  const organ = {
    place: 0,
    node: 0,
    row: 0,
    link: 0,
    traits: 0,
    length: Number.NaN,
    frame: new Float64Array(9),
    base: new Float64Array(3),
    inherited: new Float64Array(9),
    bearerHeading: new Float64Array(3),
  }
  return {
    world,
    joints: jointsOf(world),
    scratch: createScratch(64),
    style,
    bindings: [],
    serial: 0,
    plant: NOWHERE,
    start: 0,
    size: 0,
    space,
    up: space.subarray(6, 9),
    scale: Number.NaN,
    isRelated: false,
    isSized: false,
    traits: 0,
    enclosures: new Map(),
    organ,
  }
}

/** The world's pass as it was last left, if there has been one. */
export function latestPass(world: World): Pass | undefined {
  return stateOf(world, createHolder).pass
}

/** Turns the world's pass to a plant. */
export function beginPass(world: World, plant: number, style: Style): Pass {
  const holder = stateOf(world, createHolder)
  holder.pass ??= createPass(world, style)
  const { pass } = holder
  if (pass.joints.traits.length < world.capacity) jointsOf(world)
  pass.serial++
  pass.style = style
  pass.bindings = bindingsOf(world, style)
  pass.plant = plant
  pass.start = world.plants.orderStart[plant]
  pass.size = world.plants.size[plant]
  if (pass.size > pass.scratch.room) pass.scratch = createScratch(doubledToHold(pass.scratch.room, pass.size))
  pass.isRelated = false
  pass.isSized = false
  if (pass.enclosures.size > 0) pass.enclosures.clear()
  const { placement } = world.plants
  const at = 12 * plant
  const scale = Math.sqrt(placement[at + 6] ** 2 + placement[at + 7] ** 2 + placement[at + 8] ** 2)
  for (let cell = 0; cell < 12; cell++)
    pass.space[cell] = cell < 9 ? placement[at + cell] / scale : placement[at + cell]
  pass.scale = scale * style.metresPerUnit
  return pass
}

export function nodeAt({ world, start }: Pass, place: number): NodeEntity {
  return world.order[start + place]
}

export function bindingOf({ world, bindings }: Pass, node: NodeEntity): Binding {
  return bindings[world.nodes.symbol[node]]
}
