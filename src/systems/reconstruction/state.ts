import { ANGLE, BEND, DRAW, LENGTH, LOOK, markNode, SECTION, STRUCTURE } from '../../components/changes.ts'
import { allocate, lengthenStore } from '../../components/memory.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { EditObserver } from '../../graph/observers.ts'
import { type Style, styleOf } from './style.ts'

/** The change bits that reconstruction deals with. */
export const RECONSTRUCTION = STRUCTURE | LENGTH | SECTION | ANGLE | LOOK

// Bits of `traits`.
/** The number of the node's length axis. */
export const AXIS_BITS = 3
/** It starts at its anchor's tip. */
export const AT_TIP = 4
/** It starts at its own offset along its anchor. */
export const AT_OFFSET = 8
/** It is moved out to its bearer's surface. */
export const SHIFTED = 16
/** Its frame depends on more than its attributes and its anchor's frame, so it is worked out at each update. */
export const RESTLESS = 32
/** Its frame changed in the latest update of its plant. */
export const TURNED = 64
/** It gives bending angles to its components. */
export const BEAM = 128
/** Its coordinates are incomplete, so it has no mesh. */
export const HIDDEN = 256
/** It has components. */
export const COMPLEX = 512
/** Its mesh is already at size. */
export const UNSCALED = 1024
/** Its mesh is made anew for each size. */
export const FOLLOWS_SIZE = 2048
/** It has a predecessor or a successor. */
export const ON_AXIS = 4096
/** In the latest sweep of a local plant, its base or its tip moved. */
export const MOVED = 8192
/** In that sweep, its far end may have got a new section. */
export const WIDENED = 16384

/** What is kept of each reconstructed node between updates. Columns are indexed by entity. */
export interface JointStore {
  traits: Uint16Array
  /** The node whose frame it inherits. */
  anchor: Int32Array
  /** The place, in its plant's evaluation order, of the complex that it is a component of; or −1. */
  owner: Int32Array
  /** The place of its first successor of the same symbol, or else its own. */
  likeSuccessor: Int32Array
  /** In a local plant, where places are not kept up: that successor itself, or `NONE`. */
  follower: Int32Array
  /** For a branch: the place of its bearer, and the degrees round it at which its verticil puts it. */
  bearer: Int32Array
  verticilAngle: Float64Array
  /** Four numbers a branch: the direction of its bearer's surface, then the distance to it in the world. */
  shift: Float64Array
}

interface State {
  readonly joints: JointStore
  /** By plant slot. A style holds only while the slot's generation is the one noted with it. */
  readonly styles: (Style | undefined)[]
  readonly generations: number[]
}

function createState(world: World): State {
  const { memory } = world
  const observer: EditObserver = { replanted: (from, to, into) => copyStyle(world, from, to, into) }
  world.observers.push(observer)
  const joints = {
    traits: allocate(memory, Uint16Array, 1),
    anchor: allocate(memory, Int32Array, 1),
    owner: allocate(memory, Int32Array, 1),
    likeSuccessor: allocate(memory, Int32Array, 1),
    follower: allocate(memory, Int32Array, 1),
    bearer: allocate(memory, Int32Array, 1),
    verticilAngle: allocate(memory, Float64Array, 1),
    shift: allocate(memory, Float64Array, 4),
  }
  return { joints, styles: [], generations: [] }
}

/** The joints, with room for every entity. */
export function jointsOf(world: World): JointStore {
  const { joints } = stateOf(world, createState)
  if (joints.traits.length < world.capacity) lengthenStore(world.memory, joints, world.capacity / joints.traits.length)
  return joints
}

/** How a plant is reconstructed, if it is. */
export function styleOfPlant(world: World, plant: number): Style | undefined {
  const { styles, generations } = stateOf(world, createState)
  return generations[plant] === world.plants.generation[plant] ? styles[plant] : undefined
}

export function isReconstructed(world: World, plant: number): boolean {
  return styleOfPlant(world, plant) !== undefined
}

export function setStyle(world: World, plant: number, style: Style): void {
  const { styles, generations } = stateOf(world, createState)
  while (styles.length <= plant) generations[styles.push(undefined) - 1] = 0
  styles[plant] = style
  generations[plant] = world.plants.generation[plant]
}

/** Makes a plant, of this world or another, be reconstructed as `from` is. */
function copyStyle(world: World, from: number, to: number, into: World): void {
  const style = styleOfPlant(world, from)
  if (style) setStyle(into, to, into === world ? style : styleOf(into, style.settings))
}

/** Has a node's pose and look worked out from the start. */
export function markAfresh(world: World, node: NodeEntity): void {
  markNode(world, node, RECONSTRUCTION | DRAW | BEND)
}
