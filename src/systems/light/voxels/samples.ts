import { allocate, type Memory } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import type { Receivers } from '../receivers.ts'

/**
 * Numbers in a sample: x, y and z from `origin`, the area that stops light, and the cosine of its slope, as a root mean
 * square. A negative area reads light and stops none.
 */
export const SAMPLE_SIZE = 5

/** A surface counts as a mixture of three kinds, evenly spread in azimuth. These are the cosines of their slopes. */
export const SLOPES = { slanting: 0.5, level: 1, upright: 0 } as const

/** Entities to a block. */
export const BLOCK_SIZE = 4096

/** Cells of a block's tally: its samples, the entity at which sampling stopped, and that organ's size class or −1. */
export const [COUNT, STOP, WANTED] = [0, 1, 2]

/**
 * Points that stand for the surfaces of a range of entities. They are taken in the order of the entities, in which
 * poses lie in memory, and no result depends on that order.
 */
export interface Block {
  readonly tally: Int32Array
  /** The least x, y and z of its samples, then the greatest. */
  readonly bounds: Float64Array
  data: Float32Array
  /** By sample: its entity, and the index of its voxel in the box. */
  owners: Int32Array
  voxels: Int32Array
}

export function createBlock(memory: Memory): Block {
  return {
    tally: allocate(memory, Int32Array, 3),
    bounds: allocate(memory, Float64Array, 6),
    data: allocate(memory, Float32Array, 0),
    owners: allocate(memory, Int32Array, 0),
    voxels: allocate(memory, Int32Array, 0),
  }
}

/** The samples of a world. */
export interface Samples {
  /** The first holds the sensors, and the others the organs. */
  readonly blocks: Block[]
  count: number
  /** About how wide a patch is, m. */
  spacing: number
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
    count: 0,
    blocks: [],
    spacing: 0.5,
    origin: allocate(memory, Float64Array, 3),
    opacities: allocate(memory, Float64Array, 0),
    ground: -1,
    totals: allocate(memory, Float64Array, 0),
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
  for (let receiver = from; receiver < to; receiver++) {
    const at = 2 * nodes[receiver]
    const own = totals[at]
    area[receiver] = own
    out[receiver] = own > 0 ? totals[at + 1] / own : totals[at + 1]
    totals[at + 1] = 0
  }
}
