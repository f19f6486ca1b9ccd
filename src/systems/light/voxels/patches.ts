import { allocate, doubledToHold, lengthen, type Memory } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import type { ReferenceMesh } from '../../../geometry/reference-mesh.ts'
import { cutMesh, PATCH_SIZE } from './cut-mesh.ts'

/**
 * The patches that stand for meshes. A mesh is cut once for each size class in which it is met: its three sides, each
 * measured in voxels and rounded to a power of two. All of it can be derived afresh from the world.
 */
export interface Patches {
  /** Each cut is a head, then its patches. The first is for no mesh, and has none. */
  data: Float64Array
  length: number
  /** By mesh number. */
  readonly meshes: (ReferenceMesh | undefined)[]
  /** Four numbers a mesh: its size along x, y and z, and its least x. */
  boxes: Float64Array
  /** A hash table with open addressing. A slot holds a mesh, a size class and their cut, which is 0 if it is free. */
  index: Int32Array
  cutCount: number
  /** By entity: the cut that it last had. Checking that this still fits is quicker than finding one. */
  lastCuts: Int32Array
}

/**
 * A cut's head starts with its number of patches. These are the cells of its mesh, and for each side the least size of its class and the size
 * at which the next one starts, in voxels times `CLASS_SCALE`.
 */
export const [MESH, LIMITS, HEAD_SIZE] = [1, 2, 8]

const SLOT = 4
/** Enough for most species: the loop that reads the cuts is compiled again whenever they move. */
const FIRST_ROOM = 2 ** 14
/** A side of one voxel is in this class. */
const UNIT_CLASS = 20
export const CLASS_SCALE = 2 ** UNIT_CLASS

/** The class of a side, given in voxels times `CLASS_SCALE`. */
export function sizeClass(side: number): number {
  return 32 - Math.clz32(side < 2 ** 30 ? side | 0 : 2 ** 30)
}

const classOf = (classes: number, axis: number): number => (classes >> (5 * axis)) & 31

function limitsOf(sizeClass: number): [least: number, beyond: number] {
  return [sizeClass > 0 ? 2 ** (sizeClass - 1) : 0, sizeClass < 31 ? 2 ** sizeClass : Infinity]
}

export function createPatches({ memory }: World): Patches {
  return {
    data: allocate(memory, Float64Array, FIRST_ROOM),
    length: HEAD_SIZE,
    meshes: [],
    boxes: allocate(memory, Float64Array, 4 * 64),
    index: allocate(memory, Int32Array, SLOT * 64),
    cutCount: 0,
    lastCuts: allocate(memory, Int32Array, 0),
  }
}

/** Where in `index` the cut of a mesh is, or would go. `classes` has five bits for each side. */
function slotOf(index: Int32Array, mesh: number, classes: number): number {
  const mask = (index.length - SLOT) | 0
  let slot = (Math.imul((mesh << 15) | classes, 0x9e3779b1) >>> 6) & mask
  while ((index[slot] !== mesh || index[slot | 1] !== classes) && index[slot | 2] !== 0) slot = (slot + SLOT) & mask
  return slot
}

/** The cut of a mesh or, if there is none yet, the complement of its size classes. */
export function findCut({ index }: Patches, mesh: number, classes: number): number {
  return index[slotOf(index, mesh, classes) | 2] || ~classes
}

/** Forgets the cuts of meshes that are gone, and measures the new ones. */
export function followMeshes({ memory, geometry, capacity }: World, patches: Patches): void {
  const { meshes } = geometry
  if (patches.lastCuts.length < capacity) patches.lastCuts = lengthen(memory, patches.lastCuts, capacity)
  if (patches.boxes.length < 4 * meshes.length) patches.boxes = lengthen(memory, patches.boxes, 8 * meshes.length)
  const gone = new Set<number>()
  meshes.forEach((mesh, number) => {
    if (patches.meshes[number] === mesh) return
    if (patches.meshes[number]) gone.add(number)
    patches.meshes[number] = mesh
    if (!mesh) return
    const { min, max } = mesh.bounds
    const box = mesh.positions.length > 0 ? [max[0] - min[0], max[1] - min[1], max[2] - min[2], min[0]] : [0, 0, 0, 0]
    patches.boxes.set(box, 4 * number)
  })
  if (gone.size > 0) dropCuts(memory, patches, gone)
}

/** Cuts a mesh for a size class, unless that is done, and returns the number of its patches. */
export function ensureCut({ memory }: World, patches: Patches, mesh: number, classes: number): number {
  const known = patches.index[slotOf(patches.index, mesh, classes) + 2]
  if (known !== 0) return patches.data[known]
  if (4 * SLOT * patches.cutCount > patches.index.length) widenIndex(memory, patches)
  const stretch = [0, 1, 2].map((axis) => {
    const side = 2 ** (classOf(classes, axis) - UNIT_CLASS - 0.5)
    return side / (patches.boxes[4 * mesh + axis] || 1)
  })
  const numbers = cutMesh(patches.meshes[mesh] as ReferenceMesh, stretch)
  addCut(memory, patches, mesh, classes, numbers)
  return numbers.length / PATCH_SIZE
}

function addCut(memory: Memory, patches: Patches, mesh: number, classes: number, numbers: ArrayLike<number>): void {
  const cut = patches.length
  patches.length += HEAD_SIZE + numbers.length
  if (patches.length > patches.data.length) {
    patches.data = lengthen(memory, patches.data, doubledToHold(patches.data.length, patches.length))
  }
  const limits = [0, 1, 2].flatMap((axis) => limitsOf(classOf(classes, axis)))
  patches.data.set([numbers.length / PATCH_SIZE, mesh, ...limits], cut)
  patches.data.set(numbers, cut + HEAD_SIZE)
  patches.index.set([mesh, classes, cut], slotOf(patches.index, mesh, classes))
  patches.cutCount++
}

function widenIndex(memory: Memory, patches: Patches): void {
  const { index } = patches
  patches.index = allocate(memory, Int32Array, 2 * index.length)
  for (let slot = 0; slot < index.length; slot += SLOT) {
    if (index[slot + 2] === 0) continue
    patches.index.set(index.subarray(slot, slot + SLOT), slotOf(patches.index, index[slot], index[slot + 1]))
  }
}

/** The arrays stay where they are, so that the loop that reads them need not be compiled again. */
function dropCuts(memory: Memory, patches: Patches, meshes: ReadonlySet<number>): void {
  const index = patches.index.slice()
  const data = patches.data.slice(0, patches.length)
  patches.index.fill(0)
  patches.lastCuts.fill(0)
  patches.length = HEAD_SIZE
  patches.cutCount = 0
  for (let slot = 0; slot < index.length; slot += SLOT) {
    const cut = index[slot + 2]
    if (cut === 0 || meshes.has(index[slot])) continue
    const numbers = data.subarray(cut + HEAD_SIZE, cut + HEAD_SIZE + PATCH_SIZE * data[cut])
    addCut(memory, patches, index[slot], index[slot + 1], numbers)
  }
}
