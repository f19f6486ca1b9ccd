import { type Bounds, faceNormal, meshArea } from './mesh.ts'
import { type OrganShape, writeOrganPositions } from './organ-shape.ts'
import type { ReferenceMesh } from './reference-mesh.ts'

const scratch = { positions: new Float64Array(0), triangles: new Uint32Array(0) as Uint32Array }

/** The organ's vertices, at the start of an array that the next call overwrites. */
function placeVertices(shape: OrganShape): typeof scratch {
  const { positions, triangles } = shape.mesh
  if (scratch.positions.length < positions.length) scratch.positions = new Float64Array(positions.length)
  writeOrganPositions(shape, scratch.positions)
  scratch.triangles = triangles
  return scratch
}

const facetsOfMesh = new WeakMap<ReferenceMesh, Float64Array>()

/**
 * A mesh's area vectors, with parallel ones summed. An affine map stretches parallel triangles alike, so a flat leaf
 * costs one vector however finely it is divided.
 */
function facetsOf(mesh: ReferenceMesh): Float64Array {
  const known = facetsOfMesh.get(mesh)
  if (known) return known
  const sums = new Map<string, number[]>()
  const normal = new Float64Array(3)
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    const length = Math.hypot(...faceNormal(mesh, corner, normal))
    if (length === 0) continue
    const direction = Array.from(normal, (value) => Math.round((value / length) * 1e12))
    const sign = Math.sign(direction.find((value) => value !== 0) as number)
    const key = direction.map((value) => sign * value).join()
    sums.set(
      key,
      (sums.get(key) ?? [0, 0, 0]).map((sum, axis) => sum + (sign * normal[axis]) / 2),
    )
  }
  const facets = Float64Array.from([...sums.values()].flat())
  facetsOfMesh.set(mesh, facets)
  return facets
}

/** The area of an organ's triangles in the world, one side counted. */
export function shapeArea(shape: OrganShape): number {
  if (shape.curve || shape.taperBase !== shape.taperTip) return meshArea(placeVertices(shape))
  const facets = facetsOf(shape.mesh)
  const { matrix: m, taperBase: taper } = shape
  // Area vectors transform by the cofactors: the cross products of the images of the axes.
  const ax = taper * (m[4] * m[8] - m[5] * m[7])
  const ay = taper * (m[5] * m[6] - m[3] * m[8])
  const az = taper * (m[3] * m[7] - m[4] * m[6])
  const bx = m[7] * m[2] - m[8] * m[1]
  const by = m[8] * m[0] - m[6] * m[2]
  const bz = m[6] * m[1] - m[7] * m[0]
  const cx = m[1] * m[5] - m[2] * m[4]
  const cy = m[2] * m[3] - m[0] * m[5]
  const cz = m[0] * m[4] - m[1] * m[3]
  let area = 0
  for (let at = 0; at < facets.length; at += 3) {
    const x = ax * facets[at] + bx * facets[at + 1] + cx * facets[at + 2]
    const y = ay * facets[at] + by * facets[at + 1] + cy * facets[at + 2]
    const z = az * facets[at] + bz * facets[at + 1] + cz * facets[at + 2]
    area += Math.sqrt(x * x + y * y + z * z)
  }
  return Math.abs(taper) * area
}

/** Widens a box to hold an organ's vertices. Those of an organ that is surely inside are not computed. */
export function includeShape(bounds: Bounds, shape: OrganShape): void {
  if (liesWithin(bounds, shape)) return
  const { positions } = placeVertices(shape)
  const { min, max } = bounds
  const end = shape.mesh.positions.length
  for (let axis = 0; axis < 3; axis++) {
    let least = min[axis]
    let most = max[axis]
    for (let at = axis; at < end; at += 3) {
      if (positions[at] < least) least = positions[at]
      if (positions[at] > most) most = positions[at]
    }
    min[axis] = least
    max[axis] = most
  }
}

function liesWithin(bounds: Bounds, { mesh, matrix: m, taperBase, taperTip, curve }: OrganShape): boolean {
  const { min, max } = mesh.bounds
  const taper = Math.max(Math.abs(taperBase), Math.abs(taperTip))
  const length = max[0] - min[0]
  const halfWidth = taper * Math.max(-min[1], max[1])
  const halfHeight = taper * Math.max(-min[2], max[2])
  // However an organ bends, it stays within its length and half its height of its base.
  const bentReach = curve ? length * columnLength(m, 0) + halfHeight * columnLength(m, 6) : 0
  for (let axis = 0; axis < 3; axis++) {
    const centre = m[9 + axis] + m[axis] * (curve ? min[0] : min[0] + length / 2)
    const inPlane = curve ? bentReach : (Math.abs(m[axis]) * length) / 2 + Math.abs(m[6 + axis]) * halfHeight
    const reach = inPlane + Math.abs(m[3 + axis]) * halfWidth
    if (!(centre - reach > bounds.min[axis] && centre + reach < bounds.max[axis])) return false
  }
  return true
}

function columnLength(m: Float64Array, at: number): number {
  return Math.sqrt(m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2])
}
