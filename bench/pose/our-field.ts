import {
  addNode,
  createWorld,
  cylinderMesh,
  leafMesh,
  type NodeEntity,
  placePlant,
  reconstruct,
  tick,
  type World,
} from 'phytomer'
import { BLUEPRINT, positionOf } from './blueprint.ts'

/** A posed field, whose organs also have the variables given. `onOrgan` hears of each in turn. */
export function createField(
  plants: number,
  variables: Record<string, number> = {},
  onOrgan?: (organ: NodeEntity) => void,
): World {
  const world = createWorld()
  const meshes = { Internode: cylinderMesh(), Leaf: leafMesh() }
  const scene = addNode(world, undefined, { symbol: 'Scene' })
  for (let plant = 0; plant < plants; plant++) {
    const root = addNode(world, scene, { symbol: 'Plant', scale: 1 })
    const organs: NodeEntity[] = []
    for (const { parent, symbol, isBranch, length, width, roll, pitch } of BLUEPRINT) {
      const link = parent < 0 ? '/' : isBranch ? '+' : '<'
      const attributes = { Length: length, Width: width, XInsertionAngle: roll, YInsertionAngle: pitch, ...variables }
      const organ = addNode(world, organs[parent] ?? root, { symbol, link, scale: 2, attributes })
      organs.push(organ)
      onOrgan?.(organ)
    }
    placePlant(world, root, { position: positionOf(plant) })
  }
  reconstruct(world, scene, { meshes })
  tick(world)
  return world
}
