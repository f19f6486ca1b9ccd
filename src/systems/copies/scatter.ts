import { COMPONENT, NO_INDEX, NONE, type NodeEntity } from '../../components/nodes.ts'
import { ensureTable } from '../../components/status.ts'
import { treeOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import type { Placement } from '../../geometry/placement.ts'
import { announceNode, createNode } from '../../graph/create-node.ts'
import { checkIdRoom, nextId } from '../../graph/ids.ts'
import { listSubtree } from '../../graph/traverse.ts'
import { badValue } from '../../math/arguments.ts'
import { checkedPlacement } from '../reconstruction/placement.ts'
import { checkPlantRoot } from '../reconstruction/reconstruct.ts'
import { COPY_SYMBOL, displayCopies, linkCopy } from './copies.ts'

/**
 * Shows a plant in more places, at the cost of one node each, and returns those nodes. A display copy looks as its
 * original does at every step, and has no organs, light or models of its own. Placements are those of `placePlant`.
 * The copies stand beside the plant in its tree, or under it if it is a root.
 */
export function scatter(world: World, plant: NodeEntity, placements: Iterable<Placement>): NodeEntity[] {
  checkPlantRoot(world, plant, 'scatter')
  if (typeof placements !== 'object' || !placements?.[Symbol.iterator]) {
    throw badValue('scatter', 'the placements', placements, 'a list, such as [{ position: [5, 0, 0] }]')
  }
  const original = displayCopies(world).originalOf.get(plant) ?? plant
  checkHoldsNoCopies(world, original)
  const matrices = Array.from(placements, (placement, at) => checkedPlacement(`scatter's placement ${at}`, placement))
  const parent = world.topology.parent[original] === NONE ? original : world.topology.parent[original]
  checkIdRoom(world, treeOf(world, parent), matrices.length)
  const firstId = matrices.length > 0 ? nextId(world, treeOf(world, parent)) : 0
  const copies = matrices.map((matrix, at) => createCopy(world, parent, original, firstId + at, matrix))
  for (const copy of copies) announceNode(world, copy)
  return copies
}

/** The unchecked half of `scatter`. Follow it with `announceNode`. */
export function createCopy(
  world: World,
  parent: NodeEntity,
  original: NodeEntity,
  id: number,
  placement: Float64Array,
): NodeEntity {
  const table = ensureTable(world.memory, world.status, COPY_SYMBOL)
  const scale = Math.max(world.nodes.scale[original], 1)
  const copy = createNode(world, parent, table, COMPONENT, scale, NO_INDEX, id, true)
  world.plants.placement.set(placement, 12 * world.nodes.plant[copy])
  linkCopy(world, copy, original)
  return copy
}

function checkHoldsNoCopies(world: World, original: NodeEntity): void {
  const { originalOf } = displayCopies(world)
  if (originalOf.size === 0) return
  if (listSubtree(world, original).every((node) => (originalOf.get(node) ?? original) === original)) return
  throw new PhytomerError(
    'bad-edit',
    `Node ${world.nodes.id[original]} holds display copies, which cannot be copied in turn. Scatter their originals.`,
  )
}
