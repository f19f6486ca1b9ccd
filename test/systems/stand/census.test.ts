import { expect, it } from 'vitest'
import { addNode, createWorld, moveNode } from '../../../src/index.ts'
import { countPlantsAndOrgans } from '../../../src/systems/stand/census.ts'

function addPlant(world, scene, symbol, scale) {
  const plant = addNode(world, scene, { symbol, scale })
  addNode(world, addNode(world, plant, { symbol: 'Stem', scale: 2 }), { symbol: 'Leaf', link: '+' })
  return plant
}

it('counts plants whatever their symbol and scale, and not the soil', () => {
  const world = createWorld()
  const scene = addNode(world, undefined, { symbol: 'Scene', scale: 0 })
  addNode(world, scene, { symbol: 'Soil', scale: 1 })
  addPlant(world, scene, 'Plant', 1)
  addPlant(world, scene, 'P', 1)
  moveNode(world, addPlant(world, undefined, 'Individual', 0), scene)
  expect(countPlantsAndOrgans(world)).toEqual({ plants: 3, organs: 6 })
})
