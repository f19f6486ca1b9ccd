import { faceNormal } from '../../geometry/mesh.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { INSTANCE_SIZE, type InstanceBatch } from '../../systems/instances/buffers.ts'

const projections = new WeakMap<ReferenceMesh, Float64Array>()

/** A mesh's area as projected along x, y and z. */
export function projectedAreas(mesh: ReferenceMesh): Float64Array {
  let areas = projections.get(mesh)
  if (areas) return areas
  areas = new Float64Array(3)
  const normal = new Float64Array(3)
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    faceNormal(mesh, corner, normal)
    for (let axis = 0; axis < 3; axis++) areas[axis] += Math.abs(normal[axis]) / 2
  }
  projections.set(mesh, areas)
  return areas
}

/** Estimates the area of the organ in a slot, in m², from its mesh's projections. */
export function organArea({ mesh, data }: InstanceBatch): (slot: number) => number {
  const [alongX, alongY, alongZ] = projectedAreas(mesh)
  return (slot) => {
    const at = slot * INSTANCE_SIZE
    const taper = ((data[at + 12] + data[at + 13]) / 2) ** 2
    const x = data[at] ** 2 + data[at + 4] ** 2 + data[at + 8] ** 2
    const y = taper * (data[at + 1] ** 2 + data[at + 5] ** 2 + data[at + 9] ** 2)
    const z = taper * (data[at + 2] ** 2 + data[at + 6] ** 2 + data[at + 10] ** 2)
    return Math.sqrt(alongX ** 2 * y * z + alongY ** 2 * x * z + alongZ ** 2 * x * y)
  }
}
