import { inStretches } from '../../../components/kernel.ts'
import { allocate } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import type { Receivers } from '../receivers.ts'

/**
 * Numbers in a sample: x, y and z from `origin`, the area that stops light, and that area times the cosine of its slope,
 * as a root mean square. Negative areas read light and stop none.
 */
export const SAMPLE_SIZE = 5

/** A surface counts as a mixture of three kinds, evenly spread in azimuth. These are the cosines of their slopes. */
export const SLOPES = { slanting: 0.5, level: 1, upright: 0 } as const

/** Entities to a block. */
export const BLOCK_SIZE = 4096

/**
 * Cells of a block's tally: where its samples start and end, and where its room ends; the entity at which sampling stopped,
 * and why: a cut that there is no room for, `~` a size class that has no cut, or 0 for a pose that is not finite.
 * A tally has a line of cache to itself.
 */
export const [START, END, LIMIT, STOP, WANTED, TALLY_SIZE] = [0, 1, 2, 3, 4, 16]

/**
 * Points that stand for the surfaces of a world. They are in blocks: the first holds the sensors, and each other a range of
 * entities, in the order in which poses lie in memory. No result depends on that order.
 */
export interface Samples {
  blockCount: number
  tallies: Int32Array
  /** Six numbers a block: the least x, y and z of its samples, then the greatest. */
  bounds: Float64Array
  data: Float32Array
  /** By sample: its entity, and the index of its voxel in the box. */
  owners: Int32Array
  voxels: Int32Array
  /** Samples that blocks have room for, and that they hold. */
  used: number
  count: number
  /** About how wide a patch is, m. */
  spacing: number
  /** `CLASS_SCALE` over that. */
  classScale: number
  /** A point near the scene, so that single precision is enough far from the world's origin. */
  readonly origin: Float64Array
  /** By symbol: the share of a ray that it stops. It is negative for the ground, which is no cloud of leaves. */
  opacities: Float64Array
  /** The number of that symbol, or −1. */
  ground: number
  /** Two numbers an entity: its area, m², and the power that its samples have read. */
  totals: Float64Array
}

export function createSamples({ memory }: World): Samples {
  return {
    blockCount: 0,
    tallies: allocate(memory, Int32Array, 0),
    bounds: allocate(memory, Float64Array, 0),
    data: allocate(memory, Float32Array, 0),
    owners: allocate(memory, Int32Array, 0),
    voxels: allocate(memory, Int32Array, 0),
    used: 0,
    count: 0,
    spacing: 0.5,
    classScale: Number.NaN,
    origin: allocate(memory, Float64Array, 3),
    opacities: allocate(memory, Float64Array, 0),
    ground: -1,
    totals: allocate(memory, Float64Array, 0),
  }
}

/** Visits the samples of some blocks, a stretch at a time. */
export function forEachStretch(
  { tallies }: Samples,
  from: number,
  to: number,
  visit: (first: number, end: number) => void,
): void {
  for (let tally = TALLY_SIZE * from; tally < TALLY_SIZE * to; tally += TALLY_SIZE) {
    inStretches(tallies[tally + START], tallies[tally + END], visit)
  }
}

/** Gives each receiver its area, and its mean flux in `out`. The totals of power are left at zero. */
export function readFluxes(
  { totals }: Samples,
  { nodes, area }: Receivers,
  out: Float64Array,
  from: number,
  to: number,
): void {
  for (let receiver = from | 0; receiver < to; receiver = (receiver + 1) | 0) {
    const at = nodes[receiver] << 1
    const own = totals[at]
    const power = totals[at | 1]
    totals[at | 1] = 0
    area[receiver] = own
    out[receiver] = own > 0 ? power / own : power
  }
}
