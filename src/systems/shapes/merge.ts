import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import type { Mesh } from '../../geometry/mesh.ts'
import { type OrganShape, writeOrganPositions } from '../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import type { WalkOptions } from '../../graph/traverse.ts'
import { forEachShape } from './measures.ts'
import { readShape } from './organs.ts'

/** The triangles of many organs, in world coordinates. */
export interface MergedMesh extends Mesh {
  /** The id of the node that each triangle came from. */
  readonly faceToNode: Int32Array
}

/** Joins the meshes of a node and everything under it that matches, in pre-order. With none, it is an error. */
export function mergeMeshes(world: World, start: NodeEntity, options: WalkOptions = {}): MergedMesh {
  const organs: NodeEntity[] = []
  forEachShape('mergeMeshes', world, start, options, (_, node) => organs.push(node))
  if (organs.length > 0) return joinOrgans(world, organs)
  const place = `node ${world.nodes.id[start]}`
  throw new PhytomerError(
    'no-geometry',
    `No matching node from ${place} down has a mesh. Reconstruct the plant, or widen the filter.`,
  )
}

/** Every node must have an up-to-date mesh. */
export function joinOrgans(world: World, organs: readonly NodeEntity[]): MergedMesh {
  const meshes = organs.map((node) => world.geometry.meshes[world.geometry.mesh[node]] as ReferenceMesh)
  const positions = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0))
  const triangles = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0))
  const faceToNode = new Int32Array(triangles.length / 3)
  const matrix = new Float64Array(12)
  let vertex = 0
  let corner = 0
  for (const node of organs) {
    const shape = readShape(world, node, matrix) as OrganShape
    const own = shape.mesh.triangles
    writeOrganPositions(shape, positions, 3 * vertex)
    faceToNode.fill(world.nodes.id[node], corner / 3, (corner + own.length) / 3)
    for (let at = 0; at < own.length; at++) triangles[corner++] = own[at] + vertex
    vertex += shape.mesh.positions.length / 3
  }
  return { positions, triangles, faceToNode }
}

/** The reference meshes that a node and everything under it use, each once, in order of first use. */
export function referenceMeshesOf(world: World, start: NodeEntity, options: WalkOptions = {}): ReferenceMesh[] {
  const meshes = new Set<ReferenceMesh>()
  forEachShape('referenceMeshesOf', world, start, options, ({ mesh }) => meshes.add(mesh))
  return [...meshes]
}
