import { curveAt } from '../../components/curves.ts'
import { STRAIGHT } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { FIXED, NO_POSE, posedLength, readAxes, readMatrix, writeFixedPose } from '../../components/poses.ts'
import { checkNode, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { CURVE_SIZE } from '../../geometry/organ-shape.ts'
import type { Vector3 } from '../../math/vector.ts'
import { updateGeometry } from '../update-geometry.ts'
import { straighten } from './frames.ts'
import { settleRoot } from './local/root.ts'
import { AXIS_BITS, isReconstructed, jointsOf, markAfresh, styleOfPlant } from './state.ts'

/** Where a node is in the world. */
export interface OrganPose {
  base: Vector3
  /** The far end of the organ, along its curve if it is bent. */
  tip: Vector3
  /** Unit vectors of its frame at the base: normal = heading × side. */
  heading: Vector3
  side: Vector3
  normal: Vector3
  /** Twelve numbers that take its mesh to the world: the images of the x, y and z axes, then of the origin. */
  matrix: Float64Array
  /** Whether it came from a file or was set by hand, rather than reconstructed. */
  isFixed: boolean
}

/** A node's pose after all edits so far, if it has one. */
export function poseOf(world: World, node: NodeEntity): OrganPose | undefined {
  checkNode(world, node)
  updateGeometry(world)
  const { poses, geometry } = world
  if (poses.kind[node] === NO_POSE) return undefined
  settleRoot(world, node)
  const isFixed = poses.kind[node] === FIXED
  const matrix = readMatrix(poses, node, new Float64Array(12))
  const frame = readAxes(poses, node, matrix.slice())
  const lengthAxis = isFixed ? 0 : jointsOf(world).traits[node] & AXIS_BITS
  const length = isFixed
    ? straighten(frame, lengthAxis) * (geometry.meshes[geometry.mesh[node]]?.bounds.max[0] ?? 1)
    : lengthInWorld(world, node)
  const column = (at: number): Vector3 => [frame[3 * at], frame[3 * at + 1], frame[3 * at + 2]]
  const [heading, side, normal] = [0, 1, 2].map((step) => column((lengthAxis + step) % 3))
  const curve = geometry.curve[node]
  const [forward, upward] = curve === STRAIGHT ? [1, 0] : curveAt(world.curves, curve).subarray(CURVE_SIZE - 4)
  const tip = column(3).map((start, row) => start + length * (forward * heading[row] + upward * normal[row])) as Vector3
  return { base: column(3), tip, heading, side, normal, matrix, isFixed }
}

function lengthInWorld(world: World, node: NodeEntity): number {
  const plant = world.nodes.plant[node]
  const scale = Math.hypot(...world.plants.placement.subarray(12 * plant + 6, 12 * plant + 9))
  return posedLength(world.poses, node) * scale * (styleOfPlant(world, plant)?.metresPerUnit ?? 1)
}

/**
 * Fixes a node at a matrix like that of `poseOf`; the reconstructed nodes that it bears follow it. With `undefined`, it
 * goes back to being reconstructed.
 */
export function setPose(world: World, node: NodeEntity, matrix: ArrayLike<number> | undefined): void {
  checkNode(world, node)
  if (matrix === undefined) {
    if (!isReconstructed(world, world.nodes.plant[node])) {
      throw new PhytomerError(
        'not-reconstructed',
        `Node ${world.nodes.id[node]} has no other pose to go back to. Call reconstruct on its plant.`,
      )
    }
    world.poses.kind[node] = NO_POSE
    world.geometry.taper.fill(1, 2 * node, 2 * node + 2)
  } else {
    if (matrix?.length !== 12 || !Array.from(matrix).every(Number.isFinite)) {
      throw new PhytomerError('bad-pose', 'A pose is twelve finite numbers: the x, y and z axes, then the origin.')
    }
    updateGeometry(world)
    writeFixedPose(world.poses, node, matrix)
  }
  markAfresh(world, node)
}
