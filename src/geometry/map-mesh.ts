import { PhytomerError } from '../error.ts'
import { isList } from '../math/arguments.ts'
import { NEGLIGIBLE, type Vector3 } from '../math/vector.ts'
import { type Bounds, type Mesh, meshBounds } from './mesh.ts'
import { createReferenceMesh, type ReferenceMesh } from './reference-mesh.ts'

/** Says where a point goes. */
export type PointMap = (point: Vector3) => ArrayLike<number>

/** The maps made by `pointMaps.frame`, which expect a blade of unit length and width. */
export const framedMaps = new WeakSet<PointMap>()

/**
 * A copy of a mesh with every vertex moved by a point map, and new normals. It keeps its name and material, and no
 * longer tapers. For a map made by `pointMaps.frame`, the mesh is first fitted to a length and width of 1.
 */
export function mapMesh(mesh: Mesh, map: PointMap): ReferenceMesh {
  if (!framedMaps.has(map)) return moveVertices(mesh, map)
  const toBlade = bladeCoordinates(meshBounds(mesh))
  return moveVertices(mesh, (point) => map(toBlade(point)))
}

export function moveVertices(mesh: Mesh & Partial<ReferenceMesh>, map: PointMap, tapers = false): ReferenceMesh {
  const { name = 'mesh', material, textureCoordinates, triangles, positions: from } = mesh
  if (typeof map !== 'function') {
    throw new PhytomerError('bad-point-map', `The point map of mesh "${name}" must be a function of [x, y, z].`)
  }
  const positions = new Float64Array(from.length)
  for (let at = 0; at < from.length; at += 3) {
    const point = map([from[at], from[at + 1], from[at + 2]])
    if (!isList(point) || point.length !== 3 || !Number.isFinite(point[0] + point[1] + point[2])) {
      const vertex = `[${from.subarray(at, at + 3).join(', ')}] of mesh "${name}"`
      throw new PhytomerError('bad-point-map', `A point map sent ${vertex} to ${point}. Return three finite numbers.`)
    }
    positions.set(point, at)
  }
  return createReferenceMesh({ positions, triangles }, { name, material, textureCoordinates, tapers })
}

const orOne = (extent: number): number => (extent > NEGLIGIBLE ? extent : 1)

/** Relief is measured in lengths, so that a nearly flat blade stays nearly flat. */
function bladeCoordinates({ min, max }: Bounds): (point: Vector3) => Vector3 {
  const [length, width, height] = max.map((most, axis) => most - min[axis])
  const relief = length > NEGLIGIBLE ? length : Math.max(width, height, 1)
  return ([x, y, z]) => [
    (x - min[0]) / orOne(length),
    (y - min[1] - width / 2) / orOne(width),
    (z - min[2] - height / 2) / relief,
  ]
}

/** Fits a mesh to [0, 1] along the length axis and to [−½, ½] across it. A flat side is only centred. */
export function fitToUnit(mesh: ReferenceMesh, lengthAxis: number): ReferenceMesh {
  const { min, max } = mesh.bounds
  const fit = (point: Vector3): number[] =>
    point.map((value, axis) => {
      const from = axis === lengthAxis ? min[axis] : (min[axis] + max[axis]) / 2
      return (value - from) / orOne(max[axis] - min[axis])
    })
  const stays = (corner: Vector3): boolean => fit(corner).every((value, axis) => Math.abs(value - corner[axis]) <= 1e-8)
  return (mesh.isUnit && lengthAxis === 0) || (stays(min) && stays(max)) ? mesh : moveVertices(mesh, fit, mesh.tapers)
}
