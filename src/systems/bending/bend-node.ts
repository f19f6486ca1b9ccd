import { BEND, DRAW } from '../../components/changes.ts'
import { defineKernel, renewColumns } from '../../components/kernel.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { CENTIMETRES_PER_METRE } from '../../geometry/cantilever.ts'
import { roughAtan2 } from '../../math/arctangent.ts'
import { type Cantilever, readParameter } from '../reconstruction/binding.ts'
import { LARGEST } from '../reconstruction/sources.ts'
import type { Style } from '../reconstruction/style.ts'
import { beamOf, curveOfBeam, curveTableOf, UNKNOWN_CURVE } from './curve-table.ts'

/** Bending is in two steps, so that a loop over the second can wait for many organs' look-ups at once. */
export interface Bender {
  /** The key of a reconstructed organ's beam. `isUpright` may say that its plant's z axis is exactly the world's. */
  measure(node: NodeEntity, style: Style, arch: Cantilever, isUpright: boolean): number
  /** Gives an organ the curve of a beam. It returns `DRAW` if that is another one, and `BEND` if it has yet to be made. */
  bend(node: NodeEntity, beam: number, mayAdd: boolean): number
}

interface BendColumns {
  readonly world: World
  readonly capacity: number
  readonly placement: Float64Array
}

const createHolder = (): { columns?: BendColumns } => ({})

/** It stays the same until the world makes room for more entities or plants. */
export function benderOf(world: World): Bender {
  const holder = stateOf(world, createHolder)
  holder.columns = renewColumns(holder.columns, { world, capacity: world.capacity, placement: world.plants.placement })
  return createBender(holder.columns)
}

const createBender = defineKernel(
  {
    ...{ BEND, DRAW, CENTIMETRES_PER_METRE, LARGEST, UNKNOWN_CURVE },
    ...{ beamOf, curveOfBeam, curveTableOf, readParameter, roughAtan2 },
  },
  ({ world, placement }: BendColumns, imports): Bender => {
    const { BEND, DRAW, CENTIMETRES_PER_METRE, LARGEST, UNKNOWN_CURVE } = imports
    const { beamOf, curveOfBeam, curveTableOf, readParameter, roughAtan2 } = imports
    const { row: rowOf, plant } = world.nodes
    const { spine, section } = world.poses
    const { curve: curves } = world.geometry
    const table = curveTableOf(world)
    function measure(node: NodeEntity, style: Style, arch: Cantilever, isUpright: boolean): number {
      const at = node << 3
      let headingUp = spine[at | 2]
      let normalUp = section[at | 6]
      if (isUpright === false) {
        const up = 12 * plant[node] + 6
        const x = placement[up]
        const y = placement[up + 1]
        const z = placement[up + 2]
        const scale = Math.sqrt(x * x + y * y + z * z)
        headingUp = (spine[at] * x + spine[at | 1] * y + headingUp * z) / scale
        normalUp = (section[at | 4] * x + section[at | 5] * y + normalUp * z) / scale
      }
      // A blade gives way only across its face, so only the weight in the plane of its heading and normal counts.
      const load = Math.sqrt(headingUp * headingUp + normalUp * normalUp)
      const span = spine[at | 7] * style.metresPerUnit * CENTIMETRES_PER_METRE
      const row = rowOf[node]
      const { usual, isEmpty, fallback } = arch.modulus
      let modulus = usual !== undefined ? usual[row] : isEmpty === true ? fallback : Number.NaN
      if (!(Math.abs(modulus) < LARGEST)) modulus = +readParameter(arch.modulus, row)
      const tapering = arch.tapering.isEmpty === true ? +arch.tapering.fallback : +readParameter(arch.tapering, row)
      return beamOf(roughAtan2(normalUp, headingUp), modulus > 0 ? load * ((span * span) / modulus) : 0, tapering)
    }
    function bend(node: NodeEntity, beam: number, mayAdd: boolean): number {
      const curve = curveOfBeam(world, table, beam, mayAdd)
      if (curve === UNKNOWN_CURVE) return BEND
      if (curves[node] === curve) return 0
      curves[node] = curve
      return DRAW
    }
    return { measure, bend }
  },
)
