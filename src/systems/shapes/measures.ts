import { NO_MESH } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { checkNode, type World } from '../../components/world.ts'
import { type Bounds, type Mesh, meshBounds } from '../../geometry/mesh.ts'
import type { OrganShape } from '../../geometry/organ-shape.ts'
import { includeShape, shapeArea } from '../../geometry/shape-measures.ts'
import { FILTER_OPTIONS } from '../../graph/filter.ts'
import { traverse, type WalkOptions } from '../../graph/traverse.ts'
import { checkOptions } from '../../options.ts'
import { updateGeometry } from '../update-geometry.ts'
import { meshOfShape, readShape } from './organs.ts'

/** Visits the up-to-date shape of each matching node that has one, in pre-order. The shape is valid during the call. */
export function forEachShape(
  caller: string,
  world: World,
  start: NodeEntity,
  options: WalkOptions,
  visit: (shape: OrganShape, node: NodeEntity) => void,
): void {
  checkOptions(caller, options, [...FILTER_OPTIONS, 'self', 'depth', 'contiguous'])
  updateGeometry(world)
  const matrix = new Float64Array(12)
  const visitOrgan = (node: NodeEntity): void => {
    if (world.geometry.mesh[node] !== NO_MESH) visit(readShape(world, node, matrix) as OrganShape, node)
  }
  traverse(world, start, visitOrgan, options)
}

/** The box, in the world, around a node and everything under it that matches; `undefined` if none has a mesh. */
export function boundsOf(world: World, node: NodeEntity, options: WalkOptions = {}): Bounds | undefined {
  const bounds = meshBounds({ positions: new Float64Array(0) })
  forEachShape('boundsOf', world, node, options, (shape) => includeShape(bounds, shape))
  return bounds.min[0] <= bounds.max[0] ? bounds : undefined
}

/** The area, in m² with one side counted, of a node and everything under it that matches. */
export function areaOf(world: World, node: NodeEntity, options: WalkOptions = {}): number {
  let area = 0
  forEachShape('areaOf', world, node, options, (shape) => {
    area += shapeArea(shape)
  })
  return area
}

const organMatrix = new Float64Array(12)

/** A node's up-to-date shape, valid until the next call. */
export function currentShape(world: World, node: NodeEntity): OrganShape | undefined {
  checkNode(world, node)
  updateGeometry(world)
  return readShape(world, node, organMatrix)
}

/** The area of one node's own mesh, in m² with one side counted; 0 if it has none. */
export function organArea(world: World, node: NodeEntity): number {
  const shape = currentShape(world, node)
  return shape ? shapeArea(shape) : 0
}

/** A copy of one node's own triangles in world coordinates, tapered and bent as they are drawn. */
export function organMesh(world: World, node: NodeEntity): Mesh | undefined {
  const shape = currentShape(world, node)
  return shape && { ...meshOfShape(shape), triangles: shape.mesh.triangles.slice() }
}
