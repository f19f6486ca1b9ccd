/** Triangles in space. */
export interface Mesh {
  /** x, y, z of each vertex. */
  readonly positions: Float64Array
  /** Three vertex indices, from 0, for each triangle. */
  readonly triangles: Uint32Array
}

/** An axis-aligned box. */
export interface Bounds {
  readonly min: [x: number, y: number, z: number]
  readonly max: [x: number, y: number, z: number]
}

/** The box around a mesh's vertices. With no vertex, `min` is +∞ and `max` is −∞. */
export function meshBounds({ positions }: Pick<Mesh, 'positions'>): Bounds {
  const bounds: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] }
  for (let at = 0; at < positions.length; at++) {
    const axis = at % 3
    bounds.min[axis] = Math.min(bounds.min[axis], positions[at])
    bounds.max[axis] = Math.max(bounds.max[axis], positions[at])
  }
  return bounds
}

/** Writes (B − A) × (C − A) for the triangle whose indices start at `corner`. Its length is twice the area. */
export function faceNormal({ positions: p, triangles }: Mesh, corner: number, out: Float64Array): Float64Array {
  const a = 3 * triangles[corner]
  const b = 3 * triangles[corner + 1]
  const c = 3 * triangles[corner + 2]
  const ux = p[b] - p[a]
  const uy = p[b + 1] - p[a + 1]
  const uz = p[b + 2] - p[a + 2]
  const vx = p[c] - p[a]
  const vy = p[c + 1] - p[a + 1]
  const vz = p[c + 2] - p[a + 2]
  out[0] = uy * vz - uz * vy
  out[1] = uz * vx - ux * vz
  out[2] = ux * vy - uy * vx
  return out
}

const normal = new Float64Array(3)

/** The summed area of a mesh's triangles, one side counted. */
export function meshArea(mesh: Mesh): number {
  let area = 0
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    faceNormal(mesh, corner, normal)
    area += Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2])
  }
  return area / 2
}

/** A unit normal for each vertex, weighted by the area of its triangles; zero where they cancel or there is none. */
export function vertexNormals(mesh: Mesh): Float64Array {
  const normals = new Float64Array(mesh.positions.length)
  for (let corner = 0; corner < mesh.triangles.length; corner++) {
    if (corner % 3 === 0) faceNormal(mesh, corner, normal)
    for (let axis = 0; axis < 3; axis++) normals[3 * mesh.triangles[corner] + axis] += normal[axis]
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1
    for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length
  }
  return normals
}
