import type { ReferenceMesh } from '../geometry/reference-mesh.ts'
import { allocate, type Memory } from './memory.ts'
import type { NodeEntity } from './nodes.ts'

export const NO_MESH = 0
export const STRAIGHT = 0
/** The value of `color` for an organ that shows its material. */
export const MATERIAL_COLOR = -1

/** What each node looks like. Columns are indexed by entity. */
export interface GeometryStore {
  /** A number in `meshes`, or `NO_MESH`. Written through `assignMesh` alone. */
  mesh: Int32Array
  /** Two numbers a node: the factors on y and z at base and tip. Both are 1 unless the mesh tapers; never NaN. */
  taper: Float64Array
  /** A number in the world's curves, or `STRAIGHT`. */
  curve: Int32Array
  /** 0xRRGGBB in sRGB, or `MATERIAL_COLOR`. */
  color: Int32Array
  readonly meshes: (ReferenceMesh | undefined)[]
  readonly meshNumbers: Map<ReferenceMesh, number>
  /** How many nodes use each mesh. One that none uses is forgotten, and its number given out again. */
  readonly meshUses: number[]
  readonly freeMeshNumbers: number[]
}

export function createGeometryStore(memory: Memory, capacity: number): GeometryStore {
  return {
    mesh: allocate(memory, Int32Array, capacity),
    taper: allocate(memory, Float64Array, 2 * capacity),
    curve: allocate(memory, Int32Array, capacity),
    color: allocate(memory, Int32Array, capacity),
    meshes: [undefined],
    meshNumbers: new Map(),
    meshUses: [0],
    freeMeshNumbers: [],
  }
}

/** Gives a node a mesh, or none. The caller marks the change. */
export function assignMesh(geometry: GeometryStore, node: NodeEntity, mesh: ReferenceMesh | undefined): void {
  const previous = geometry.mesh[node]
  if (geometry.meshes[previous] === mesh) return
  geometry.mesh[node] = mesh ? retainMesh(geometry, mesh) : NO_MESH
  if (previous !== NO_MESH) releaseMesh(geometry, previous)
}

/** Leaves a node with no mesh, taper, curve or colour. */
export function clearGeometry(geometry: GeometryStore, node: NodeEntity): void {
  assignMesh(geometry, node, undefined)
  geometry.taper[2 * node] = 1
  geometry.taper[2 * node + 1] = 1
  geometry.curve[node] = STRAIGHT
  geometry.color[node] = MATERIAL_COLOR
}

function retainMesh(geometry: GeometryStore, mesh: ReferenceMesh): number {
  let number = geometry.meshNumbers.get(mesh)
  if (number === undefined) {
    number = geometry.freeMeshNumbers.pop() ?? geometry.meshes.length
    geometry.meshes[number] = mesh
    geometry.meshUses[number] = 0
    geometry.meshNumbers.set(mesh, number)
  }
  geometry.meshUses[number]++
  return number
}

function releaseMesh(geometry: GeometryStore, number: number): void {
  const mesh = geometry.meshes[number]
  if (--geometry.meshUses[number] > 0 || !mesh) return
  geometry.meshNumbers.delete(mesh)
  geometry.meshes[number] = undefined
  geometry.freeMeshNumbers.push(number)
}
