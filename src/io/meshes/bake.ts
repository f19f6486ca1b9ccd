import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { type Mesh, vertexNormals } from '../../geometry/mesh.ts'
import type { OrganShape } from '../../geometry/organ-shape.ts'
import { meshOfShape, readShape } from '../../systems/shapes/organs.ts'

/** A shape as plain triangles, with unit normals on the side from which the corners turn anticlockwise. */
export interface BakedMesh extends Mesh {
  readonly normals: Float64Array
}

const matrix = new Float64Array(12)

/** A node's shape, valid until the next call. The node must have a mesh. */
export function shapeOf(world: World, node: NodeEntity): OrganShape {
  return readShape(world, node, matrix) as OrganShape
}

/** A node's mesh in world coordinates. */
export function bakeOrgan(world: World, node: NodeEntity): BakedMesh {
  const baked = bakeShape(shapeOf(world, node))
  if (fitsFloat32(baked.positions)) return baked
  throw new PhytomerError(
    'bad-geometry',
    `Node ${world.nodes.id[node]} has a vertex that is not a finite number. Check its sizes, angles and matrix.`,
  )
}

export function fitsFloat32(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(Math.fround(values[at]))) return false
  return true
}

export function bakeShape(shape: OrganShape): BakedMesh {
  const { positions } = meshOfShape(shape)
  const cofactors = cofactorsOf(shape.matrix)
  const [x, y, z] = shape.matrix
  const handedness = x * cofactors[0] + y * cofactors[1] + z * cofactors[2] < 0 ? -1 : 1
  const triangles = handedness < 0 ? reverseWinding(shape.mesh.triangles) : shape.mesh.triangles
  const normals = shape.curve ? vertexNormals({ positions, triangles }) : carryNormals(shape, cofactors, handedness)
  makeUnit(normals)
  return { positions, triangles, normals }
}

/** The cross products y × z, z × x and x × y of a matrix's axes. They carry normals, even through a flat matrix. */
export function cofactorsOf(m: ArrayLike<number>): number[] {
  const cofactors: number[] = []
  for (let axis = 0; axis < 3; axis++) {
    const a = 3 * ((axis + 1) % 3)
    const b = 3 * ((axis + 2) % 3)
    cofactors.push(
      m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1],
      m[a + 2] * m[b] - m[a] * m[b + 2],
      m[a] * m[b + 1] - m[a + 1] * m[b],
    )
  }
  return cofactors
}

/** Takes a straight organ's authored normals through its taper and its matrix. */
function carryNormals({ mesh, taperBase, taperTip }: OrganShape, cofactors: number[], sign: number): Float64Array {
  const { positions, normals, bounds } = mesh
  const span = bounds.max[0] - bounds.min[0]
  const slope = span > 0 ? (taperTip - taperBase) / span : 0
  const carried = new Float64Array(normals.length)
  for (let at = 0; at < normals.length; at += 3) {
    const y = normals[at + 1]
    const z = normals[at + 2]
    const taper = taperBase + slope * (positions[at] - bounds.min[0])
    const x = taper * normals[at] - slope * (positions[at + 1] * y + positions[at + 2] * z)
    for (let axis = 0; axis < 3; axis++) {
      carried[at + axis] = sign * (cofactors[axis] * x + cofactors[3 + axis] * y + cofactors[6 + axis] * z)
    }
  }
  return carried
}

/** A normal with no direction, as at a collapsed tip, points up. */
function makeUnit(normals: Float64Array): void {
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2)
    const isUsable = length > 1e-150 && length < Infinity
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = isUsable ? normals[at + axis] / length : axis >> 1
  }
}

export function reverseWinding(triangles: Uint32Array): Uint32Array {
  const reversed = triangles.slice()
  for (let at = 0; at < triangles.length; at += 3) {
    reversed[at + 1] = triangles[at + 2]
    reversed[at + 2] = triangles[at + 1]
  }
  return reversed
}
