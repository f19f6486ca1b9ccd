import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { getNumber } from '../../../graph/attributes.ts'
import { deriveSeed, randomAt } from '../../../math/random.ts'
import type { Census } from './census.ts'

/** The attribute that, where a stream's owner has it, picks the stream. */
export const SEED_ATTRIBUTE = 'seed'

/** The node whose stream a node draws from: its plant, or itself if it is in none. */
export function streamOwnerOf({ plantOf }: Census, node: NodeEntity): NodeEntity {
  return plantOf[node] || node
}

/** The next number of a stream. */
export function draw(census: Census, seed: number, owner: NodeEntity): number {
  const { seeds, draws } = census
  const count = draws[owner]++
  if (count === 0) seeds[owner] = deriveSeed(seed, keyOf(census, owner))
  return randomAt(seeds[owner], count)
}

/** Ids repeat from tree to tree, so the place of the root counts too. */
function keyOf({ world, rank }: Census, owner: NodeEntity): number {
  const { nodes, plants, topology } = world
  let root = plants.root[nodes.plant[owner]]
  while (topology.parent[root] !== NONE) root = plants.root[nodes.plant[topology.parent[root]]]
  return getNumber(world, owner, SEED_ATTRIBUTE) ?? deriveSeed(rank[root], nodes.id[owner])
}
