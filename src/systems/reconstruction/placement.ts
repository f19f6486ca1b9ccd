import { ANGLE, DRAW, markNode, SECTION } from '../../components/changes.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { FIXED, readMatrix, writeFixedPose } from '../../components/poses.ts'
import { nextAfterSubtree, nextInPreorder } from '../../components/topology.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { type Placement, placementMatrix } from '../../geometry/placement.ts'
import { IDENTITY_MATRIX, invertMatrix, multiplyMatrices } from '../../math/matrix.ts'
import { checkOptions } from '../../options.ts'
import { checkPlantRoot } from './reconstruct.ts'

/**
 * Stands a plant somewhere in the world, with all its organs, reconstructed or fixed. It replaces any earlier placement.
 * The position is in metres and angles are in radians. Plants under it, as in a scene, keep their own places.
 */
export function placePlant(world: World, root: NodeEntity, placement: Placement): void {
  checkPlantRoot(world, root, 'placePlant')
  setPlacement(world, world.nodes.plant[root], checkedPlacement('placePlant', placement))
}

/** The twelve numbers of a placement that a user gave. */
export function checkedPlacement(caller: string, placement: Placement): Float64Array {
  checkOptions(caller, placement, ['position', 'scale', 'rotation', 'inclinationAzimuth', 'inclinationAngle'])
  const matrix = placementMatrix(placement)
  const { scale = 1 } = placement
  if (scale < 1e-30 || scale > 1e30) {
    throw new PhytomerError('bad-option', `A plant cannot have the scale ${scale}. Give a positive number.`)
  }
  return matrix
}

/** Gives a plant slot a new placement: a rotation times a positive scale, then an origin, as twelve numbers. */
export function setPlacement(world: World, plant: number, matrix: ArrayLike<number>): void {
  const { plants, nodes, topology, poses } = world
  const root = plants.root[plant]
  let move: Float64Array | undefined
  let node = root
  while (node !== NONE) {
    if (nodes.plant[node] !== plant) {
      node = nextAfterSubtree(topology, node, root)
      continue
    }
    if (poses.kind[node] === FIXED) {
      move ??= multiplyMatrices(
        matrix,
        invertMatrix(plants.placement.subarray(12 * plant, 12 * plant + 12)) ?? IDENTITY_MATRIX,
      )
      writeFixedPose(poses, node, multiplyMatrices(move, readMatrix(poses, node, new Float64Array(12))))
    }
    markNode(world, node, ANGLE | SECTION | DRAW)
    node = nextInPreorder(topology, node, root)
  }
  plants.placement.set(matrix, 12 * plant)
}
