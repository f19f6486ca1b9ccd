// What a bridge to any other engine does: copy the changed ranges of the instance buffers, and shape each vertex.
import { vec3 } from 'gl-matrix'
import { changedRanges, INSTANCE_SIZE, instancesOf, updateGeometry, updateInstances, type World } from 'phytomer'

/** Stand-ins for an engine's GPU buffers. */
export interface Mirror {
  revision: number
  /** By the key of each batch. */
  buffers: Map<number, Float32Array>
}

/** Brings the mirror up to date, and returns how many organs it copied. */
export function upload(world: World, mirror: Mirror): number {
  updateGeometry(world)
  updateInstances(world)
  const { batches, revision } = instancesOf(world)
  const kept = new Map<number, Float32Array>()
  let copied = 0
  for (const batch of batches) {
    const old = mirror.buffers.get(batch.key)
    const buffer = old?.length === batch.data.length ? old : new Float32Array(batch.data.length)
    for (const [first, end] of changedRanges(batch, buffer === old ? mirror.revision : -1)) {
      buffer.set(batch.data.subarray(first * INSTANCE_SIZE, end * INSTANCE_SIZE), first * INSTANCE_SIZE)
      copied += end - first
    }
    kept.set(batch.key, buffer)
  }
  Object.assign(mirror, { revision, buffers: kept })
  return copied
}

const SAMPLES = 32

/** The vertex shader: from a vertex of a mesh whose x runs from `x0` to `x1`, and one instance, to a point of the world. */
export function shapeVertex(
  [x, y, z]: vec3,
  x0: number,
  x1: number,
  instance: Float32Array,
  curves: Float32Array,
): vec3 {
  const [X, Y, Z, origin] = [0, 1, 2, 3].map((at): vec3 => [instance[at], instance[4 + at], instance[8 + at]])
  const [taperBase, taperTip, curve] = instance.subarray(12)
  const share = x1 > x0 ? (x - x0) / (x1 - x0) : 0
  const taper = taperBase + share * (taperTip - taperBase)
  const sum = (...terms: [vec3, number][]): vec3 =>
    terms.reduce((point, [axis, factor]) => vec3.scaleAndAdd(point, point, axis, factor), vec3.clone(origin))
  if (curve === 0) return sum([X, x], [Y, taper * y], [Z, taper * z])

  const place = share * (SAMPLES - 1)
  const sample = Math.min(Math.floor(place), SAMPLES - 2)
  const [cx, cz, tx, tz] = [0, 1, 2, 3].map((part) => {
    const at = 4 * (SAMPLES * curve + sample) + part
    return curves[at] + (place - sample) * (curves[at + 4] - curves[at])
  })
  const heading = vec3.normalize(vec3.create(), X)
  const normal = vec3.normalize(vec3.create(), vec3.length(Z) > 0 ? Z : vec3.cross(vec3.create(), X, Y))
  const length = (x1 - x0) * vec3.length(X)
  const height = taper * z * vec3.length(Z)
  return sum([X, x0], [Y, taper * y], [heading, length * cx - height * tz], [normal, length * cz + height * tx])
}
