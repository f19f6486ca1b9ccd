import type { Document, Material } from '@gltf-transform/core'
import type { Material as Phong } from '../../geometry/material.ts'
import { toUnitRange } from '../meshes/organs.ts'

/** glTF's colours are linear, and ours are sRGB (IEC 61966-2-1). */
export function toLinear(channel: number): number {
  return channel <= 0.04045 ? channel / 12.92 : Math.min(((channel + 0.055) / 1.055) ** 2.4, 1)
}

export function toSrgb(channel: number): number {
  return channel <= 0.0031308 ? channel * 12.92 : 1.055 * channel ** (1 / 2.4) - 0.055
}

/** Gives a document's two-sided material for a Phong material shown in some sRGB channels. Equal ones are shared. */
export function materialLibrary(document: Document): (name: string, phong: Phong, channels: number[]) => Material {
  const materials = new Map<string, Material>()
  return (name, { diffuse, emission, specular, shininess }, channels) => {
    const [red, green, blue] = channels.map(toLinear)
    const alpha = toUnitRange(diffuse[3])
    const glow = emission.map((channel) => toLinear(toUnitRange(channel)))
    // The width of a Beckmann lobe that matches the Phong exponent (Walter et al. 2007); glTF squares its roughness.
    const isMatt = specular[0] + specular[1] + specular[2] === 0
    const roughness = isMatt ? 1 : toUnitRange((2 / (shininess + 2)) ** 0.25)
    const key = String([red, green, blue, alpha, glow, roughness])
    const material =
      materials.get(key) ??
      document
        .createMaterial(name)
        .setBaseColorFactor([red, green, blue, alpha])
        .setEmissiveFactor([glow[0], glow[1], glow[2]])
        .setAlphaMode(alpha < 1 ? 'BLEND' : 'OPAQUE')
        .setMetallicFactor(0)
        .setRoughnessFactor(roughness)
        .setDoubleSided(true)
    materials.set(key, material)
    return material
  }
}
