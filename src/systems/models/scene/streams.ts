import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { treeOf } from '../../../components/world.ts'
import { getNumber } from '../../../graph/attributes.ts'
import { deriveSeed, randomAt } from '../../../math/random.ts'
import type { Census } from './census.ts'

/** The random streams that have been drawn from, by the plant, or the node outside plants, that owns each. */
export type Streams = Map<NodeEntity, { seed: number; draws: number }>

/** The next number of the stream of a node's plant. */
export function draw(streams: Streams, census: Census, seed: number, node: NodeEntity): number {
  const owner = census.plantOf[node] === NONE ? node : census.plantOf[node]
  let stream = streams.get(owner)
  if (!stream) {
    stream = { seed: deriveSeed(seed, keyOf(census, owner)), draws: 0 }
    streams.set(owner, stream)
  }
  return randomAt(stream.seed, stream.draws++)
}

/** Ids repeat from tree to tree, so the place of the root counts too. */
function keyOf({ world, rank }: Census, owner: NodeEntity): number {
  return getNumber(world, owner, 'seed') ?? deriveSeed(rank[treeOf(world, owner).root], world.nodes.id[owner])
}
