import type { Bounds } from '../../geometry/mesh.ts'
import { centreOf, type Point } from '../camera/camera.ts'
import type { CopySet } from '../snapshot/snapshot.ts'
import type { BoxedBatch } from './organ-boxes.ts'
import type { PlantGroups } from './plant-groups.ts'

/** A plant that has display copies, with the upright cylinder and the ball that hold it. Lengths are in metres. */
export interface Original extends CopySet {
  /** The number of its first copy among all those of the stage. */
  readonly first: number
  readonly centre: Point
  readonly reach: number
  readonly halfHeight: number
  readonly radius: number
}

/** Measures the originals that have something to show. */
export function measureOriginals(
  sets: readonly CopySet[],
  groups: PlantGroups,
  batches: readonly BoxedBatch[],
): Original[] {
  const originals: Original[] = []
  let first = 0
  for (const set of sets) {
    const plants = set.plants.filter((plant) => groups.starts[plant + 1] > groups.starts[plant])
    if (plants.length === 0) continue
    const box: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] }
    for (const plant of plants) includeBox(box, groups.boxes, 6 * plant)
    const centre = centreOf(box)
    let [reach, radius] = [0, 0]
    forEachOrgan(groups, plants, (organ) => {
      const { boxes } = batches[groups.batches[organ]]
      const at = 6 * groups.slots[organ]
      const furthest = (axis: number): number =>
        Math.max(centre[axis] - boxes[at + axis], boxes[at + 3 + axis] - centre[axis])
      const across = furthest(0) ** 2 + furthest(1) ** 2
      reach = Math.max(reach, Math.sqrt(across))
      radius = Math.max(radius, Math.sqrt(across + furthest(2) ** 2))
    })
    originals.push({ ...set, plants, first, centre, reach, halfHeight: box.max[2] - centre[2], radius })
    first += set.nodes.length
  }
  return originals
}

/** Visits the organs of some plants, by their place in the groups. */
export function forEachOrgan({ starts }: PlantGroups, plants: Int32Array, visit: (organ: number) => void): void {
  for (const plant of plants) for (let organ = starts[plant]; organ < starts[plant + 1]; organ++) visit(organ)
}

export function includeBox({ min, max }: Bounds, boxes: ArrayLike<number>, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    min[axis] = Math.min(min[axis], boxes[at + axis])
    max[axis] = Math.max(max[axis], boxes[at + 3 + axis])
  }
}

/** A display copy's number among all those of the stage. */
export function numberOfCopy(originals: readonly Original[], node: number): number | undefined {
  const original = originals.find(({ nodes }) => nodes.includes(node))
  return original && original.first + original.nodes.indexOf(node)
}

/** One coordinate of a point of an original, in one of its copies. */
export function placeInCopy(rows: Float32Array, copy: number, point: ArrayLike<number>, axis: number): number {
  const at = 12 * copy + 4 * axis
  return rows[at] * point[0] + rows[at + 1] * point[1] + rows[at + 2] * point[2] + rows[at + 3]
}

/** How much larger a copy is than its original. */
export function scaleOfCopy(rows: Float32Array, copy: number): number {
  return Math.sqrt(rows[12 * copy] ** 2 + rows[12 * copy + 1] ** 2 + rows[12 * copy + 2] ** 2)
}

const copyBox = new Float64Array(6)

/** Visits the box of each copy, as six numbers that are valid during the call. */
export function forEachCopyBox(originals: readonly Original[], visit: (box: Float64Array) => void): void {
  for (const { rows, nodes, centre, reach, halfHeight } of originals) {
    for (let copy = 0; copy < nodes.length; copy++) {
      for (let axis = 0; axis < 3; axis++) {
        const at = 12 * copy + 4 * axis
        const middle = placeInCopy(rows, copy, centre, axis)
        const half = reach * Math.sqrt(rows[at] ** 2 + rows[at + 1] ** 2) + halfHeight * Math.abs(rows[at + 2])
        copyBox[axis] = middle - half
        copyBox[3 + axis] = middle + half
      }
      visit(copyBox)
    }
  }
}

/** The height of the lowest foot of any copy, given that of the ground under the originals. */
export function floorOfCopies(originals: readonly Original[], floor: number): number {
  let lowest = floor
  for (const { rows, nodes, foot, centre, halfHeight } of originals) {
    const base = [foot[0], foot[1], Math.max(floor, centre[2] - halfHeight)]
    for (let copy = 0; copy < nodes.length; copy++) lowest = Math.min(lowest, placeInCopy(rows, copy, base, 2))
  }
  return lowest
}
