import { NONE } from '../../components/nodes.ts'
import { changedRanges, INSTANCE_SIZE, PAGE_BITS, PAGE_SIZE } from '../../systems/instances/buffers.ts'
import type { SnapshotBatch } from '../snapshot/snapshot.ts'

interface GrowingBatch extends SnapshotBatch {
  previous?: Float32Array
  previousRevisions: Uint32Array
}

interface Growing {
  readonly revision: number
  readonly batches: readonly GrowingBatch[]
}

/** What each organ last looked like, by entity, since organs change slot and batch from one snapshot to the next. */
export interface Growth {
  /** `INSTANCE_SIZE` numbers an entity. */
  data: Float32Array
  /** NaN for an entity that has not been seen. */
  ids: Float64Array
}

/** Where an organ is in the new snapshot. */
type Place = [batch: GrowingBatch, slot: number]

export function createGrowth(stage: Growing): Growth {
  const growth: Growth = { data: new Float32Array(0), ids: new Float64Array(0) }
  for (const batch of stage.batches) remember(growth, batch, 0, batch.count)
  return growth
}

/** Gives each organ of a newly staged snapshot the state to start from: its last, or a point on its bearer if newborn. */
export function recordGrowth(stage: Growing, growth: Growth): void {
  const newborn = new Map<number, Place>()
  for (const batch of stage.batches) recallBatch(batch, stage.revision, growth, newborn)
  if (newborn.size > 0) seedNewborn(stage, newborn)
  for (const batch of stage.batches) {
    for (const [first, end] of changedRanges(batch, stage.revision - 1)) remember(growth, batch, first, end)
  }
}

function remember(growth: Growth, { nodes, ids, data }: GrowingBatch, first: number, end: number): void {
  for (let slot = first; slot < end; slot++) {
    const node = nodes[slot]
    if (node >= growth.ids.length) lengthenGrowth(growth, 2 * node)
    growth.ids[node] = ids[slot]
    copyInstance(data, slot, growth.data, node)
  }
}

function lengthenGrowth(growth: Growth, entities: number): void {
  const { data, ids } = growth
  growth.data = new Float32Array(entities * INSTANCE_SIZE)
  growth.ids = new Float64Array(entities).fill(Number.NaN)
  growth.data.set(data)
  growth.ids.set(ids)
}

function copyInstance(from: Float32Array, source: number, to: Float32Array, target: number): void {
  for (let part = 0; part < INSTANCE_SIZE; part++)
    to[target * INSTANCE_SIZE + part] = from[source * INSTANCE_SIZE + part]
}

function recallBatch(batch: GrowingBatch, revision: number, growth: Growth, newborn: Map<number, Place>): void {
  const isFresh = !batch.previous
  const previous = batch.previous ?? new Float32Array(batch.data.length)
  batch.previous = previous
  for (let first = 0; first < batch.count; first += PAGE_SIZE) {
    const page = first >> PAGE_BITS
    // A page that moved last time must now come to rest.
    if (!isFresh && batch.pageRevisions[page] < revision - 1) continue
    batch.previousRevisions[page] = revision
    for (let slot = first; slot < Math.min(first + PAGE_SIZE, batch.count); slot++) {
      const node = batch.nodes[slot]
      if (growth.ids[node] === batch.ids[slot]) copyInstance(growth.data, node, previous, slot)
      else newborn.set(node, [batch, slot])
    }
  }
}

function seedNewborn(stage: Growing, newborn: Map<number, Place>): void {
  const bearers = placesOfBearers(stage, newborn)
  const waiting: Place[] = []
  for (const [node] of newborn) {
    // An organ starts from where its bearer starts, so newborn bearers go first.
    for (let next = node, place = newborn.get(next); place; place = newborn.get(next)) {
      newborn.delete(next)
      waiting.push(place)
      next = place[0].bearers[place[1]]
    }
    for (let place = waiting.pop(); place; place = waiting.pop()) seed(place, bearers.get(place[0].bearers[place[1]]))
  }
}

function placesOfBearers(stage: Growing, newborn: Map<number, Place>): Map<number, Place | undefined> {
  const places = new Map<number, Place | undefined>()
  for (const [batch, slot] of newborn.values()) places.set(batch.bearers[slot], undefined)
  places.delete(NONE)
  for (const batch of stage.batches) {
    for (let slot = 0; slot < batch.count; slot++) {
      if (places.has(batch.nodes[slot])) places.set(batch.nodes[slot], [batch, slot])
    }
  }
  return places
}

/** Shrinks an organ to its base, and moves that to where its place on the bearer's axis was. */
function seed([batch, slot]: Place, bearer: Place | undefined): void {
  const { data } = batch
  const previous = batch.previous as Float32Array
  const at = slot * INSTANCE_SIZE
  copyInstance(data, slot, previous, slot)
  for (let row = at; row < at + 12; row += 4) previous.fill(0, row, row + 3)
  if (!bearer) return
  const now = bearer[0].data
  const before = bearer[0].previous as Float32Array
  const from = bearer[1] * INSTANCE_SIZE
  let along = 0
  let square = 0
  for (let row = 0; row < 12; row += 4) {
    along += (data[at + row + 3] - now[from + row + 3]) * now[from + row]
    square += now[from + row] ** 2
  }
  const x = square > 0 ? along / square : 0
  for (let row = 0; row < 12; row += 4) {
    previous[at + row + 3] += before[from + row + 3] - now[from + row + 3] + x * (before[from + row] - now[from + row])
  }
}
