import { BEND, DRAW, LOOK, markPlant } from '../../components/changes.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import type { World } from '../../components/world.ts'
import { RECONSTRUCTION, styleOfPlant } from '../reconstruction/state.ts'
import { bindingsOf } from '../reconstruction/style.ts'
import { updatePlant } from '../reconstruction/update-reconstruction.ts'
import { benderOf } from './bend-node.ts'

/** Both at once, while the plant is in the cache. It returns the marks of what it has left to the main thread. */
export function poseAndBendPlant(world: World, plant: number, changes: number): number {
  if (changes & RECONSTRUCTION && !updatePlant(world, plant, changes)) return LOOK | BEND
  return world.plants.changes[plant] & BEND && bendPlant(world, plant)
}

function bendPlant(world: World, plant: number): number {
  const style = styleOfPlant(world, plant)
  if (!style?.bendsMeshes) return 0
  const { order, plants, memory } = world
  const { changes, symbol } = world.nodes
  const { kind } = world.poses
  const bindings = bindingsOf(world, style)
  const { measure, bend } = benderOf(world)
  for (let at = plants.orderStart[plant], end = at + plants.size[plant]; at < end; at++) {
    const node = order[at]
    if ((changes[node] & BEND) === 0) continue
    const { arch } = bindings[symbol[node]]
    const isBent = arch !== undefined && kind[node] === RECONSTRUCTED
    const marks = isBent ? bend(node, measure(node, style, arch, false), !memory.isSplit) : 0
    if (marks === BEND) return BEND
    changes[node] = (changes[node] & ~BEND) | marks
    if (marks === DRAW) markPlant(plants, plant, DRAW)
  }
  return 0
}
