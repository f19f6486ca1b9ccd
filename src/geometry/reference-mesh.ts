import { PhytomerError } from '../error.ts'
import { isList } from '../math/arguments.ts'
import { checkOptions } from '../options.ts'
import { checkMaterial, createMaterial, type Material } from './material.ts'
import { type Bounds, type Mesh, meshBounds, vertexNormals } from './mesh.ts'

/** A mesh that many organs share. It is plain data, and must not change once an organ uses it. */
export interface ReferenceMesh extends Mesh {
  readonly name: string
  /** x, y, z of each vertex's normal. */
  readonly normals: Float64Array
  /** u, v of each vertex. */
  readonly textureCoordinates?: Float64Array
  readonly material: Material
  /** Whether an organ's taper applies to it. */
  readonly tapers: boolean
  /** Whether it is already drawn for a length, width and thickness of 1, so that prototypes do not refit it. */
  readonly isUnit?: boolean
  /** Taper and bending run from the least x to the greatest. */
  readonly bounds: Bounds
}

/** What a reference mesh has besides its triangles. */
export interface ReferenceMeshOptions {
  name?: string
  material?: Material
  /** Computed from the triangles by default, or if any is not finite. */
  normals?: ArrayLike<number>
  textureCoordinates?: ArrayLike<number>
  /** Default: false. */
  tapers?: boolean
  /** Default: false. */
  isUnit?: boolean
}

/** Flat lists of coordinates and of vertex indices, three for each vertex and each triangle. */
export interface MeshSource {
  readonly positions: ArrayLike<number>
  readonly triangles: ArrayLike<number>
}

/** Makes a mesh shareable between organs. An organ's length runs along the mesh's x. */
export function createReferenceMesh(source: MeshSource, options: ReferenceMeshOptions = {}): ReferenceMesh {
  checkOptions('createReferenceMesh', options, [
    'name',
    'material',
    'normals',
    'textureCoordinates',
    'tapers',
    'isUnit',
  ])
  const { name = 'mesh', normals, textureCoordinates, tapers = false, isUnit = false } = options
  const fault =
    findFault(source?.positions, source?.triangles) ?? findMisfit(source.positions, normals, textureCoordinates)
  if (fault) throw new PhytomerError('bad-mesh', `Mesh "${name}" ${fault}.`)
  const mesh = { positions: Float64Array.from(source.positions), triangles: Uint32Array.from(source.triangles) }
  const given = normals && Float64Array.from(normals)
  return {
    ...mesh,
    name,
    normals: given?.every(Number.isFinite) ? given : vertexNormals(mesh),
    textureCoordinates: textureCoordinates && Float64Array.from(textureCoordinates),
    material: options.material ? checkMaterial(options.material) : createMaterial(),
    tapers,
    isUnit,
    bounds: meshBounds(mesh),
  }
}

function findFault(positions: ArrayLike<number>, triangles: ArrayLike<number>): string | undefined {
  if (!isList(positions) || !isList(triangles)) return 'needs positions and triangles, each a flat list of numbers'
  if (positions.length % 3 !== 0) return `has ${positions.length} coordinates, which is not three for each vertex`
  if (triangles.length % 3 !== 0) return `has ${triangles.length} indices, which is not three for each triangle`
  for (let at = 0; at < positions.length; at++) {
    if (!Number.isFinite(positions[at])) return `has the coordinate ${positions[at]} in vertex ${Math.floor(at / 3)}`
  }
  const vertices = positions.length / 3
  for (let at = 0; at < triangles.length; at++) {
    const vertex = triangles[at]
    if (!Number.isInteger(vertex) || vertex < 0 || vertex >= vertices) {
      return `cites vertex ${vertex} in triangle ${Math.floor(at / 3)}, but has ${vertices} vertices, numbered from 0`
    }
  }
  return undefined
}

function findMisfit(
  positions: ArrayLike<number>,
  normals?: ArrayLike<number>,
  textureCoordinates?: ArrayLike<number>,
): string | undefined {
  if (normals && normals.length !== positions.length) return 'needs one normal for each vertex'
  if (textureCoordinates && 3 * textureCoordinates.length !== 2 * positions.length) {
    return 'needs two texture coordinates for each vertex'
  }
  return undefined
}

/** Whether a value is a reference mesh. */
export function isReferenceMesh(value: unknown): value is ReferenceMesh {
  return typeof value === 'object' && value !== null && 'bounds' in value && 'positions' in value
}
