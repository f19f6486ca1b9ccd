import { MeshoptSimplifier } from 'meshoptimizer/simplifier'
import { meshArea } from '../../geometry/mesh.ts'
import { CURVE_SAMPLES, CURVE_SIZE, writeOrganPositions } from '../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { INSTANCE_SIZE } from '../../systems/instances/buffers.ts'
import type { StagedBatch } from '../stage/stage.ts'

/** Fewer triangles over the vertices of a mesh. */
export interface MeshLevel {
  readonly triangles: Uint32Array
  /** How far it strays from the mesh, as a share of the organ's size. */
  readonly error: number
  /** The factor on the organ's width that gives it its area back. */
  readonly widening: number
}

export const MOST_MESH_LEVELS = 8
/** A level that keeps less of the area than this has lost a part of the organ, which no widening brings back. */
const LEAST_AREA = 0.55
/** Radians through which the organ that is simplified bends, if any of its batch does. */
const BEND = 2

const ARC = Float64Array.from({ length: CURVE_SIZE }, (_, at) => {
  const angle = (BEND * (at >> 2)) / (CURVE_SAMPLES - 1)
  return [Math.sin(angle) / BEND, (Math.cos(angle) - 1) / BEND, Math.cos(angle), -Math.sin(angle)][at & 3]
})

let isReady = false
/** Until the simplifier has been compiled, and for good where WebAssembly is forbidden, meshes are drawn whole. */
export const simplifierReady: Promise<void> = Promise.resolve(MeshoptSimplifier.ready).then(
  () => {
    isReady = MeshoptSimplifier.supported
  },
  () => {},
)

const known = new WeakMap<ReferenceMesh, Map<string, MeshLevel[]>>()

/** The levels of a batch's mesh, from the whole to the coarsest, made for the proportions of its usual organ. */
export function meshLevelsOf(batch: StagedBatch): MeshLevel[] {
  const { mesh, hasCurves } = batch
  const whole = { triangles: mesh.triangles, error: 0, widening: 1 }
  if (!isReady || mesh.triangles.length <= 6) return [whole]
  const proportions = proportionsOf(batch)
  const ofMesh = known.get(mesh) ?? new Map<string, MeshLevel[]>()
  const key = [hasCurves, ...proportions].join()
  const levels = ofMesh.get(key) ?? [whole, ...simplify(mesh, proportions, hasCurves)]
  known.set(mesh, ofMesh.set(key, levels))
  return levels
}

/** The mean scales of y and z against that of x, to a power of two, over a sample of the organs. */
function proportionsOf({ data, count }: StagedBatch): number[] {
  const sums = [0, 0, 0]
  for (let slot = 0; slot < count; slot += Math.ceil(count / 64)) {
    const at = slot * INSTANCE_SIZE
    for (let axis = 0; axis < 3; axis++) {
      sums[axis] += Math.hypot(data[at + axis], data[at + 4 + axis], data[at + 8 + axis]) || 0
    }
  }
  return [1, 2].map((axis) => 2 ** Math.round(Math.log2(sums[axis] / sums[0])))
}

function simplify(mesh: ReferenceMesh, [y, z]: readonly number[], isBent: boolean): MeshLevel[] {
  const positions = new Float64Array(mesh.positions.length)
  const matrix = Float64Array.of(1, 0, 0, 0, y, 0, 0, 0, z, 0, 0, 0)
  writeOrganPositions({ mesh, matrix, taperBase: 1, taperTip: 1, curve: isBent ? ARC : undefined }, positions)
  const points = Float32Array.from(positions)
  if (!points.every(Number.isFinite)) return []
  // Vertices that differ only in their normals would otherwise be kept as seams.
  const welded = MeshoptSimplifier.generatePositionRemap(points, 3)
  const corners = mesh.triangles.map((vertex) => welded[vertex])
  const area = meshArea({ positions, triangles: corners })
  const levels: MeshLevel[] = []
  for (let most = corners.length; most > 3 && levels.length < MOST_MESH_LEVELS - 1; ) {
    const [triangles, error] = MeshoptSimplifier.simplify(corners, points, 3, 3 * Math.floor(most / 6), 1)
    const share = meshArea({ positions, triangles }) / area
    if (triangles.length >= most || !(share >= LEAST_AREA)) break
    levels.push({ triangles, error, widening: 1 / share })
    most = triangles.length
  }
  return levels
}
