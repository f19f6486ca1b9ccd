import { addNode, childrenOf, defineModel, type NodeEntity, setAttribute, type World } from '../../../index.ts'

const THERMAL_TIME = { unit: '°C d' }

function degreeDaysFrom(start: number) {
  return defineModel({
    process: 'Degreedays',
    name: 'toy.degreeDays',
    parameters: { init_TT: 0, T_base: 10, T_max: 43 },
    outputs: { TT: THERMAL_TIME, TT_cu: { ...THERMAL_TIME, default: start } },
    weather: ['T'],
    nodeIndependent: true,
    run(node, { T_base, T_max }, { weather }) {
      node.TT = Math.max(0, Math.min(weather.T, T_max) - T_base)
      node.TT_cu += node.TT
    },
  })
}

const fromZero = degreeDaysFrom(0)

/** Thermal time between `T_base` and `T_max` (°C), summed from `init_TT`. Each call counts as one day. */
export const degreeDays: typeof fromZero = Object.assign(
  (parameters?: Parameters<typeof fromZero>[0]) =>
    (parameters?.init_TT ? degreeDaysFrom(parameters.init_TT) : fromZero)(parameters),
  fromZero,
)

/** The topmost internode makes a new one, with its leaf, every `TT_emergence` °C d. */
export const internodeEmergence = defineModel({
  process: 'organ_emergence',
  name: 'toy.internodeEmergence',
  parameters: { TT_emergence: 300 },
  inputs: { TT_cu: THERMAL_TIME },
  outputs: { TT_cu_emergence: { ...THERMAL_TIME, default: 0 } },
  structural: true,
  run({ TT_cu, TT_cu_emergence }, { TT_emergence }, { world, node, addOrgan }) {
    const isDue = TT_cu - TT_cu_emergence >= TT_emergence
    if (!isDue || childrenOf(world, node).length !== 1) return
    const internode = addOrgan(node, { symbol: 'Internode', link: '<', scale: 2, index: 1 })
    addOrgan(internode, { symbol: 'Leaf', link: '+', scale: 2, index: 1 })
    setAttribute(world, internode, 'TT_cu_emergence', TT_cu)
  },
})

/** Adds a scene with a soil and a plant of two internodes and two leaves, with ids 1 to 7. Gives the scene. */
export function exampleGraph(world: World): NodeEntity {
  const scene = addNode(world, undefined, { symbol: 'Scene', scale: 0, index: 1 })
  addNode(world, scene, { symbol: 'Soil', scale: 1, index: 1 })
  let bearer = addNode(world, scene, { symbol: 'Plant', link: '+', scale: 1, index: 1 })
  for (const link of ['/', '<'] as const) {
    bearer = addNode(world, bearer, { symbol: 'Internode', link, scale: 2, index: 1 })
    addNode(world, bearer, { symbol: 'Leaf', link: '+', scale: 2, index: 1 })
  }
  return scene
}
