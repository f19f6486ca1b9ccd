import { faceNormal, type Mesh } from '../../../geometry/mesh.ts'
import type { ReferenceMesh } from '../../../geometry/reference-mesh.ts'
import { exposedShare } from './exposed-share.ts'

/**
 * Numbers in a patch: its centroid in the mesh's own space (x as a share of the length), then the xx, yy, zz, xy, xz and yz
 * moments of its normals, then the share of its surface that its own other parts do not hide. For the factors c by which
 * an organ stretches areas that face each axis, the patch's area is √(Σ cᵢ² momentᵢᵢ).
 */
export const PATCH_SIZE = 10

/** Along one axis. A larger organ leaves gaps between its patches. */
const MOST_PARTS = 512
/** Small triangles that one mesh is sampled with, beyond its own. */
const MOST_FRAGMENTS = 1 << 20

const normal = new Float64Array(3)
const point = new Float64Array(3)

/** Cuts a mesh into patches about one unit across, once its axes are stretched by `stretch`. */
export function cutMesh(mesh: ReferenceMesh, stretch: readonly number[]): number[] {
  const { min, max } = mesh.bounds
  const positions = mesh.positions.map((value, at) => (value - min[at % 3]) * stretch[at % 3])
  const stretched: Mesh = { positions, triangles: mesh.triangles }
  const sizes = stretch.map((factor, axis) => (max[axis] - min[axis]) * factor)
  const exposed = exposedShare(stretched)
  const [x, y, z] = stretch
  const [cx, cy, cz] = [y * z, x * z, x * y]
  return Array.from(sumFragments(stretched, sizes).values()).flatMap((sums) => {
    const area = sums[9]
    const moments = [cx * cx, cy * cy, cz * cz, cx * cy, cx * cz, cy * cz].map((c, at) => (area * sums[3 + at]) / c)
    const share = sizes[0] > 0 ? Math.min(1, sums[0] / area / sizes[0]) : 0
    return [share, min[1] + sums[1] / area / y, min[2] + sums[2] / area / z, ...moments, exposed]
  })
}

/** For each patch, sums weighted by area: of the position, of the products of the unit normal, and of 1. */
function sumFragments(mesh: Mesh, sizes: readonly number[]): Map<number, Float64Array> {
  const parts = sizes.map((size) => Math.max(1, Math.min(MOST_PARTS, Math.round(size))))
  const density = sizes.map((size, axis) => (parts[axis] > 1 ? parts[axis] / size : 0))
  const finest = Math.ceil(Math.sqrt((3 * MOST_FRAGMENTS) / mesh.triangles.length))
  const patches = new Map<number, Float64Array>()
  const addFragment = (area: number): void => {
    let key = 0
    for (let axis = 0; axis < 3; axis++) {
      key = key * MOST_PARTS + Math.max(0, Math.min(parts[axis] - 1, Math.floor(point[axis] * density[axis])))
    }
    const sums = patches.get(key) ?? new Float64Array(PATCH_SIZE)
    patches.set(key, sums)
    for (let axis = 0; axis < 3; axis++) {
      sums[axis] += area * point[axis]
      sums[3 + axis] += area * normal[axis] * normal[axis]
    }
    sums[6] += area * normal[0] * normal[1]
    sums[7] += area * normal[0] * normal[2]
    sums[8] += area * normal[1] * normal[2]
    sums[9] += area
  }
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    faceNormal(mesh, corner, normal)
    const doubleArea = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2)
    if (!(doubleArea > 0)) continue
    for (let axis = 0; axis < 3; axis++) normal[axis] /= doubleArea
    const cuts = Math.max(1, Math.min(finest, Math.ceil(3 * partsCrossed(mesh, corner, density))))
    forEachFragment(mesh, corner, cuts, () => addFragment(doubleArea / (2 * cuts * cuts)))
  }
  return patches
}

function partsCrossed({ positions, triangles }: Mesh, corner: number, density: readonly number[]): number {
  let most = 0
  for (let axis = 0; axis < 3; axis++) {
    const a = positions[3 * triangles[corner] + axis]
    const b = positions[3 * triangles[corner + 1] + axis]
    const c = positions[3 * triangles[corner + 2] + axis]
    most = Math.max(most, (Math.max(a, b, c) - Math.min(a, b, c)) * density[axis])
  }
  return most
}

/** Sets `point` to the centroid of each of the `cuts`² equal parts of a triangle. */
function forEachFragment({ positions, triangles }: Mesh, corner: number, cuts: number, visit: () => void): void {
  const [a, b, c] = [3 * triangles[corner], 3 * triangles[corner + 1], 3 * triangles[corner + 2]]
  for (let row = 0; row < cuts; row++) {
    for (let part = 0; part < 2 * (cuts - row) - 1; part++) {
      const inset = part % 2 === 0 ? 1 / 3 : 2 / 3
      const u = (row + inset) / cuts
      const v = ((part >> 1) + inset) / cuts
      for (let axis = 0; axis < 3; axis++) {
        point[axis] = (1 - u - v) * positions[a + axis] + u * positions[b + axis] + v * positions[c + axis]
      }
      visit()
    }
  }
}
