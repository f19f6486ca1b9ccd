import {
  BufferAttribute,
  Float32BufferAttribute,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
} from 'three'
import { shadingNormals } from '../render/gpu/mesh-pack.ts'
import type { StagedBatch } from '../render/stage/stage.ts'
import { changedRanges, INSTANCE_SIZE } from '../systems/instances/buffers.ts'

const PARTS = ['Row0', 'Row1', 'Row2', 'Look']
/** Ranges pile up while an object is not drawn. Beyond this many they become one. */
const MOST_RANGES = 512

/** A batch's mesh with an instance for each organ. Its buffers are the batch's own arrays, not copies. */
export class OrganGeometry extends InstancedBufferGeometry {
  readonly #poses: InstancedInterleavedBuffer
  readonly #earlier: InstancedInterleavedBuffer
  readonly #paint: InstancedBufferAttribute

  constructor({ mesh, data, previous, nodes, colors }: StagedBatch) {
    super()
    this.setIndex(new BufferAttribute(mesh.triangles, 1))
    this.setAttribute('position', new Float32BufferAttribute(mesh.positions, 3))
    this.setAttribute('normal', new Float32BufferAttribute(shadingNormals(mesh), 3))
    if (mesh.textureCoordinates) this.setAttribute('uv', new Float32BufferAttribute(mesh.textureCoordinates, 2))
    this.#poses = createBuffer(data)
    this.#earlier = previous ? createBuffer(previous) : this.#poses
    this.#paint = new InstancedBufferAttribute(new Uint8Array(4 * nodes.length), 4, true)
    if (colors) this.#paint.set(colors)
    this.setAttribute('organPaint', this.#paint)
    PARTS.forEach((part, at) => {
      this.setAttribute(`organ${part}`, new InterleavedBufferAttribute(this.#poses, 4, 4 * at))
      this.setAttribute(`earlier${part}`, new InterleavedBufferAttribute(this.#earlier, 4, 4 * at))
    })
  }

  /** Whether the batch still has the arrays that this was made from. */
  holds({ data, previous = data }: StagedBatch): boolean {
    return this.#poses.array === data && this.#earlier.array === previous
  }

  /** Marks for upload what the stage's latest revision changed. */
  markChanges(batch: StagedBatch, revision: number): void {
    markRanges(this.#poses, changedRanges(batch, revision - 1))
    if (batch.previous) {
      markRanges(this.#earlier, changedRanges({ ...batch, pageRevisions: batch.previousRevisions }, revision - 1))
    }
    if (batch.colors && batch.colorRevision === revision) this.#paint.set(batch.colors).needsUpdate = true
  }
}

function createBuffer(instances: Float32Array): InstancedInterleavedBuffer {
  const buffer = new InstancedInterleavedBuffer(instances, INSTANCE_SIZE)
  // three's first upload is of the whole array, and leaves the ranges to be sent again.
  buffer.onUpload(() => buffer.clearUpdateRanges())
  return buffer
}

function markRanges(buffer: InstancedInterleavedBuffer, ranges: [first: number, end: number][]): void {
  if (ranges.length === 0) return
  for (const [first, end] of ranges) buffer.addUpdateRange(first * INSTANCE_SIZE, (end - first) * INSTANCE_SIZE)
  if (buffer.updateRanges.length > MOST_RANGES) {
    buffer.clearUpdateRanges()
    buffer.addUpdateRange(0, buffer.array.length)
  }
  buffer.needsUpdate = true
}
