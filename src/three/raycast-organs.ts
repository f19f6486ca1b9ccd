import { type Intersection, Matrix4, type Object3D, type Ray, type Raycaster, Vector3 } from 'three'
import type { NodeEntity } from '../components/nodes.ts'
import { CURVE_SIZE, writeOrganPositions } from '../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../geometry/reference-mesh.ts'
import type { Stage, StagedBatch } from '../render/stage/stage.ts'
import { INSTANCE_SIZE } from '../systems/instances/buffers.ts'
import { CURVE_PART } from './follow-world.ts'

/** Where a ray meets an organ. `point` and `distance` are in the scene's space, as in any of three's intersections. */
export interface OrganHit extends Intersection {
  readonly node: NodeEntity
  /** The node's id, which stays valid after the entity has been given to another. */
  readonly id: number
  /** The display copy in which the organ was met, if it was not met in its own plant. */
  readonly copy?: { readonly node: NodeEntity; readonly id: number }
}

/** Organs as they are drawn. */
export interface RayTarget {
  readonly stage: Stage
  readonly blend: number
  /** From the world of the plants to the scene. */
  readonly matrixWorld: Matrix4
  /** What hits name as their object. */
  readonly object: Object3D
}

const instance = new Float64Array(CURVE_PART)
const matrix = new Float64Array(12)
const curve = new Float64Array(CURVE_SIZE)
const [a, b, c, point] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()]

/** The nearest hit on each organ that a ray meets, in no order. */
export function raycastOrgans({ stage, blend, matrixWorld, object }: RayTarget, raycaster: Raycaster): OrganHit[] {
  const ray = raycaster.ray.clone().applyMatrix4(new Matrix4().copy(matrixWorld).invert())
  const hits: OrganHit[] = []
  for (const batch of stage.batches) {
    const { mesh, colors } = batch
    const positions = new Float64Array(mesh.positions.length)
    for (let slot = 0; slot < batch.count; slot++) {
      if (colors?.[4 * slot + 3] === 0) continue
      blendInstance(batch, slot, blend)
      if (!passesNear(ray, mesh)) continue
      for (let part = 0; part < 12; part++) matrix[part] = instance[4 * (part % 3) + Math.floor(part / 3)]
      const bend = blendCurve(batch, slot, blend, stage.curves)
      writeOrganPositions({ mesh, matrix, taperBase: instance[12], taperTip: instance[13], curve: bend }, positions)
      const hit = nearestTriangle(mesh.triangles, positions, ray, matrixWorld, raycaster)
      if (hit) hits.push({ ...hit, object, node: batch.nodes[slot], id: batch.ids[slot] })
    }
  }
  return hits
}

function blendInstance({ data, previous = data }: StagedBatch, slot: number, blend: number): void {
  for (let part = 0, at = slot * INSTANCE_SIZE; part < CURVE_PART; part++, at++) {
    instance[part] = previous[at] + blend * (data[at] - previous[at])
  }
}

function blendCurve(batch: StagedBatch, slot: number, blend: number, curves: Float32Array): Float64Array | undefined {
  const at = slot * INSTANCE_SIZE + CURVE_PART
  const [from, to] = [(batch.previous ?? batch.data)[at] * CURVE_SIZE, batch.data[at] * CURVE_SIZE]
  if (from + to === 0) return undefined
  for (let part = 0; part < CURVE_SIZE; part++) {
    curve[part] = curves[from + part] + blend * (curves[to + part] - curves[from + part])
  }
  return curve
}

const axisLength = (axis: number): number =>
  Math.sqrt(instance[axis] ** 2 + instance[4 + axis] ** 2 + instance[8 + axis] ** 2)

/** Tests a sphere around the organ's base, which holds it however it is bent. */
function passesNear(ray: Ray, { bounds: { min, max } }: ReferenceMesh): boolean {
  const taper = Math.max(Math.abs(instance[12]), Math.abs(instance[13]))
  const girth = axisLength(1) * Math.max(-min[1], max[1]) + axisLength(2) * Math.max(-min[2], max[2])
  const radius = axisLength(0) * (max[0] - min[0]) + taper * girth
  point
    .set(instance[3], instance[7], instance[11])
    .addScaledVector(a.set(instance[0], instance[4], instance[8]), min[0])
  return ray.distanceSqToPoint(point) <= radius * radius
}

function nearestTriangle(
  triangles: Uint32Array,
  positions: Float64Array,
  ray: Ray,
  matrixWorld: Matrix4,
  raycaster: Raycaster,
): Omit<Intersection, 'object'> | undefined {
  let nearest: Omit<Intersection, 'object'> | undefined
  for (let corner = 0; corner < triangles.length; corner += 3) {
    a.fromArray(positions, 3 * triangles[corner])
    b.fromArray(positions, 3 * triangles[corner + 1])
    c.fromArray(positions, 3 * triangles[corner + 2])
    if (!ray.intersectTriangle(a, b, c, false, point)) continue
    const distance = point.applyMatrix4(matrixWorld).distanceTo(raycaster.ray.origin)
    if (distance >= raycaster.near && distance <= (nearest?.distance ?? raycaster.far)) {
      nearest = { distance, point: point.clone(), faceIndex: corner / 3 }
    }
  }
  return nearest
}
