import { observe, onRemove } from 'bitecs'
import { LIVING } from '../components/nodes.ts'
import type { World } from '../components/world.ts'
import { removeSubtree } from './remove-node.ts'

/** Makes a host's own `removeEntity` of a node remove its subtree too. Returns the function that stops this. */
export function watchHostRemovals(world: World): () => void {
  return observe(world.ecs, onRemove(world.nodeTag), (entity: number) => {
    if (world.nodes.state[entity] === LIVING) removeSubtree(world, entity)
    // bitecs may give this id out again at once, so it is no longer ours to release.
    world.nodes.state[entity] = 0
  })
}
