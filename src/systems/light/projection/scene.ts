import { allocate } from '../../../components/memory.ts'
import { readMatrix } from '../../../components/poses.ts'
import type { World } from '../../../components/world.ts'
import { meshArea } from '../../../geometry/mesh.ts'
import { writeOrganPositions } from '../../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../../geometry/reference-mesh.ts'
import { readShape } from '../../shapes/organs.ts'
import { type Receivers, unplaceable } from '../receivers.ts'
import { withRoom } from '../room.ts'

/** The receivers' triangles in the world. Arrays are indexed by receiver. */
export interface Scene {
  count: number
  /** Those of the shared meshes, not copies. */
  readonly triangles: Uint32Array[]
  positions: Float64Array
  /** Where each receiver's positions start, and then where the last one's end. */
  starts: Float64Array
  /** Six numbers a receiver: its least x, y and z, then its greatest. */
  boxes: Float64Array
  area: Float64Array
  transparency: Float64Array
  /** What each receiver's positions were made from: its mesh, and its matrix, taper and curve. */
  readonly meshes: (ReferenceMesh | undefined)[]
  shapes: Float64Array
}

const NO_TRIANGLES = new Uint32Array(0)
const SHAPE_SIZE = 15
const matrix = new Float64Array(12)

export function createScene({ memory }: World): Scene {
  const reals = (): Float64Array => allocate(memory, Float64Array, 0)
  return {
    count: -1,
    triangles: [],
    positions: reals(),
    starts: reals(),
    boxes: reals(),
    area: reals(),
    transparency: reals(),
    meshes: [],
    shapes: reals(),
  }
}

/** Brings the scene up to date with the world, and tells whether anything in it has changed. */
export function refreshScene(world: World, scene: Scene, receivers: Receivers): boolean {
  const isNew = layOut(world, scene, receivers)
  let hasChanged = isNew
  // Should an organ be refused, the next call starts afresh.
  scene.count = -1
  for (const { start, end, optics } of receivers.groups) {
    for (let at = start; at < end; at++) {
      hasChanged ||= scene.transparency[at] !== optics.transparency
      scene.transparency[at] = optics.transparency
      if (!noteShape(world, scene.shapes, receivers.nodes[at], at) && !isNew) continue
      hasChanged = true
      const shape = readShape(world, receivers.nodes[at], matrix)
      if (shape) writeOrganPositions(shape, scene.positions, scene.starts[at])
      measureOrgan(scene, at)
      if (!Number.isFinite(scene.area[at])) throw unplaceable(world, receivers.nodes[at])
    }
  }
  scene.count = receivers.count
  return hasChanged
}

/** Gives each receiver room for its mesh, and tells whether the layout is a new one. */
function layOut({ memory, geometry }: World, scene: Scene, { count, nodes }: Receivers): boolean {
  let isNew = scene.count !== count
  scene.starts = withRoom(memory, scene.starts, count + 1)
  scene.triangles.length = count
  scene.meshes.length = count
  for (let at = 0; at < count; at++) {
    const mesh = geometry.meshes[geometry.mesh[nodes[at]]]
    isNew ||= scene.meshes[at] !== mesh
    scene.meshes[at] = mesh
    scene.triangles[at] = mesh?.triangles ?? NO_TRIANGLES
    scene.starts[at + 1] = scene.starts[at] + (mesh?.positions.length ?? 0)
  }
  scene.shapes = withRoom(memory, scene.shapes, SHAPE_SIZE * count)
  scene.positions = withRoom(memory, scene.positions, scene.starts[count])
  scene.boxes = withRoom(memory, scene.boxes, 6 * count)
  scene.area = withRoom(memory, scene.area, count)
  scene.transparency = withRoom(memory, scene.transparency, count)
  return isNew
}

/** Keeps a receiver's shape, and tells whether it is a new one. */
function noteShape({ poses, geometry }: World, shapes: Float64Array, node: number, at: number): boolean {
  readMatrix(poses, node, matrix)
  let isNew = false
  for (let part = 0, to = SHAPE_SIZE * at; part < SHAPE_SIZE; part++, to++) {
    const value = part < 12 ? matrix[part] : part < 14 ? geometry.taper[2 * node + part - 12] : geometry.curve[node]
    isNew ||= !Object.is(shapes[to], value)
    shapes[to] = value
  }
  return isNew
}

function measureOrgan({ positions, starts, triangles, boxes, area }: Scene, at: number): void {
  const own = positions.subarray(starts[at], starts[at + 1])
  area[at] = meshArea({ positions: own, triangles: triangles[at] })
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity
    let greatest = -Infinity
    for (let from = axis; from < own.length; from += 3) {
      if (own[from] < least) least = own[from]
      if (own[from] > greatest) greatest = own[from]
    }
    boxes[6 * at + axis] = least
    boxes[6 * at + 3 + axis] = greatest
  }
}
