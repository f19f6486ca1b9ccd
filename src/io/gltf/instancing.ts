import { mat3, quat } from 'gl-matrix'
import type { World } from '../../components/world.ts'
import type { OrganShape } from '../../geometry/organ-shape.ts'
import { cofactorsOf, fitsFloat32, shapeOf } from '../meshes/bake.ts'
import type { Organ } from '../meshes/organs.ts'

/** Organs that are one shape in one colour, each under its own translation, rotation and scale. */
export interface InstanceGroup {
  readonly shape: OrganShape
  readonly organs: Organ[]
  /** Ten numbers an organ, y up: translation, rotation as a quaternion, scale. */
  readonly transforms: number[]
}

/** Each group costs a viewer one draw call, so the smallest beyond this number are baked together. */
const MOST_GROUPS = 2048
/** The largest cosine between two axes that counts as square. Files give matrices to about seven digits. */
const SQUARE = 2e-6
/** Shapes are the same when their proportions agree to one part in this, the precision of a GPU's numbers. */
const STEPS = 2 ** 20

/** Sorts organs into groups that can be instanced, and the rest: those of a shape of their own, sheared or mirrored. */
export function groupInstances(world: World, organs: readonly Organ[]): { groups: InstanceGroup[]; rest: Organ[] } {
  const groups = new Map<string, InstanceGroup>()
  for (const organ of organs) {
    const whole = shapeOf(world, organ.node)
    const { shape, matrix } = factorShape(whole)
    const transform = decompose(matrix)
    if (!transform) continue
    const { mesh, curve } = world.geometry
    const proportions = [shape.taperBase, shape.taperTip, shape.matrix[8]].map((ratio) => Math.round(ratio * STEPS))
    if (!proportions.every(Number.isSafeInteger)) continue
    const key = `${mesh[organ.node]} ${curve[organ.node]} ${organ.color} ${proportions}`
    const group = groups.get(key) ?? { shape, organs: [], transforms: [] }
    groups.set(key, group)
    group.organs.push(organ)
    group.transforms.push(...transform)
  }
  const shared = [...groups.values()].filter((group) => group.organs.length > 1)
  const kept = shared.sort((a, b) => b.organs.length - a.organs.length).slice(0, MOST_GROUPS)
  const instanced = new Set(kept.flatMap((group) => group.organs))
  return { groups: kept, rest: organs.filter((organ) => !instanced.has(organ)) }
}

const STRAIGHT_MATRIX = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)

/** Parts a shape into one that others may share and the matrix that makes this organ of it. */
function factorShape(whole: OrganShape): { shape: OrganShape; matrix: Float64Array } {
  const { mesh, curve } = whole
  const matrix = whole.matrix.slice()
  const widest = Math.max(Math.abs(whole.taperBase), Math.abs(whole.taperTip))
  for (let at = 3; at < 9; at++) matrix[at] *= widest
  const flatAxis = [2, 1].find((axis) => mesh.bounds.min[axis] === 0 && mesh.bounds.max[axis] === 0)
  // No vertex depends on the axis across a flat mesh, so it may as well be square to the others. A bend follows z.
  if (flatAxis !== undefined && !(curve && flatAxis === 2 && lengthOf(matrix, 2) > 0)) {
    matrix.set(cofactorsOf(matrix).slice(3 * flatAxis, 3 * flatAxis + 3), 3 * flatAxis)
    resize(matrix, flatAxis, lengthOf(matrix, 0))
  }
  let local = STRAIGHT_MATRIX
  if (curve) {
    // A bend mixes x and z, so the instance must scale them alike, and the shared shape carries the thickness.
    local = STRAIGHT_MATRIX.with(8, flatAxis === 2 ? 1 : lengthOf(matrix, 2) / lengthOf(matrix, 0))
    resize(matrix, 2, lengthOf(matrix, 0))
  }
  const shape = { mesh, curve, matrix: local, taperBase: whole.taperBase / widest, taperTip: whole.taperTip / widest }
  return { shape, matrix }
}

const axes = new Float64Array(9)
const rotation = new Float64Array(4)
/** Takes z up to y up. */
const UPRIGHT = Float64Array.of(1, 0, 0, 0, 0, -1, 0, 1, 0)

function decompose(matrix: Float64Array): number[] | undefined {
  const scales = [0, 1, 2].map((axis) => lengthOf(matrix, axis))
  if (!fitsFloat32(matrix) || !scales.every((scale) => scale > 1e-12)) return undefined
  for (let at = 0; at < 9; at++) axes[at] = matrix[at] / scales[Math.floor(at / 3)]
  const isSquare = cofactorsOf(axes).every((value, at) => Math.abs(value - axes[at]) <= SQUARE)
  if (!isSquare) return undefined
  mat3.multiply(axes, UPRIGHT, axes)
  quat.normalize(rotation, quat.fromMat3(rotation, axes))
  return [matrix[9], matrix[11], -matrix[10], ...rotation, ...scales]
}

function lengthOf(m: Float64Array, axis: number): number {
  return Math.sqrt(m[3 * axis] ** 2 + m[3 * axis + 1] ** 2 + m[3 * axis + 2] ** 2)
}

function resize(matrix: Float64Array, axis: number, length: number): void {
  const factor = length / lengthOf(matrix, axis)
  for (let at = 3 * axis; at < 3 * axis + 3; at++) matrix[at] *= factor
}
