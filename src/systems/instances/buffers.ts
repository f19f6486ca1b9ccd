import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'

/**
 * Numbers an organ takes in a batch, as four vectors of four: the three rows of its 3×4 matrix, then its taper at the
 * base, its taper at the tip, the number of its curve (0 if straight) and its colour (0xRRGGBB, or −1 for the material's).
 */
export const INSTANCE_SIZE = 16

/** Changes are tracked by pages of 2⁸ organs. */
export const PAGE_BITS = 8
export const PAGE_SIZE = 1 << PAGE_BITS

/** The organs that share one mesh. It is plain data, which can be sent to another thread. */
export interface InstanceBatch {
  /** Tells the batch from every other that the world has had. */
  readonly key: number
  readonly mesh: ReferenceMesh
  /** Organs fill slots 0 to `count` − 1 with no gap: when one goes, the last takes its slot. */
  count: number
  /** `INSTANCE_SIZE` numbers a slot. The array is replaced by a longer one as the batch grows. */
  data: Float32Array
  /** The entity in each slot. */
  nodes: Int32Array
  /** The revision at which each page last changed; see `changedRanges`. */
  pageRevisions: Uint32Array
}

/** Everything needed to draw a world, in metres with z up. It is plain data, which can be sent to another thread. */
export interface Instances {
  /** Rises with each update that changed anything. */
  revision: number
  batches: InstanceBatch[]
  /** The centre lines of bent organs: for each, 32 samples of x, z and the unit tangent's x and z. It only grows. */
  curves: Float32Array
  curveCount: number
}

/** The runs of slots, as [first, end), that have changed since the instances were at `revision`. */
export function changedRanges(batch: InstanceBatch, revision: number): [first: number, end: number][] {
  const ranges: [number, number][] = []
  for (let first = 0; first < batch.count; first += PAGE_SIZE) {
    if (batch.pageRevisions[first >> PAGE_BITS] <= revision) continue
    const end = Math.min(first + PAGE_SIZE, batch.count)
    const last = ranges.at(-1)
    if (last?.[1] === first) last[1] = end
    else ranges.push([first, end])
  }
  return ranges
}
