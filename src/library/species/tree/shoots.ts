import { getNumber, type ModelContext, type Vector3 } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { addPart, compass, DEGREE, dropPart, moved, type Part, unit } from './crown.ts'
import type { TreeParameters } from './parameters.ts'
import { ELONGATION } from './wood.ts'

const UP: Vector3 = [0, 0, 1]
const GOLDEN_ANGLE = 137.5 * DEGREE
/** °C d between two internodes of a shoot. */
const PLASTOCHRON = 70

/** gC in a grown spray. */
export const sprayCarbon = (p: TreeParameters): number => (CARBON_SHARE * p.sprayArea) / p.specificLeafArea

function addOrganTo(context: ModelContext, bearer: Part, symbol: string, isApical: boolean, attributes: object): Part {
  // What grows from the plant's own node starts at the ground.
  const link = bearer.bearer ? (isApical ? '<' : '+') : '/'
  const template = { symbol, link, scale: 2, attributes: { InsertionMode: 'CENTER', ...attributes } } as const
  return addPart(context.world, context.addOrgan(bearer.node, template), bearer)
}

/** Adds a bud that points along its bearer, or `angle` degrees away from it at `spin` radians around it. */
export function addBud(context: ModelContext, bearer: Part, angle: number, spin: number): Part {
  const [x, y, z] = bearer.heading
  const side = unit([-y, x, 0])
  const above: Vector3 = [-z * side[1], z * side[0], x * side[1] - y * side[0]]
  // A level branch spreads its buds sideways more than up and down.
  const away = unit(moved(moved([0, 0, 0], side, Math.cos(spin)), above, Math.sin(spin) * (0.5 + 0.5 * Math.abs(z))))
  const heading = moved(moved([0, 0, 0], bearer.heading, Math.cos(angle * DEGREE)), away, Math.sin(angle * DEGREE))
  return addOrganTo(context, bearer, 'Bud', angle === 0, { ...compass(heading), spin, Length: 0, Width: 0 })
}

/** Gives a bud its leaves, which open after `delay` °C d and face the sky, tilted away from the trunk. */
export function addSpray({ addOrgan, random }: ModelContext, bud: Part, delay: number, p: TreeParameters): void {
  const { Azimuth, Elevation } = compass(moved(bud.heading, unit([bud.tip[0], bud.tip[1], 0]), 0.5))
  const start = delay + 30 * random()
  addOrgan(bud.node, {
    symbol: 'Leaf',
    link: '+',
    attributes: {
      potential_carbon: sprayCarbon(p) * (0.75 + 0.5 * random()),
      growth_start: start,
      growth_end: start + 160,
      tenacity: 0.45 + 0.55 * random(),
      tint: random(),
      Azimuth: Azimuth + 50 * (random() - 0.5),
      Elevation: 0.4 * Elevation - 45 * random(),
      XEuler: 60 * (random() - 0.5),
    },
  })
}

/** Replaces a bud by a shoot, with a leafy bud on each internode and one at its tip. Vigour makes it long and upright. */
export function growShoot(context: ModelContext, bud: Part, bearer: Part, p: TreeParameters): void {
  const { world, random, removeOrgan } = context
  const vigour = Math.min(bud.vigour, p.longestShoot)
  const count = Math.floor(vigour)
  const strength = vigour / p.longestShoot
  const lift = p.gravitropism * (bud.order === 0 ? 3 : 1.5 * strength - 0.25)
  const wander = bud.order === 0 ? 0.14 : 0.36
  let { heading } = bud
  let spin = getNumber(world, bud.node, 'spin') ?? 0
  let apex = bearer
  dropPart(bud, removeOrgan)
  for (let rank = 0; rank < count; rank++) {
    const outwards = unit([apex.tip[0], apex.tip[1], 0])
    heading = moved(heading, [random() - 0.5, random() - 0.5, random() - 0.5], wander)
    heading = unit(moved(moved(heading, UP, lift), outwards, bud.order === 0 ? 0 : 0.06))
    apex = addOrganTo(context, apex, 'Internode', rank > 0 || bud.isApical, {
      ...compass(heading),
      final_length: p.internodeLength * (0.75 + 0.3 * strength + 0.3 * random()),
      growth_start: rank * PLASTOCHRON,
    })
    spin += GOLDEN_ANGLE + 0.6 * (random() - 0.5)
    const delay = rank * PLASTOCHRON + 0.3 * ELONGATION
    addSpray(context, addBud(context, apex, p.branchAngle * (0.8 + 0.4 * random()), spin), delay, p)
    if (rank === count - 1) addSpray(context, addBud(context, apex, 0, spin), delay, p)
  }
}
