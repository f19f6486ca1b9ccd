import { NONE } from '../../components/nodes.ts'
import { tableOf, type World } from '../../components/world.ts'
import { displayCopies } from '../copies/copies.ts'

/** The world's plants, and the nodes under them. A scene is neither, nor is a lone node in it such as its soil, nor a display copy. */
export function countPlantsAndOrgans(world: World): { plants: number; organs: number } {
  const { root, size, length, isPlaced } = world.plants
  const { firstChild, nextSibling } = world.topology
  let plants = 0
  let organs = 0
  for (let plant = 0; plant < length; plant++) {
    const node = root[plant]
    if (node === NONE || displayCopies(world).originalOf.has(node)) continue
    organs += size[plant] - 1
    if (isPlaced[plant] || world.nodes.scale[node] > 0 || tableOf(world, node).symbol === 'Plant') {
      plants++
      continue
    }
    // The plants of an MTG that are not named `Plant` share their scene's slot.
    for (let child = firstChild[node]; child !== NONE; child = nextSibling[child]) {
      if (world.nodes.plant[child] !== plant) continue
      organs--
      if (firstChild[child] !== NONE) plants++
    }
  }
  return { plants, organs }
}
