import { BEND, DRAW, LOOK, markPlant } from '../../components/changes.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import type { World } from '../../components/world.ts'
import { CENTIMETRES_PER_METRE } from '../../geometry/cantilever.ts'
import { readParameter } from '../reconstruction/binding.ts'
import { beginPass } from '../reconstruction/pass.ts'
import { RECONSTRUCTION, styleOfPlant } from '../reconstruction/state.ts'
import { updatePlant } from '../reconstruction/update-reconstruction.ts'
import { curveOfBeam, curveTableOf, UNKNOWN_CURVE } from './curve-table.ts'

/** Both at once, while the plant is in the cache. It returns the marks of what it has left to the main thread. */
export function poseAndBendPlant(world: World, plant: number, changes: number): number {
  if (changes & RECONSTRUCTION && !updatePlant(world, plant, changes)) return LOOK | BEND
  return world.plants.changes[plant] & BEND && bendPlant(world, plant)
}

function bendPlant(world: World, plant: number): number {
  const style = styleOfPlant(world, plant)
  if (!style?.bendsMeshes) return 0
  const { bindings, start, size, up } = beginPass(world, plant, style)
  const { order } = world
  const { changes, symbol, row } = world.nodes
  const { kind, spine, section } = world.poses
  const curves = world.geometry.curve
  const table = curveTableOf(world)
  for (let place = 0; place < size; place++) {
    const node = order[start + place]
    if ((changes[node] & BEND) === 0) continue
    changes[node] &= ~BEND
    const { arch } = bindings[symbol[node]]
    if (!arch || kind[node] !== RECONSTRUCTED) continue
    const at = 8 * node
    const headingUp = spine[at] * up[0] + spine[at + 1] * up[1] + spine[at + 2] * up[2]
    const normalUp = section[at + 4] * up[0] + section[at + 5] * up[1] + section[at + 6] * up[2]
    // A blade gives way only across its face, so only the weight in the plane of its heading and normal counts.
    const load = Math.sqrt(headingUp * headingUp + normalUp * normalUp)
    const span = spine[at + 7] * style.metresPerUnit * CENTIMETRES_PER_METRE
    const modulus = readParameter(arch.modulus, row[node])
    const softness = modulus > 0 ? (load * span * span) / modulus : 0
    const curve = curveOfBeam(
      world,
      table,
      Math.atan2(normalUp, headingUp),
      softness,
      readParameter(arch.tapering, row[node]),
    )
    if (curve === UNKNOWN_CURVE) {
      changes[node] |= BEND
      return BEND
    }
    if (curves[node] === curve) continue
    curves[node] = curve
    changes[node] |= DRAW
    markPlant(world.plants, plant, DRAW)
  }
  return 0
}
