import { NO_MESH } from '../components/geometry.ts'
import { NONE } from '../components/nodes.ts'
import { nextInPreorder } from '../components/topology.ts'
import type { World } from '../components/world.ts'
import { roots } from '../graph/index.ts'
import { boundsOf, updateGeometry } from '../systems/index.ts'
import { setPlacement } from '../systems/reconstruction/placement.ts'

/** Metres from the origin at which single precision is down to 0.1 mm. */
const FAR = 1000

/**
 * Moves a scene in map coordinates to the origin, where a GPU can draw it, and returns a function that moves it back.
 * Any other scene is left as it is.
 */
export function bringNearOrigin(world: World): () => void {
  const bounds = boundsOfFirstPlant(world)
  const centre = bounds ? [0, 1, 2].map((axis) => Math.round((bounds.min[axis] + bounds.max[axis]) / 2)) : []
  if (!(Math.hypot(...centre) > FAR)) return () => {}
  shiftPlants(world, centre, -1)
  return () => shiftPlants(world, centre, 1)
}

/** One plant tells where a scene lies, and measuring a whole forest would be slow. */
function boundsOfFirstPlant(world: World): ReturnType<typeof boundsOf> {
  for (const root of roots(world)) {
    for (let node = root; node !== NONE; node = nextInPreorder(world.topology, node, root)) {
      if (world.geometry.mesh[node] !== NO_MESH) return boundsOf(world, node)
    }
  }
  return undefined
}

function shiftPlants(world: World, shift: readonly number[], sign: number): void {
  const { plants } = world
  for (let plant = 0; plant < plants.length; plant++) {
    if (plants.root[plant] === NONE) continue
    const placement = plants.placement.slice(12 * plant, 12 * plant + 12)
    for (const [axis, metres] of shift.entries()) placement[9 + axis] += sign * metres
    setPlacement(world, plant, placement)
  }
  updateGeometry(world)
}
