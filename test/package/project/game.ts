import { addNode, addPhytomer, advance, createWorld, cylinderMesh, instancesOf, reconstruct } from 'phytomer'

export const world = createWorld()
const plant = addNode(world, undefined, { symbol: 'Plant' })
reconstruct(world, plant, { meshes: { Internode: cylinderMesh() } })
addPhytomer(world, plant)
advance(world, 1)

export const instances = instancesOf(world)
