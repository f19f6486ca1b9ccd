import { defineModel } from '../../../index.ts'
import { CARBON_SHARE } from '../carbon-economy.ts'
import { blendColors } from '../colors.ts'
import { ramp } from '../ramp.ts'
import { SPRAY_FILL } from './meshes.ts'
import { TREE_PARAMETERS } from './parameters.ts'

/** Days: from bud break to the first colour, at least and at most; from there to the last leaf; and of rest after it. */
const SHORTEST_SUMMER = 120
const LONGEST_SUMMER = 210
const AUTUMN = 50
const REST = 60

/** The year follows temperature alone, so it holds in either hemisphere. `autumn` runs from 0 to 1, and stays 1 all winter. */
export const phenology = defineModel({
  process: 'phenology',
  parameters: TREE_PARAMETERS,
  inputs: { warmth: { unit: '°C d' }, lateness: {} },
  outputs: {
    springs: { default: 0 },
    autumn: { default: 1 },
    phase_days: { unit: 'd', default: REST },
    forcing: { unit: '°C d', default: 0 },
    recent_temperature: { unit: '°C', default: 10 },
    shade_days: { unit: 'd', default: 0 },
  },
  weather: ['T', 'duration'],
  nodeIndependent: true,
  run(tree, p, { weather }) {
    const days = weather.duration / 86_400
    tree.recent_temperature += (weather.T - tree.recent_temperature) * (1 - Math.exp(-days / 14))
    tree.phase_days += days
    tree.shade_days = tree.autumn === 0 ? days : 0
    if (tree.autumn < 1) {
      const summer = tree.recent_temperature < p.autumnTemperature ? SHORTEST_SUMMER : LONGEST_SUMMER
      if (tree.autumn > 0 || tree.phase_days > summer) tree.autumn = Math.min(1, tree.autumn + days / AUTUMN)
      if (tree.autumn === 1) tree.phase_days = tree.forcing = 0
      return
    }
    if (tree.phase_days > REST) tree.forcing += tree.warmth
    if (tree.forcing < p.budBreak * tree.lateness) return
    tree.springs++
    tree.autumn = tree.phase_days = 0
  },
})

/** A bud remembers the light of the last month in which the crown was green. */
export const budExposure = defineModel({
  process: 'exposure',
  inputs: { relative_light: { default: 1, external: true }, shade_days: { unit: 'd' } },
  outputs: { exposure: { default: 1 }, summers: { default: 0 } },
  nodeIndependent: true,
  run(bud) {
    bud.summers += bud.shade_days / 180
    bud.exposure += ((bud.relative_light - bud.exposure) * bud.shade_days) / (30 + bud.shade_days)
  },
})

/** A spray is as large as its carbon allows. It opens pale, darkens, and turns to gold and then to rust. */
export const sprayForm = defineModel({
  process: 'form',
  parameters: TREE_PARAMETERS,
  inputs: { carbon: { unit: 'gC' }, age: { unit: '°C d' }, autumn: {}, tenacity: {}, tint: {} },
  outputs: {
    Length: { unit: 'm', default: 0 },
    Width: { unit: 'm', default: 0 },
    green_area: { unit: 'm²', default: 0 },
    OrganColor: { default: 0 },
  },
  nodeIndependent: true,
  run(spray, p) {
    const area = (spray.carbon / CARBON_SHARE) * p.specificLeafArea
    const turning = spray.autumn / spray.tenacity
    const yellowing = ramp(turning, 0.15, 0.75)
    spray.Length = spray.Width = Math.sqrt(area / SPRAY_FILL)
    spray.green_area = area * (1 - yellowing)
    const green = blendColors(0xa3c94f, blendColors(0x386628, 0x648f35, spray.tint), ramp(spray.age, 100, 700))
    const gold = blendColors(0xcf9c2a, 0xdfcb45, spray.tint)
    spray.OrganColor = blendColors(blendColors(green, gold, yellowing), 0xb0652a, ramp(turning, 0.75, 1.15))
  },
})

/** Each spray falls at its own point of the autumn. */
export const leafFall = defineModel({
  process: 'leafFall',
  inputs: { autumn: {}, tenacity: {} },
  structural: true,
  nodeIndependent: true,
  run(spray, _, context) {
    if (spray.autumn >= spray.tenacity) context.removeOrgan(context.node)
  },
})
