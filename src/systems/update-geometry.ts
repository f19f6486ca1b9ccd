import type { World } from '../components/world.ts'
import { updateBending } from './bending/update-bending.ts'
import { updateReconstruction } from './reconstruction/update-reconstruction.ts'
import { updateTopology } from './topology/update-topology.ts'

/** Brings every pose and shape up to date with the latest edits, without running the models. Idle, it costs nothing. */
export function updateGeometry(world: World): void {
  updateTopology(world)
  updateBending(world)
  updateReconstruction(world)
}
