import { mat4 } from 'gl-matrix'
import type { NodeEntity } from '../../components/nodes.ts'
import { checkNode, tableOf, type World } from '../../components/world.ts'
import { fromMat4 } from '../../math/matrix.ts'
import { checkOptions } from '../../options.ts'
import { choicesOf } from './binding.ts'
import { type Convention, HEIGHT_AXIS, rulesOf, WIDTH_AXIS } from './conventions.ts'
import type { ColumnChoice } from './options.ts'
import type { Quantity } from './quantities.ts'
import { settingsOf } from './settings.ts'
import { or, readNumber, sourceOf } from './sources.ts'

/**
 * The matrix, laid out like that of `poseOf`, that one node's own sizes, angles and start point give, whatever its place
 * in the tree. As in PlantGeom.jl, local rotations act before the scale. The default convention is `default`.
 */
export function nodeTransform(world: World, node: NodeEntity, options: { convention?: Convention } = {}): Float64Array {
  checkNode(world, node)
  checkOptions('nodeTransform', options, ['convention'])
  const settings = settingsOf({ convention: options.convention ?? 'default' })
  const rules = rulesOf(settings.convention)
  const read = (names: readonly ColumnChoice[]): number =>
    readNumber(sourceOf(tableOf(world, node), names), world.nodes.row[node])
  const measure = (quantity: Quantity, fallback: number): number =>
    or(read(choicesOf(settings, rules, quantity)), fallback)
  const scale = [0, 0, 0]
  scale[rules.lengthAxis] = measure('length', 1)
  scale[WIDTH_AXIS[rules.lengthAxis]] = measure('width', 1)
  scale[HEIGHT_AXIS[rules.lengthAxis]] = measure('height', measure('width', 1))
  const matrix = mat4.fromScaling([], scale)
  for (const { names, axis, isGlobal, radiansPerUnit, pivot } of rules.rotations) {
    const angle = read(names) * radiansPerUnit
    if (Number.isNaN(angle)) continue
    const rotation = [mat4.fromXRotation, mat4.fromYRotation, mat4.fromZRotation][axis]([], angle)
    if (!isGlobal) {
      mat4.multiply(matrix, matrix, rotation)
      continue
    }
    const [x, y, z] = pivot.map((part) => (typeof part === 'number' ? part : or(read([part]), 0)))
    mat4.multiply(matrix, mat4.translate(rotation, rotation, [-x, -y, -z]), matrix)
    mat4.multiply(matrix, mat4.fromTranslation([], [x, y, z]), matrix)
  }
  const start = mat4.fromTranslation([], [measure('x', 0), measure('y', 0), measure('z', 0)])
  return fromMat4(mat4.multiply(matrix, start, matrix))
}
