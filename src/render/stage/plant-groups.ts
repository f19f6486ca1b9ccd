import { organArea } from './organ-areas.ts'
import { type BoxedBatch, isVisible } from './organ-boxes.ts'

interface LinkedBatch extends BoxedBatch {
  readonly ids: Int32Array
  readonly feet: Float32Array
}

/** The organs that show, plant after plant. Plants go by their slot in the world. */
export interface PlantGroups {
  readonly count: number
  /** Where each plant's organs start in the lists below, and where the last one's end. */
  readonly starts: Int32Array
  /** Six numbers a plant: its least x, y and z, then its greatest. */
  readonly boxes: Float32Array
  /** Of each plant's organs together, in m². */
  readonly totalAreas: Float32Array
  /** Of each organ: its batch's place in the stage, and its slot there. */
  readonly batches: Int32Array
  readonly slots: Int32Array
  /** In m². */
  readonly areas: Float32Array
  /** The longest side of its box, in metres. */
  readonly sizes: Float32Array
  /** A number from 0 to 1 that is as good as random, and lasts for the organ's life. */
  readonly lots: Float32Array
}

/** A counting sort of every visible organ by its plant. */
export function groupPlants(batches: readonly LinkedBatch[]): PlantGroups {
  const starts = countOrgans(batches)
  const count = starts.length - 1
  const column = (): Float32Array => new Float32Array(starts[count])
  const groups: PlantGroups = {
    count,
    starts,
    boxes: Float32Array.from({ length: 6 * count }, (_, at) => (at % 6 < 3 ? Infinity : -Infinity)),
    totalAreas: new Float32Array(count),
    batches: new Int32Array(starts[count]),
    slots: new Int32Array(starts[count]),
    areas: column(),
    sizes: column(),
    lots: column(),
  }
  const next = starts.slice()
  for (const [number, batch] of batches.entries()) placeOrgans(groups, batch, number, next)
  return groups
}

function countOrgans(batches: readonly LinkedBatch[]): Int32Array {
  let count = 0
  for (const batch of batches) {
    for (let slot = 0; slot < batch.count; slot++) count = Math.max(count, batch.feet[4 * slot + 3] + 1)
  }
  const starts = new Int32Array(count + 1)
  for (const batch of batches) {
    for (let slot = 0; slot < drawnCount(batch); slot++) {
      if (isVisible(batch, slot)) starts[batch.feet[4 * slot + 3] + 1]++
    }
  }
  for (let plant = 0; plant < count; plant++) starts[plant + 1] += starts[plant]
  return starts
}

const drawnCount = ({ mesh, count }: LinkedBatch): number => (mesh.triangles.length > 0 ? count : 0)

function placeOrgans(groups: PlantGroups, batch: LinkedBatch, number: number, next: Int32Array): void {
  const { boxes, feet, ids } = batch
  const areaOf = organArea(batch)
  for (let slot = 0, end = drawnCount(batch); slot < end; slot++) {
    if (!isVisible(batch, slot)) continue
    const plant = feet[4 * slot + 3] | 0
    const at = next[plant]++
    let size = 0
    for (let axis = 0; axis < 3; axis++) {
      const least = boxes[6 * slot + axis]
      const most = boxes[6 * slot + 3 + axis]
      if (least < groups.boxes[6 * plant + axis]) groups.boxes[6 * plant + axis] = least
      if (most > groups.boxes[6 * plant + 3 + axis]) groups.boxes[6 * plant + 3 + axis] = most
      if (most - least > size) size = most - least
    }
    groups.batches[at] = number
    groups.slots[at] = slot
    groups.sizes[at] = size
    groups.areas[at] = areaOf(slot)
    groups.lots[at] = lotOf(ids[slot])
    groups.totalAreas[plant] += groups.areas[at]
  }
}

/** The finaliser of MurmurHash3. */
function lotOf(id: number): number {
  const once = Math.imul(id ^ (id >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return ((twice ^ (twice >>> 16)) >>> 8) / 2 ** 24
}
