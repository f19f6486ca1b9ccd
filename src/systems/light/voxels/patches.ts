import { allocate, doubledToHold, lengthen } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import type { ReferenceMesh } from '../../../geometry/reference-mesh.ts'
import { withRoom } from '../room.ts'
import { cutMesh, PATCH_SIZE } from './cut-mesh.ts'

/**
 * The patches that stand for meshes. A mesh is cut once for each size class in which it is met: its three sides, each
 * measured in voxels and rounded to a power of two. All of it can be derived afresh from the world.
 */
export interface Patches {
  /** Each cut is its number of patches, then the patches. Nothing starts at 0. */
  data: Float64Array
  length: number
  /** Numbers in `data` that belong to meshes that are gone. */
  waste: number
  /** By mesh number. */
  readonly meshes: (ReferenceMesh | undefined)[]
  readonly cuts: (Map<number, number> | undefined)[]
  /** Four numbers a mesh: its size along x, y and z, and its least x. */
  boxes: Float64Array
  /** Three numbers an entity, which spare a look-up: the mesh and the size class that it last had, and their cut. */
  recent: Int32Array
}

/** A side of one voxel is in this class. */
const UNIT_CLASS = 20
export const CLASS_SCALE = 2 ** UNIT_CLASS

/** The class of a side, given in voxels times `CLASS_SCALE`. */
export const sizeClass = (side: number): number => 32 - Math.clz32(side < 2 ** 30 ? side | 0 : 2 ** 30)

export function createPatches({ memory }: World): Patches {
  return {
    data: allocate(memory, Float64Array, 1),
    length: 1,
    waste: 0,
    meshes: [],
    cuts: [],
    boxes: allocate(memory, Float64Array, 0),
    recent: allocate(memory, Int32Array, 0),
  }
}

/** Forgets the cuts of meshes that are gone, and measures the new ones. */
export function followMeshes({ memory, geometry, capacity }: World, patches: Patches): void {
  const { meshes } = geometry
  patches.recent = withRoom(memory, patches.recent, 3 * capacity)
  if (patches.boxes.length < 4 * meshes.length) patches.boxes = lengthen(memory, patches.boxes, 8 * meshes.length)
  const wasteBefore = patches.waste
  meshes.forEach((mesh, number) => {
    if (patches.meshes[number] === mesh) return
    for (const cut of patches.cuts[number]?.values() ?? []) patches.waste += 1 + PATCH_SIZE * patches.data[cut]
    patches.meshes[number] = mesh
    patches.cuts[number] = undefined
    if (!mesh) return
    const { min, max } = mesh.bounds
    const box = mesh.positions.length > 0 ? [max[0] - min[0], max[1] - min[1], max[2] - min[2], min[0]] : [0, 0, 0, 0]
    patches.boxes.set(box, 4 * number)
  })
  if (patches.waste === wasteBefore) return
  patches.recent.fill(0)
  if (2 * patches.waste < patches.length) return
  patches.cuts.length = 0
  patches.length = 1
  patches.waste = 0
}

/** Where the cut of a mesh starts in `data`, which may be replaced. `classes` has five bits for each side. */
export function findCut({ memory }: World, patches: Patches, mesh: number, classes: number): number {
  const cuts = patches.cuts[mesh] ?? new Map<number, number>()
  patches.cuts[mesh] = cuts
  const known = cuts.get(classes)
  if (known !== undefined) return known
  const stretch = [0, 1, 2].map((axis) => {
    const side = 2 ** (((classes >> (5 * axis)) & 31) - UNIT_CLASS - 0.5)
    return side / (patches.boxes[4 * mesh + axis] || 1)
  })
  const numbers = cutMesh(patches.meshes[mesh] as ReferenceMesh, stretch)
  const cut = patches.length
  patches.length += 1 + numbers.length
  if (patches.length > patches.data.length) {
    patches.data = lengthen(memory, patches.data, doubledToHold(patches.data.length, patches.length))
  }
  patches.data[cut] = numbers.length / PATCH_SIZE
  patches.data.set(numbers, cut + 1)
  cuts.set(classes, cut)
  return cut
}
