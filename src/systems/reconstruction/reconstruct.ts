import { clearGeometry } from '../../components/geometry.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { NO_POSE } from '../../components/poses.ts'
import { nextInPreorder } from '../../components/topology.ts'
import { checkNode, tableOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { displayCopies } from '../copies/copies.ts'
import type { ReconstructionOptions } from './options.ts'
import { markAfresh, setStyle } from './state.ts'
import { styleOf } from './style.ts'

/**
 * Poses every plant at or under `root` from its topology and attributes, and keeps it so through all later edits.
 * The poses and meshes that its nodes had are replaced. Plants given equal options share all that is compiled.
 */
export function reconstruct(world: World, root: NodeEntity, options: ReconstructionOptions = {}): void {
  checkPlantRoot(world, root, 'reconstruct')
  const style = styleOf(world, options)
  const { nodes, plants, poses, geometry, topology } = world
  for (let node = root; node !== NONE; node = nextInPreorder(topology, node, root)) {
    if (displayCopies(world).originalOf.has(node)) continue
    if (plants.root[nodes.plant[node]] === node) setStyle(world, nodes.plant[node], style)
    poses.kind[node] = NO_POSE
    clearGeometry(geometry, node)
    markAfresh(world, node)
  }
}

/** Refuses a node that is only a part of a plant. */
export function checkPlantRoot(world: World, node: NodeEntity, caller: string): void {
  checkNode(world, node)
  const root = world.plants.root[world.nodes.plant[node]]
  if (root === node) return
  const label = (entity: NodeEntity): string => `${tableOf(world, entity).symbol} ${world.nodes.id[entity]}`
  throw new PhytomerError(
    'not-a-plant',
    `${caller} takes a whole plant, but ${label(node)} is a part of one. Give it ${label(root)}.`,
  )
}
