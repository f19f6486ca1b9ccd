import type { Buffer, Elements, Regl } from 'regl'
import { faceNormal, type Mesh, vertexNormals } from '../../geometry/mesh.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { PAGE_SIZE } from '../../systems/instances/buffers.ts'
import type { Resource } from './resources.ts'

/** The most vertices in a pack of several organs. Beyond this the cost of an instance no longer shows. */
const PACK_VERTICES = 16_384
/** Position and place in the pack, then normal and place in the mesh. */
export const VERTEX_SIZE = 8

/**
 * Copies of a mesh that are drawn as one instance, each finding its own pose in a texture. An instance costs far more
 * than a dozen triangles do, above all on a software rasteriser.
 */
export interface MeshPack extends Resource {
  readonly organs: number
  readonly vertices: Buffer
  /** Whether the mesh is a sheet, which light shines through, and not a solid. */
  readonly isThin: boolean
  /** `triangles` are the mesh's own, or those of one of its levels. */
  indices(primitive: Primitive, triangles: Uint32Array): PackIndices
}

export type Primitive = 'triangles' | 'lines'

export interface PackIndices {
  readonly elements: Elements
  readonly perOrgan: number
}

const INDICES: Record<Primitive, (mesh: Mesh) => Uint32Array> = {
  triangles: (mesh) => mesh.triangles,
  lines: edgesOf,
}

/** `room`, a power of two, is the most organs that will be drawn. */
export function createMeshPack(regl: Regl, mesh: ReferenceMesh, room: number): MeshPack {
  const count = mesh.positions.length / 3
  const organs = Math.min(room, PAGE_SIZE, 2 ** Math.max(0, Math.floor(Math.log2(PACK_VERTICES / count))))
  const vertices = regl.buffer(packVertices(mesh, organs))
  const made = { triangles: new Map<Uint32Array, PackIndices>(), lines: new Map<Uint32Array, PackIndices>() }
  return {
    organs,
    vertices,
    isThin: isThin(mesh),
    indices(primitive, triangles) {
      let indices = made[primitive].get(triangles)
      if (!indices) {
        const one = INDICES[primitive]({ positions: mesh.positions, triangles })
        const data = new Uint32Array(organs * one.length)
        for (let at = 0; at < data.length; at++) data[at] = one[at % one.length] + count * Math.floor(at / one.length)
        indices = { elements: regl.elements({ primitive, data }), perOrgan: one.length }
        made[primitive].set(triangles, indices)
      }
      return indices
    },
    destroy() {
      vertices.destroy()
      for (const { elements } of [...made.triangles.values(), ...made.lines.values()]) elements.destroy()
    },
  }
}

function packVertices(mesh: ReferenceMesh, organs: number): Float32Array {
  const { positions } = mesh
  const normals = shadingNormals(mesh)
  const count = positions.length / 3
  const data = new Float32Array(organs * count * VERTEX_SIZE)
  for (let organ = 0, at = 0; organ < organs; organ++) {
    for (let vertex = 0; vertex < count; vertex++, at += VERTEX_SIZE) {
      for (let axis = 0; axis < 3; axis++) {
        data[at + axis] = positions[3 * vertex + axis]
        data[at + 4 + axis] = normals[3 * vertex + axis]
      }
      data[at + 3] = organ
      data[at + 7] = vertex
    }
  }
  return data
}

/**
 * A mesh's normals, made to agree with the winding of its triangles, by which the side in view is told.
 * Files hold normals that point the other way, lie in the surface, or are zero.
 */
export function shadingNormals(mesh: ReferenceMesh): Float64Array {
  const given = mesh.normals
  const normals = vertexNormals(mesh)
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(given[at], given[at + 1], given[at + 2])
    const cosine =
      (given[at] * normals[at] + given[at + 1] * normals[at + 1] + given[at + 2] * normals[at + 2]) / length
    const hasCancelled = normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0
    if (!(Math.abs(cosine) > 0.1 || (hasCancelled && length > 0))) continue
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = (cosine < 0 ? -1 : 1) * (given[at + axis] / length)
  }
  return normals
}

/** The faces of a sheet mostly look one way, where those of a solid or a tube cancel. A flat solid counts as a sheet. */
export function isThin(mesh: ReferenceMesh): boolean {
  const normal = new Float64Array(3)
  const sum = [0, 0, 0]
  let area = 0
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    faceNormal(mesh, corner, normal)
    area += Math.hypot(normal[0], normal[1], normal[2])
    for (let axis = 0; axis < 3; axis++) sum[axis] += normal[axis]
  }
  const sides = mesh.bounds.max.map((most, axis) => most - mesh.bounds.min[axis]).sort((a, b) => a - b)
  return Math.hypot(...sum) > 0.5 * area || sides[0] < 0.1 * sides[1]
}

function edgesOf({ triangles, positions }: Mesh): Uint32Array {
  const count = positions.length / 3
  const edges = new Set<number>()
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = triangles[corner]
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1]
    edges.add(Math.min(from, to) * count + Math.max(from, to))
  }
  return Uint32Array.from([...edges].flatMap((edge) => [Math.floor(edge / count), edge % count]))
}
