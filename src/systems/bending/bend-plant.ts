import { BEND, DRAW, LOOK, markPlant } from '../../components/changes.ts'
import { defineKernel } from '../../components/kernel.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import type { World } from '../../components/world.ts'
import { CENTIMETRES_PER_METRE } from '../../geometry/cantilever.ts'
import { readParameter } from '../reconstruction/binding.ts'
import { beginPass, type Pass, type PassColumns } from '../reconstruction/pass.ts'
import { RECONSTRUCTION, styleOfPlant } from '../reconstruction/state.ts'
import { updatePlant } from '../reconstruction/update-reconstruction.ts'
import { beamOf, curveOfBeam, curveTableOf, UNKNOWN_CURVE } from './curve-table.ts'

/** Both at once, while the plant is in the cache. It returns the marks of what it has left to the main thread. */
export function poseAndBendPlant(world: World, plant: number, changes: number): number {
  if (changes & RECONSTRUCTION && !updatePlant(world, plant, changes)) return LOOK | BEND
  return world.plants.changes[plant] & BEND && bendPlant(world, plant)
}

function bendPlant(world: World, plant: number): number {
  const style = styleOfPlant(world, plant)
  if (!style?.bendsMeshes) return 0
  const pass = beginPass(world, plant, style)
  return bendNodes(pass.columns)(pass)
}

const bendNodes = defineKernel(
  {
    ...{ BEND, DRAW, RECONSTRUCTED, CENTIMETRES_PER_METRE, UNKNOWN_CURVE },
    ...{ beamOf, curveOfBeam, curveTableOf, markPlant, readParameter },
  },
  ({ nodes, poses, geometry }: PassColumns, imports) => {
    const { BEND, DRAW, RECONSTRUCTED, CENTIMETRES_PER_METRE, UNKNOWN_CURVE } = imports
    const { beamOf, curveOfBeam, curveTableOf, markPlant, readParameter } = imports
    const { changes, symbol, row } = nodes
    const { kind, spine, section } = poses
    const { curve: curves } = geometry
    return ({ world, plant, style, bindings, order, start, size, up }: Pass): number => {
      const table = curveTableOf(world)
      for (let place = start | 0, end = (start + size) | 0; place < end; place++) {
        const node = order[place]
        if ((changes[node] & BEND) === 0) continue
        changes[node] &= ~BEND
        const { arch } = bindings[symbol[node]]
        if (arch === undefined || kind[node] !== RECONSTRUCTED) continue
        const at = node << 3
        const headingUp = spine[at] * up[0] + spine[at | 1] * up[1] + spine[at | 2] * up[2]
        const normalUp = section[at | 4] * up[0] + section[at | 5] * up[1] + section[at | 6] * up[2]
        // A blade gives way only across its face, so only the weight in the plane of its heading and normal counts.
        const load = Math.sqrt(headingUp * headingUp + normalUp * normalUp)
        const span = spine[at | 7] * style.metresPerUnit * CENTIMETRES_PER_METRE
        const modulus = +readParameter(arch.modulus, row[node])
        const softness = modulus > 0 ? (load * span * span) / modulus : 0
        const beam = beamOf(Math.atan2(normalUp, headingUp), softness, +readParameter(arch.tapering, row[node]))
        const curve = curveOfBeam(world, table, beam)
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
  },
)
