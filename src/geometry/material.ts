import { badValue, checkNumbers, readNumbers } from '../math/arguments.ts'
import { checkOptions } from '../options.ts'

/** Red, green, blue and alpha, each from 0 to 1, in sRGB. */
export type Color = readonly [red: number, green: number, blue: number, alpha: number]

/** A Phong material. Only the alpha of `diffuse` means transparency. */
export interface Material {
  readonly emission: Color
  readonly ambient: Color
  readonly diffuse: Color
  readonly specular: Color
  readonly shininess: number
}

const GREY = 220 / 255
const COLORS = ['emission', 'ambient', 'diffuse', 'specular'] as const

/** A material with the given parts; the rest are those of a matt light grey. */
export function createMaterial(parts: Partial<Material> = {}): Material {
  checkOptions('createMaterial', parts, [...COLORS, 'shininess'])
  return checkMaterial({
    emission: parts.emission ?? [0, 0, 0, 1],
    ambient: parts.ambient ?? [0.2, 0.2, 0.2, 1],
    diffuse: parts.diffuse ?? [GREY, GREY, GREY, 1],
    specular: parts.specular ?? [0, 0, 0, 1],
    shininess: parts.shininess ?? 0,
  })
}

/** Refuses what is not a whole material. */
export function checkMaterial(material: Material): Material {
  if (!material?.diffuse) throw badValue('A mesh', 'material', material, 'the result of createMaterial')
  for (const part of COLORS) readNumbers('A material', `${part} (red, green, blue, alpha)`, material[part], 4)
  checkNumbers('A material', { shininess: material.shininess })
  return material
}
