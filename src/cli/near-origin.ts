import { NONE } from '../components/nodes.ts'
import { boundsOf, roots, updateGeometry, type World } from '../index.ts'
import { setPlacement } from '../systems/reconstruction/placement.ts'

/** Metres from the origin at which single precision is down to 0.1 mm. */
const FAR = 1000

/** Moves a scene in map coordinates to the origin, where a GPU can draw it. Any other is left as it is. */
export function bringNearOrigin(world: World): void {
  const bounds = roots(world)
    .map((root) => boundsOf(world, root))
    .find(Boolean)
  if (!bounds) return
  const shift = [0, 1, 2].map((axis) => Math.round((bounds.min[axis] + bounds.max[axis]) / 2))
  if (!(Math.hypot(...shift) > FAR)) return
  const { plants } = world
  for (let plant = 0; plant < plants.length; plant++) {
    if (plants.root[plant] === NONE) continue
    const placement = plants.placement.slice(12 * plant, 12 * plant + 12)
    for (const [axis, metres] of shift.entries()) placement[9 + axis] -= metres
    setPlacement(world, plant, placement)
  }
  updateGeometry(world)
}
