import { $internal, createWorld as createEcsWorld, type InternalWorld } from 'bitecs'
import { PhytomerError } from '../error.ts'
import { type Births, createBirths } from './births.ts'
import { type CurveStore, createCurveStore } from './curves.ts'
import { createGeometryStore, type GeometryStore } from './geometry.ts'
import type { NodeNotes } from './header.ts'
import { allocate, grownToHold, lengthenStore, type Memory } from './memory.ts'
import { createNodeStore, LIVING, type NodeEntity, type NodeStore, REMOVED } from './nodes.ts'
import { createPlantStore, type PlantStore } from './plants.ts'
import { createPoseStore, type PoseStore } from './poses.ts'
import { createStatusStore, type StatusStore, type Table } from './status.ts'
import { createTopologyStore, type TopologyStore } from './topology.ts'
import type { Tree } from './trees.ts'

/** @internal How a system hears of edits, at the moment they are made. */
export interface Observer {
  /** The node is about to go, with its columns still readable. Called for each node of a subtree, parents first. */
  removed?(node: NodeEntity): void
  /** The node, with its subtree, has a new parent, or the node has a new symbol. */
  moved?(node: NodeEntity): void
}

/** @internal What `createNode` needs, for as long as the world's capacity stays the same. */
export interface NodeMaker {
  readonly capacity: number
  readonly takeEntity: () => NodeEntity
  readonly write: (
    node: NodeEntity,
    parent: NodeEntity,
    plant: number,
    symbol: number,
    row: number,
    link: number,
    scale: number,
    index: number,
    id: number,
    isJournaled: boolean,
  ) => NodeEntity
}

/** Holds plants and all that is known of them. Worlds share nothing with one another. */
export interface World {
  /** The bitecs world whose entities the nodes are. */
  readonly ecs: object
  /** The bitecs component that every node has, for the host's own queries. */
  readonly nodeTag: object
  /** @internal */ readonly isAdopted: boolean
  /** @internal */ readonly memory: Memory
  /** @internal Entities that the per-entity stores have room for. */ capacity: number
  /** @internal No node has had this entity or a later one. */ entityEnd: number
  /** @internal */ readonly nodes: NodeStore
  /** @internal */ readonly topology: TopologyStore
  /** @internal */ readonly poses: PoseStore
  /** @internal */ readonly geometry: GeometryStore
  /** @internal */ readonly curves: CurveStore
  /** @internal */ readonly status: StatusStore
  /** @internal */ readonly plants: PlantStore
  /** @internal Every plant's nodes in evaluation order; see `PlantStore`. */ order: Int32Array
  /** @internal Entries of `order` that are given out. */ orderLength: number
  /** @internal */ readonly births: Births
  /** @internal */ readonly trees: Set<Tree>
  /** @internal */ readonly notes: Map<NodeEntity, NodeNotes>
  /** @internal */ readonly observers: Observer[]
  /** @internal Hears of each new node, once it is in its tree and has its first attributes. */
  registrar: { added(node: NodeEntity): void } | undefined
  /** @internal What each system keeps for this world; see `stateOf`. */ readonly states: Map<object, unknown>
  /** @internal It is not among those, since looking it up would slow every birth. */ maker: NodeMaker | undefined
  /** @internal Entities removed since the last tick ended, and those removed in the span before. */
  heldBack: [recent: NodeEntity[], older: NodeEntity[]]
  /** @internal Set once a run has begun: from then on no id is given out twice. */ retiresIds: boolean
}

/** What `createWorld` builds on. */
export interface WorldOptions {
  /** A bitecs world of your own, whose entities the nodes will be. It must not use entity versioning. */
  ecs?: object
  /** @internal */ sharedMemory?: boolean
}

const FIRST_CAPACITY = 64

/** An empty world. It grows as nodes are added. */
export function createWorld(options: WorldOptions = {}): World {
  const { ecs, sharedMemory = false } = options
  if (ecs !== undefined) checkHost(ecs)
  const memory: Memory = { shared: sharedMemory, layout: 0, isSplit: false, growers: 0 }
  return {
    ecs: ecs ?? createEcsWorld(),
    nodeTag: {},
    isAdopted: ecs !== undefined,
    memory,
    capacity: FIRST_CAPACITY,
    entityEnd: 0,
    nodes: createNodeStore(memory, FIRST_CAPACITY),
    topology: createTopologyStore(memory, FIRST_CAPACITY),
    poses: createPoseStore(memory, FIRST_CAPACITY),
    geometry: createGeometryStore(memory, FIRST_CAPACITY),
    curves: createCurveStore(memory),
    status: createStatusStore(),
    plants: createPlantStore(memory),
    order: allocate(memory, Int32Array, FIRST_CAPACITY),
    orderLength: 0,
    births: createBirths(memory, FIRST_CAPACITY),
    trees: new Set(),
    notes: new Map(),
    observers: [],
    registrar: undefined,
    states: new Map(),
    maker: undefined,
    heldBack: [[], []],
    retiresIds: false,
  }
}

function checkHost(ecs: object): void {
  const context = (ecs as Partial<InternalWorld> | null)?.[$internal]
  if (!context) throw new PhytomerError('bad-host', "The ecs option must be a world made by bitecs's createWorld.")
  if (context.entityIndex.versioning) {
    throw new PhytomerError(
      'bad-host',
      'The bitecs world versions its entities, but columns are indexed by plain ids. Make it without withVersioning.',
    )
  }
}

/** @internal Makes room in the per-entity stores for this entity. */
export function reserveEntity(world: World, entity: number): void {
  if (entity >= world.entityEnd) world.entityEnd = entity + 1
  if (entity < world.capacity) return
  const factor = grownToHold(world.memory, world.capacity, entity + 1, 1) / world.capacity
  for (const store of [world.nodes, world.topology, world.poses, world.geometry]) {
    lengthenStore(world.memory, store, factor)
  }
  world.capacity *= factor
}

/** @internal What a system keeps for one world, made on first use. The function that makes it is its key. */
export function stateOf<State>(world: World, create: (world: World) => State): State {
  let state = world.states.get(create) as State | undefined
  if (state === undefined) {
    state = create(world)
    world.states.set(create, state)
  }
  return state
}

/** @internal Every public function that takes a node begins with this. */
export function checkNode(world: World, node: NodeEntity): void {
  if (world.nodes.state[node] !== LIVING || typeof node !== 'number') throw notANode(world, node)
}

function notANode(world: World, node: NodeEntity): PhytomerError {
  return world.nodes.state[node] === REMOVED
    ? new PhytomerError('removed-node', `Node ${world.nodes.id[node]} (entity ${node}) has been removed.`)
    : new PhytomerError('unknown-node', `${String(node)} is not the entity of a node of this world.`)
}

/** @internal */
export function tableOf(world: World, node: NodeEntity): Table {
  return world.status.tables[world.nodes.symbol[node]]
}

/** @internal */
export function treeOf(world: World, node: NodeEntity): Tree {
  return world.plants.tree[world.nodes.plant[node]] as Tree
}
