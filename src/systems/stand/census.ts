import { NONE } from '../../components/nodes.ts'
import { tableOf, type World } from '../../components/world.ts'
import { displayCopies } from '../copies/copies.ts'

/** The world's plants, and the nodes under them. A scene, and what it holds outside any plant, counts as neither, nor does a display copy. */
export function countPlantsAndOrgans(world: World): { plants: number; organs: number } {
  const { root, size, length } = world.plants
  let plants = 0
  let organs = 0
  for (let plant = 0; plant < length; plant++) {
    const node = root[plant]
    if (node === NONE || (world.nodes.scale[node] === 0 && tableOf(world, node).symbol !== 'Plant')) continue
    if (displayCopies(world).originalOf.has(node)) continue
    plants++
    organs += size[plant] - 1
  }
  return { plants, organs }
}
