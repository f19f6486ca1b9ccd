import { BEND, DRAW } from '../../components/changes.ts'
import { defineKernel, renewColumns } from '../../components/kernel.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { CENTIMETRES_PER_METRE } from '../../geometry/cantilever.ts'
import { roughAtan2 } from '../../math/arctangent.ts'
import { type Cantilever, readParameter } from '../reconstruction/binding.ts'
import type { Style } from '../reconstruction/style.ts'
import { beamOf, curveOfBeam, curveTableOf, UNKNOWN_CURVE } from './curve-table.ts'

/** Gives a reconstructed organ its curve. It returns `DRAW` if that is another one, and `BEND` if it has yet to be made. */
export type Bend = (node: NodeEntity, style: Style, arch: Cantilever, mayAdd: boolean) => number

interface BendColumns {
  readonly world: World
  readonly capacity: number
  readonly placement: Float64Array
}

const createHolder = (): { columns?: BendColumns } => ({})

/** It stays the same until the world makes room for more entities or plants. */
export function benderOf(world: World): Bend {
  const holder = stateOf(world, createHolder)
  holder.columns = renewColumns(holder.columns, { world, capacity: world.capacity, placement: world.plants.placement })
  return bendNode(holder.columns)
}

const bendNode = defineKernel(
  { BEND, DRAW, CENTIMETRES_PER_METRE, UNKNOWN_CURVE, beamOf, curveOfBeam, curveTableOf, readParameter, roughAtan2 },
  ({ world, placement }: BendColumns, imports): Bend => {
    const {
      BEND,
      DRAW,
      CENTIMETRES_PER_METRE,
      UNKNOWN_CURVE,
      beamOf,
      curveOfBeam,
      curveTableOf,
      readParameter,
      roughAtan2,
    } = imports
    const { row, plant } = world.nodes
    const { spine, section } = world.poses
    const { curve: curves } = world.geometry
    const table = curveTableOf(world)
    return function bendNode(node, style, arch, mayAdd) {
      const at = node << 3
      const up = 12 * plant[node] + 6
      const x = placement[up]
      const y = placement[up + 1]
      const z = placement[up + 2]
      const headingUp = spine[at] * x + spine[at | 1] * y + spine[at | 2] * z
      const normalUp = section[at | 4] * x + section[at | 5] * y + section[at | 6] * z
      // A blade gives way only across its face, so only the weight in the plane of its heading and normal counts.
      const load = Math.sqrt((headingUp * headingUp + normalUp * normalUp) / (x * x + y * y + z * z))
      const span = spine[at | 7] * style.metresPerUnit * CENTIMETRES_PER_METRE
      const modulus = +readParameter(arch.modulus, row[node])
      const softness = modulus > 0 ? (load * span * span) / modulus : 0
      const beam = beamOf(roughAtan2(normalUp, headingUp), softness, +readParameter(arch.tapering, row[node]))
      const curve = curveOfBeam(world, table, beam, mayAdd)
      if (curve === UNKNOWN_CURVE) return BEND
      if (curves[node] === curve) return 0
      curves[node] = curve
      return DRAW
    }
  },
)
