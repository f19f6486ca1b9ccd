import { COMPONENT, type NodeEntity } from '../../../components/nodes.ts'
import { hasOwnPlace } from '../../../components/plants.ts'
import type { World } from '../../../components/world.ts'
import { childrenOf } from '../../../graph/fields.ts'
import { splitPlant } from '../../../graph/relink.ts'
import { boundsOf } from '../../shapes/measures.ts'
import { placePlant } from '../placement.ts'

/** The plants of a scene, if there are several and none has a place. */
export function unplacedPlants(world: World, root: NodeEntity): NodeEntity[] {
  const { nodes, plants } = world
  const members = nodes.scale[root] === 0 ? childrenOf(world, root) : []
  const isFree = (node: NodeEntity): boolean =>
    nodes.scale[node] === 1 && nodes.link[node] === COMPONENT && !hasOwnPlace(plants, nodes.plant[node])
  return members.length > 1 && members.every(isFree) ? members : []
}

/** Stands reconstructed plants in rows, far enough apart that none reaches into another. */
export function layOut(world: World, members: readonly NodeEntity[]): void {
  const { nodes, plants } = world
  const spacing = members.reduce((widest, member) => {
    const { min, max } = boundsOf(world, member) ?? { min: [0, 0], max: [0, 0] }
    return Math.max(widest, max[0] - min[0], max[1] - min[1])
  }, 0)
  const perRow = Math.ceil(Math.sqrt(members.length))
  for (const [rank, member] of members.entries()) {
    if (plants.root[nodes.plant[member]] !== member) splitPlant(world, member)
    placePlant(world, member, { position: [spacing * (rank % perRow), spacing * Math.floor(rank / perRow), 0] })
    plants.isPlaced[nodes.plant[member]] = 1
  }
}
