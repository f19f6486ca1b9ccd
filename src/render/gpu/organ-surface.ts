import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { toLinear } from '../color/parse-color.ts'
import type { Shot } from './shot.ts'

/** Light that has crossed a leaf is yellower than light that it has reflected. */
const LEAF_TRANSMISSION = [1.05, 0.72, 0.16]
const NO_TRANSMISSION = [0, 0, 0]

/** The colour of a mesh's highlights, and their exponent. */
export function specularOf({ material: { specular, shininess } }: ReferenceMesh): number[] {
  // Files give Phong highlights that are far too strong for linear light; every leaf has a little from its wax.
  const strength = 0.05 + 0.1 * Math.max(...toLinear(specular))
  return [strength, strength, strength, Math.min(Math.max(3 * shininess, 24), 200)]
}

/** The light that passes through an organ, for each unit that it reflects. */
export function transmissionOf({ stage, scene }: Shot, isThin: boolean): number[] {
  return scene.translucency && isThin && !stage.legend ? LEAF_TRANSMISSION : NO_TRANSMISSION
}
