import { keyOf } from './generate.ts'
import type { Mesh } from './mesh.ts'
import type { ReferenceMesh } from './reference-mesh.ts'

const LISTS = ['positions', 'triangles', 'normals', 'textureCoordinates'] as const

/** Whether two meshes hold exactly the same numbers and, if they are reference meshes, name, material and tapering. */
export function areMeshesEqual(a: Mesh & Partial<ReferenceMesh>, b: Mesh & Partial<ReferenceMesh>): boolean {
  const sameList = (first: ArrayLike<number> = [], second: ArrayLike<number> = []): boolean =>
    first.length === second.length && Array.from(first).every((value, at) => value === second[at])
  const [first, second] = [a, b].map(({ name, material, tapers }) => keyOf([name, material, tapers]))
  return first === second && LISTS.every((list) => sameList(a[list], b[list]))
}
