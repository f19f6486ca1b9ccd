import { COMPONENT, type NodeEntity } from '../../../components/nodes.ts'
import { hasOwnPlace } from '../../../components/plants.ts'
import type { World } from '../../../components/world.ts'
import { childrenOf } from '../../../graph/fields.ts'
import { splitPlant } from '../../../graph/relink.ts'
import { boundsOf } from '../../shapes/measures.ts'
import { placePlant } from '../placement.ts'
import { METRES_PER_UNIT, type Settings } from '../settings.ts'
import { countMeasured, namesOf, tiltNames } from './choose-profile.ts'
import { numberOf, type Survey } from './survey.ts'

/** Where each plant stands, in the world's unit. */
export type Positions = ReadonlyMap<NodeEntity, [number, number, number]>

/** The plants of a scene, or else the root itself; none if one of them has a place. */
export function unplacedPlants(world: World, root: NodeEntity): NodeEntity[] {
  const { nodes, plants } = world
  const members = nodes.scale[root] === 0 ? childrenOf(world, root) : [root]
  const isFree = (node: NodeEntity): boolean =>
    nodes.scale[node] === 1 &&
    (node === root || nodes.link[node] === COMPONENT) &&
    !hasOwnPlace(plants, nodes.plant[node])
  return members.every(isFree) ? members : []
}

/** Has each plant of a scene posed on its own, whatever its symbol. */
export function separatePlants(world: World, root: NodeEntity): void {
  for (const member of unplacedPlants(world, root)) separate(world, member)
}

function separate(world: World, member: NodeEntity): void {
  if (world.plants.root[world.nodes.plant[member]] !== member) splitPlant(world, member)
}

/** Coordinates that only whole plants have are a map of the plot. Taken as start points, they would lay each flat. */
export function readPlantPositions(survey: Survey, root: NodeEntity, settings: Settings): Positions | undefined {
  const { world } = survey
  const has = (member: NodeEntity, names = namesOf(settings, 'x', 'y', 'z')): boolean =>
    !Number.isNaN(numberOf(world, member, names))
  const members = unplacedPlants(world, root)
  const isWhole = (member: NodeEntity): boolean =>
    has(member) && !has(member, tiltNames(settings)) && childrenOf(world, member).length > 0
  if (members.length === 0 || members[0] === root || !members.every(isWhole)) return undefined
  if (countMeasured(survey, settings, 'x', 'y', 'z') > members.length) return undefined
  const along = (member: NodeEntity, axis: 'x' | 'y' | 'z'): number =>
    METRES_PER_UNIT[settings.unit ?? 'm'] * (numberOf(world, member, namesOf(settings, axis)) || 0)
  return new Map(members.map((member) => [member, [along(member, 'x'), along(member, 'y'), along(member, 'z')]]))
}

export function standAt(world: World, positions: Positions, notes: string[], how = 'at their coordinates'): void {
  for (const [member, position] of positions) {
    separate(world, member)
    placePlant(world, member, { position })
    world.plants.isPlaced[world.nodes.plant[member]] = 1
  }
  notes.push(`${positions.size} ${positions.size > 1 ? 'plants' : 'plant'} stood ${how}`)
}

/** Stands the reconstructed plants of a scene in rows, far enough apart that none reaches into another. */
export function layOut(world: World, root: NodeEntity, notes: string[]): void {
  const members = unplacedPlants(world, root)
  if (members.length < 2) return
  const spacing = members.reduce((widest, member) => {
    const { min, max } = boundsOf(world, member) ?? { min: [0, 0], max: [0, 0] }
    return Math.max(widest, max[0] - min[0], max[1] - min[1])
  }, 0)
  const perRow = Math.ceil(Math.sqrt(members.length))
  const positions: Positions = new Map(
    members.map((member, rank) => [member, [spacing * (rank % perRow), spacing * Math.floor(rank / perRow), 0]]),
  )
  standAt(world, positions, notes, 'in rows')
}
