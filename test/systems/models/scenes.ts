import { addNode, createWorld, defineModel, runModels, runSimulation, startSimulation } from 'phytomer'

/** A scene with a soil, and plants that bear these numbers of leaves. A leaf's `x` counts from 1 through the scene. */
export function field(leafCounts = [2]) {
  const world = createWorld()
  const scene = addNode(world, undefined, { symbol: 'Scene' })
  const soil = addNode(world, scene, { symbol: 'Soil', scale: 1 })
  const leaves = []
  const plants = leafCounts.map((count) => {
    const plant = addNode(world, scene, { symbol: 'Plant', scale: 1 })
    for (let leaf = 0; leaf < count; leaf++) {
      leaves.push(addNode(world, plant, { symbol: 'Leaf', scale: 2, attributes: { x: leaves.length + 1 } }))
    }
    return plant
  })
  return { world, scene, soil, plants, leaves }
}

/** A model of the process `output`, which writes a function of its inputs. */
export function formula(output, inputs, compute, more = {}) {
  return defineModel({
    process: output,
    inputs: Object.fromEntries(inputs.map((name) => [name, {}])),
    outputs: { [output]: { default: 0 } },
    run(organ, _, context) {
      organ[output] = compute(...inputs.map((name) => organ[name]), context)
    },
    ...more,
  })()
}

export const total = defineModel({
  process: 'total',
  inputs: { x: { list: true } },
  outputs: { total: {} },
  run(organ) {
    organ.total = organ.x.sum()
  },
})

export const structural = (run, more = {}) => defineModel({ process: 'edit', structural: true, run, ...more })()

export function run(world, options) {
  startSimulation(world, options)
  return runSimulation(world, { systems: [runModels] })
}

export const column = (table, name) => Array.from(table.values[name])

export function failureOf(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('It did not fail.')
}
