import { DRAW, markNode } from '../../components/changes.ts'
import { curveAt } from '../../components/curves.ts'
import { assignMesh, STRAIGHT } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { readMatrix, writeFixedPose } from '../../components/poses.ts'
import type { World } from '../../components/world.ts'
import type { Mesh } from '../../geometry/mesh.ts'
import { type OrganShape, writeOrganPositions } from '../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'

/** A node's shape as the stores hold it, if it has a mesh. Call `updateGeometry` first. */
export function readShape(world: World, node: NodeEntity, matrix = new Float64Array(12)): OrganShape | undefined {
  const { geometry } = world
  const mesh = geometry.meshes[geometry.mesh[node]]
  if (!mesh) return undefined
  const curve = geometry.curve[node]
  return {
    mesh,
    matrix: readMatrix(world.poses, node, matrix),
    taperBase: geometry.taper[2 * node],
    taperTip: geometry.taper[2 * node + 1],
    curve: curve === STRAIGHT ? undefined : curveAt(world.curves, curve),
  }
}

/** A shape's triangles in world coordinates. The indices are those of the shared mesh, not a copy. */
export function meshOfShape(shape: OrganShape): Mesh {
  const positions = new Float64Array(shape.mesh.positions.length)
  writeOrganPositions(shape, positions)
  return { positions, triangles: shape.mesh.triangles }
}

/**
 * Gives a node a mesh at a fixed pose: twelve numbers, the images of the x, y and z axes and of the origin, in the world.
 * The taper is dropped if the mesh does not taper or either factor is NaN.
 */
export function fixOrgan(
  world: World,
  node: NodeEntity,
  mesh: ReferenceMesh,
  matrix: ArrayLike<number>,
  taperBase = 1,
  taperTip = 1,
): void {
  const { geometry } = world
  const tapers = mesh.tapers && !Number.isNaN(taperBase) && !Number.isNaN(taperTip)
  assignMesh(geometry, node, mesh)
  geometry.taper[2 * node] = tapers ? taperBase : 1
  geometry.taper[2 * node + 1] = tapers ? taperTip : 1
  geometry.curve[node] = STRAIGHT
  writeFixedPose(world.poses, node, matrix)
  markNode(world, node, DRAW)
}
