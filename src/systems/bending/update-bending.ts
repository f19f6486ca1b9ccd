import { BEND, forEachChangedPlant } from '../../components/changes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { countMeshGains } from '../reconstruction/dress-plant.ts'
import { RECONSTRUCTION } from '../reconstruction/state.ts'
import { prepareReconstruction } from '../reconstruction/update-reconstruction.ts'
import { split, teamOf } from '../threads/team.ts'
import { poseAndBendPlant } from './bend-plant.ts'
import { createPosingWork } from './posing-work.ts'

/**
 * The bending system: gives a curve to each organ whose mesh bends and whose heading, length or modulus has changed.
 * It reads poses, so it first brings them up to date.
 */
export function updateBending(world: World): void {
  if ((world.plants.pending & (RECONSTRUCTION | BEND)) === 0) return
  prepareReconstruction(world)
  if (teamOf(world)) {
    split(world, stateOf(world, createPosingWork), world.plants.length)
    countMeshGains(world)
  }
  forEachChangedPlant(world, RECONSTRUCTION | BEND, poseAndBendPlant)
}
