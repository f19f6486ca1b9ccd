import { faceNormal, type Mesh, meshArea } from '../../../geometry/mesh.ts'

const PROBES = 8
/** Surfaces further apart than this lie in other voxels, which shade one another anyway. */
const REACH = 1
/** A probe starts at these weights of its triangle's corners, chosen to miss the edges of symmetrical meshes. */
const START = [0.31, 0.286, 0.404]

const normal = new Float64Array(3)
const origin = new Float64Array(3)
const ray = new Float64Array(3)

/**
 * The share of a mesh's surface that counts as a single layer: 1 for a blade, and 1/2 for a tube or a closed solid, whose
 * far wall is in the shade of the near one. It is found by counting walls along a few normals, so winding plays no part.
 */
export function exposedShare(mesh: Mesh): number {
  const { positions, triangles } = mesh
  const spacing = meshArea(mesh) / PROBES
  let probes = 0
  let sum = 0
  for (let corner = 0, passed = 0; corner < triangles.length && spacing > 0; corner += 3) {
    faceNormal(mesh, corner, ray)
    const doubleArea = Math.sqrt(ray[0] ** 2 + ray[1] ** 2 + ray[2] ** 2)
    passed += doubleArea / 2
    const due = Math.round(passed / spacing) - probes
    if (due === 0) continue
    origin.fill(0)
    for (let at = 0; at < 9; at++)
      origin[at % 3] += START[(at / 3) | 0] * positions[3 * triangles[corner + ((at / 3) | 0)] + (at % 3)]
    for (let axis = 0; axis < 3; axis++) ray[axis] /= doubleArea
    sum += due / Math.max(1, countWalls(mesh))
    probes += due
  }
  return probes > 0 ? sum / probes : 1
}

function countWalls(mesh: Mesh): number {
  const { positions, triangles } = mesh
  let walls = 0
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [a, b, c] = [3 * triangles[corner], 3 * triangles[corner + 1], 3 * triangles[corner + 2]]
    const side = sideOfEdge(positions, a, b)
    if (side * sideOfEdge(positions, b, c) <= 0 || side * sideOfEdge(positions, c, a) <= 0) continue
    faceNormal(mesh, corner, normal)
    let height = 0
    let slope = 0
    for (let axis = 0; axis < 3; axis++) {
      height += normal[axis] * (positions[a + axis] - origin[axis])
      slope += normal[axis] * ray[axis]
    }
    if (Math.abs(height) <= REACH * Math.abs(slope)) walls++
  }
  return walls
}

/** Its sign tells on which side of an edge the probe's line passes. */
function sideOfEdge(p: Float64Array, from: number, to: number): number {
  const [ax, ay, az] = [p[from] - origin[0], p[from + 1] - origin[1], p[from + 2] - origin[2]]
  const [bx, by, bz] = [p[to] - origin[0], p[to + 1] - origin[1], p[to + 2] - origin[2]]
  return ray[0] * (ay * bz - az * by) + ray[1] * (az * bx - ax * bz) + ray[2] * (ax * by - ay * bx)
}
