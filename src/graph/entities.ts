import {
  $internal,
  addComponent,
  addEntity,
  type ComponentData,
  hasComponent,
  type InternalWorld,
  observe,
  onRemove,
  registerComponent,
} from 'bitecs'
import { LIVING, type NodeEntity } from '../components/nodes.ts'
import type { World } from '../components/world.ts'
import { removeSubtree } from './remove-node.ts'

type Context = InternalWorld[typeof $internal]

/** What gives a world new entities that have the node tag. */
export function createEntitySource(world: World): () => NodeEntity {
  if (world.isAdopted) {
    observe(world.ecs, onRemove(world.nodeTag), (entity: number) => forgetEntity(world, entity))
    return () => addTaggedEntity(world)
  }
  const context = (world.ecs as InternalWorld)[$internal]
  const sets = new ComponentSets(world)
  for (const [entity, components] of context.entityComponents) sets.set(entity, components)
  context.entityComponents = sets
  const tag = context.componentMap.get(world.nodeTag) ?? registerComponent(world.ecs, world.nodeTag)
  return () => (context.queries.size === 0 ? addUnobservedEntity(context, tag) : addTaggedEntity(world))
}

/** All that `addTaggedEntity` leaves behind when no query is there to be told, without the set that it makes. */
function addUnobservedEntity(
  { entityIndex, entityMasks }: Context,
  { generationId, bitflag }: ComponentData,
): NodeEntity {
  const { dense, sparse, aliveCount } = entityIndex
  if (aliveCount === dense.length) dense.push(++entityIndex.maxId)
  const entity = dense[aliveCount]
  sparse[entity] = entityIndex.aliveCount++
  entityMasks[generationId][entity] = bitflag
  return entity
}

function addTaggedEntity({ ecs, nodeTag }: World): NodeEntity {
  const entity = addEntity(ecs)
  addComponent(ecs, entity, nodeTag)
  return entity
}

/** Makes a host's own `removeEntity` of a node remove its subtree too. */
function forgetEntity(world: World, entity: number): void {
  if (world.nodes.state[entity] === LIVING) removeSubtree(world, entity)
  // bitecs may give this id out again at once, so it is no longer ours to release.
  world.nodes.state[entity] = 0
}

/**
 * bitecs keeps a set of components for each entity, which weighs as much as the rest of an organ. In a bitecs world
 * that is ours, this map makes a node's set only when something asks for it.
 */
class ComponentSets extends Map<number, Set<object>> {
  private readonly world: World

  constructor(world: World) {
    super()
    this.world = world
  }

  override get(entity: number): Set<object> {
    const { ecs, nodeTag } = this.world
    const components = super.get(entity) ?? new Set(hasComponent(ecs, entity, nodeTag) ? [nodeTag] : [])
    super.set(entity, components)
    return components
  }

  override keys(): MapIterator<number> {
    const { dense, aliveCount } = (this.world.ecs as InternalWorld)[$internal].entityIndex
    return dense.slice(0, aliveCount).values()
  }

  override delete(entity: number): boolean {
    forgetEntity(this.world, entity)
    return super.delete(entity)
  }
}
