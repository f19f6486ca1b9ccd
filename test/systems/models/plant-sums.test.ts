import {
  addNode,
  bind,
  createRandom,
  createWorld,
  defineModel,
  getNumber,
  moveNode,
  over,
  removeSubtree,
  setAttribute,
  startSimulation,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'

const adding = (nodeIndependent) =>
  bind(
    defineModel({
      process: 'adding',
      inputs: { masses: { list: true } },
      outputs: { mass: { default: 0 } },
      nodeIndependent,
      run(plant) {
        plant.mass = plant.masses.sum()
      },
    })(),
    { masses: over({ Leaf: 'own', Stem: 'own' }) },
  )
const keeping = defineModel({ process: 'keeping', outputs: { own: { default: 0 } }, run() {} })

/** Many plants that gain, lose and trade organs side by side. It gives each step's sums, and the same added up here. */
function grow(nodeIndependent, { hasStray = false } = {}) {
  const world = createWorld()
  const random = createRandom(3)
  const scene = addNode(world, undefined, { symbol: 'Scene' })
  const plants = Array.from({ length: 400 }, () => addNode(world, scene, { symbol: 'Plant', scale: 1 }))
  const sprout = (parent) =>
    addNode(world, parent, { symbol: random() < 0.5 ? 'Leaf' : 'Stem', scale: 2, attributes: { own: random() } })
  const stray = hasStray ? [sprout(scene)] : []
  const borne = plants.map((plant) => [sprout(plant)])
  const models = { Plant: [adding(nodeIndependent)], Leaf: [keeping()], Stem: [keeping()] }
  startSimulation(world, { models, outputs: {} })
  const [found, expected] = [[], []]
  for (let step = 0; step < 12; step++) {
    for (const [at, own] of borne.entries()) {
      if (step % 4 < 3 && random() < 0.8) own.push(sprout(plants[at]))
      if (step % 4 < 3 && own.length > 0 && random() < 0.4) removeSubtree(world, own.shift())
      if (own.length > 0) setAttribute(world, own[0], 'own', random())
    }
    if (step === 7) {
      const graft = borne.find((own) => own.length > 0).pop()
      moveNode(world, graft, plants.at(-1))
      borne.at(-1).push(graft)
    }
    tick(world)
    found.push(...plants.map((plant) => getNumber(world, plant, 'mass')))
    expected.push(
      ...borne.map((own) => [...own, ...stray].reduce((sum, node) => sum + getNumber(world, node, 'own'), 0)),
    )
  }
  return { found, expected }
}

describe('the sums of a list over many plants', () => {
  it.each([false, true])('are those of the living organs (with one outside every plant: %s)', (hasStray) => {
    const { found, expected } = grow(true, { hasStray })
    expect(Math.max(...found.map((sum, at) => Math.abs(sum - expected[at])))).toBeLessThan(1e-14)
  })

  it('round alike whether they are taken plant by plant or all at once', () => {
    expect(grow(true).found).toEqual(grow(false).found)
  })
})
