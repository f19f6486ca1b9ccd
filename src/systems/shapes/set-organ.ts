import { DRAW, markNode } from '../../components/changes.ts'
import { assignMesh, STRAIGHT } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { RECONSTRUCTED } from '../../components/poses.ts'
import { checkNode, type World } from '../../components/world.ts'
import { moveVertices, type PointMap } from '../../geometry/map-mesh.ts'
import type { OrganShape } from '../../geometry/organ-shape.ts'
import { isReferenceMesh, type ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { badValue, readNumbers } from '../../math/arguments.ts'
import { IDENTITY_MATRIX, invertMatrix, matrixOfMap, multiplyMatrices, transformPoint } from '../../math/matrix.ts'
import type { Transformation } from '../../math/transformation.ts'
import { checkOptions } from '../../options.ts'
import { poseOf, setPose } from '../reconstruction/index.ts'
import { currentShape } from './measures.ts'
import { fixOrgan, meshOfShape } from './organs.ts'

/** Where `setOrgan` puts a mesh, and how it tapers it. */
export interface SetOrganOptions {
  /** From the mesh to the world, such as `maps.place({ … })`. Any map that is not affine costs a mesh of its own. */
  transformation?: Transformation | PointMap
  /** Factors on y and z at the mesh's least and greatest x. They apply only to a mesh that `tapers`. */
  taper?: readonly [base: number, tip: number]
}

/** Gives a node a mesh by hand, or with `undefined` takes its mesh away. Its pose becomes fixed. */
export function setOrgan(
  world: World,
  node: NodeEntity,
  mesh: ReferenceMesh | undefined,
  options: SetOrganOptions = {},
): void {
  checkNode(world, node)
  checkOptions('setOrgan', options, mesh === undefined ? [] : ['transformation', 'taper'])
  if (mesh === undefined) {
    removeMesh(world, node)
    return
  }
  if (!isReferenceMesh(mesh)) throw badValue('setOrgan', 'mesh', mesh, 'a reference mesh; see createReferenceMesh')
  const taper = readNumbers('setOrgan', 'taper', options.taper ?? [1, 1], 2)
  const [taperBase, taperTip] = mesh.tapers ? taper : [1, 1]
  const shape = { mesh, matrix: Float64Array.from(IDENTITY_MATRIX), taperBase, taperTip, curve: undefined }
  storeShape(world, node, options.transformation ? transformShape(shape, options.transformation) : shape)
}

/** Applies a map, in world coordinates, to one node's mesh, whose pose becomes fixed. A node without one is left alone. */
export function transformOrgan(world: World, node: NodeEntity, transformation: Transformation | PointMap): void {
  const shape = currentShape(world, node)
  if (shape) storeShape(world, node, transformShape({ ...shape, matrix: shape.matrix.slice() }, transformation))
}

/** Keeps a reconstructed node where it is, with the mesh that it has, whatever happens to its plant. */
export function freezeOrgan(world: World, node: NodeEntity): void {
  if (world.poses.kind[node] === RECONSTRUCTED) setPose(world, node, poseOf(world, node)?.matrix)
}

function removeMesh(world: World, node: NodeEntity): void {
  if (!currentShape(world, node)) return
  freezeOrgan(world, node)
  assignMesh(world.geometry, node, undefined)
  world.geometry.curve[node] = STRAIGHT
  markNode(world, node, DRAW)
}

function storeShape(world: World, node: NodeEntity, { mesh, matrix, taperBase, taperTip }: OrganShape): void {
  setPose(world, node, matrix)
  fixOrgan(world, node, mesh, matrix, taperBase, taperTip)
}

/** Gives a straight shape, since a curve survives only rigid motions. */
function transformShape(shape: OrganShape, map: Transformation | PointMap): OrganShape {
  const affine = matrixOfMap(map)
  const matrix = affine ? multiplyMatrices(affine, shape.matrix) : shape.matrix
  if (affine && !shape.curve) return { ...shape, matrix }
  // The new mesh is kept in the organ's own space, so that what the organ bears stays attached to it.
  const inverse = invertMatrix(matrix)
  const moved = moveVertices({ ...shape.mesh, ...meshOfShape(shape) }, map)
  const mesh = inverse ? moveVertices(moved, (point) => transformPoint(inverse, point)) : moved
  return {
    mesh,
    matrix: inverse ? matrix : Float64Array.from(IDENTITY_MATRIX),
    taperBase: 1,
    taperTip: 1,
    curve: undefined,
  }
}
