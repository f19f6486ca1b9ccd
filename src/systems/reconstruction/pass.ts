import { doubledToHold } from '../../components/memory.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { Binding } from './binding.ts'
import { createScratch, type Scratch } from './scratch.ts'
import { type JointStore, jointsOf } from './state.ts'
import { bindingsOf, type Style } from './style.ts'

/** No place. */
export const NOWHERE = -1

/** The shape that a group of constrained nodes shares, in the world. */
export interface Enclosure {
  readonly origin: Float64Array
  readonly axis: Float64Array
  readonly first: Float64Array
  readonly second: Float64Array
}

/** The arrays of a world that the kernels of a pass work on. */
export interface PassColumns extends Pick<World, 'capacity' | 'nodes' | 'poses' | 'geometry'> {
  readonly joints: JointStore
  readonly scratch: Scratch
}

function columnsOf(world: World, scratch: Scratch): PassColumns {
  const { capacity, nodes, poses, geometry } = world
  return { capacity, nodes, poses, geometry, joints: jointsOf(world), scratch }
}

/** One plant's update: what the stages read, and the node that they are working on. A world has one, and reuses it. */
export interface Pass {
  readonly world: World
  readonly joints: JointStore
  scratch: Scratch
  columns: PassColumns
  style: Style
  bindings: readonly Binding[]
  /** Rises each time that it turns to a plant. */
  serial: number
  plant: number
  /** The plant's nodes are `size` entries of the world's order, from `start`. */
  order: Int32Array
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
  /** Whether it goes from node to node of local plants. Places and `scratch` then mean nothing. */
  isLocal: boolean
  /** The unions of the change bits and of the traits of the nodes posed so far. */
  marks: number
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
  const scratch = createScratch(64)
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
    scratch,
    columns: columnsOf(world, scratch),
    style,
    bindings: [],
    serial: 0,
    plant: NOWHERE,
    order: world.order,
    start: 0,
    size: 0,
    space,
    up: space.subarray(6, 9),
    scale: Number.NaN,
    isRelated: false,
    isSized: false,
    isLocal: false,
    marks: 0,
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
  pass.serial++
  pass.style = style
  pass.bindings = bindingsOf(world, style)
  pass.plant = plant
  pass.order = world.order
  pass.start = world.plants.orderStart[plant]
  pass.size = world.plants.size[plant]
  if (pass.size > pass.scratch.room) pass.scratch = createScratch(doubledToHold(pass.scratch.room, pass.size))
  const { capacity, scratch } = pass.columns
  if (capacity !== world.capacity || scratch !== pass.scratch) {
    pass.columns = columnsOf(world, pass.scratch)
  }
  pass.isRelated = false
  pass.isSized = false
  pass.isLocal = false
  if (pass.enclosures.size > 0) pass.enclosures.clear()
  enterSpace(pass, plant)
  return pass
}

/** Gives a pass the axes, the origin and the scale of a plant of its style. */
export function enterSpace(pass: Pass, plant: number): void {
  const { placement } = pass.world.plants
  const { space } = pass
  const at = 12 * plant
  const scale = placementScale(placement, plant)
  for (let cell = 0; cell < 9; cell++) space[cell] = placement[at + cell] / scale
  for (let cell = 9; cell < 12; cell++) space[cell] = placement[at + cell]
  pass.scale = scale * pass.style.metresPerUnit
}

export function placementScale(placement: Float64Array, plant: number): number {
  const x = placement[12 * plant + 6]
  const y = placement[12 * plant + 7]
  const z = placement[12 * plant + 8]
  return Math.sqrt(x * x + y * y + z * z)
}

export function nodeAt({ order, start }: Pass, place: number): NodeEntity {
  return order[start + place]
}

export function bindingOf({ world, bindings }: Pass, node: NodeEntity): Binding {
  return bindings[world.nodes.symbol[node]]
}
