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

/** A material with the given parts; the rest are those of a matt light grey. */
export function createMaterial(parts: Partial<Material> = {}): Material {
  return {
    emission: parts.emission ?? [0, 0, 0, 1],
    ambient: parts.ambient ?? [0.2, 0.2, 0.2, 1],
    diffuse: parts.diffuse ?? [GREY, GREY, GREY, 1],
    specular: parts.specular ?? [0, 0, 0, 1],
    shininess: parts.shininess ?? 0,
  }
}
