import { BEND, forEachChangedPlant } from '../../components/changes.ts'
import { NOT_LOCAL } from '../../components/plants.ts'
import { stateOf, type World } from '../../components/world.ts'
import { sweepLocalPlants } from '../reconstruction/local/sweep.ts'
import { countMeshGains } from '../reconstruction/mesh-gains.ts'
import { RECONSTRUCTION } from '../reconstruction/state.ts'
import { prepareReconstruction } from '../reconstruction/update-reconstruction.ts'
import { split, teamOf } from '../threads/team.ts'
import { poseAndBendPlant } from './bend-plant.ts'
import { bandsOf, createPosingWork, createSweepWork } from './posing-work.ts'

/**
 * The bending system: gives a curve to each organ whose mesh bends and whose heading, length or modulus has changed.
 * It reads poses, so it first brings them up to date.
 */
export function updateBending(world: World): void {
  if ((world.plants.pending & (RECONSTRUCTION | BEND)) === 0) return
  prepareReconstruction(world)
  split(world, stateOf(world, createSweepWork), bandsOf(world))
  countMeshGains(world)
  if (teamOf(world)) {
    // Only the main thread can sweep a plant whose newborn needs a mesh numbered. It is bent below, with the new curves.
    sweepLocalPlants(world, 0, world.plants.length, false)
    if (hasPlantsToPose(world)) split(world, stateOf(world, createPosingWork), world.plants.length)
    countMeshGains(world)
  }
  forEachChangedPlant(world, RECONSTRUCTION | BEND, poseAndBendPlant)
}

/** Whether the sweep has left more than the new curves, which only the main thread can make. */
function hasPlantsToPose({ plants: { changes, locality, length } }: World): boolean {
  for (let plant = 0; plant < length; plant++) {
    if (changes[plant] & (locality[plant] === NOT_LOCAL ? RECONSTRUCTION | BEND : RECONSTRUCTION)) return true
  }
  return false
}
