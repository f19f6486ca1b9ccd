import {
  Color,
  DoubleSide,
  type IUniform,
  type Material,
  MeshDepthMaterial,
  MeshDistanceMaterial,
  MeshStandardMaterial,
  RGBADepthPacking,
  SRGBColorSpace,
} from 'three'
import type { Color as Rgba } from '../geometry/material.ts'
import type { ReferenceMesh } from '../geometry/reference-mesh.ts'
import { badValue } from '../math/arguments.ts'
import { addOrganCode } from './organ-shader.ts'

/** Gives the material for the organs that share a mesh, or undefined for the usual one. `color` is the mesh's own. */
export type MaterialMaker = (mesh: ReferenceMesh, color: Color) => Material | undefined

export type Uniforms = Record<string, IUniform>

/** What a batch is drawn with: in the picture, in the shadow of a point light, and in that of any other. */
export interface OrganMaterials {
  readonly surface: Material
  readonly distance: Material
  readonly depth: Material
}

/** Both sides of an organ cast shadows, so its lit side is pushed back by its slope, or it would shade itself. */
const SHADOW_OFFSET = { polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 4 }

const colorOf = ([red, green, blue]: Rgba): Color => new Color().setRGB(red, green, blue, SRGBColorSpace)

export function createOrganMaterials(mesh: ReferenceMesh, uniforms: Uniforms, make?: MaterialMaker): OrganMaterials {
  const given = make?.(mesh, colorOf(mesh.material.diffuse))
  const surface = given === undefined ? usualMaterial(mesh) : copyMaterial(given)
  // Leaves are sheets, and a mirrored organ is wound the other way.
  surface.side = DoubleSide
  surface.forceSinglePass = true
  return {
    surface: shapeOrgans(surface, uniforms),
    distance: shapeOrgans(new MeshDistanceMaterial(SHADOW_OFFSET), uniforms),
    depth: shapeOrgans(new MeshDepthMaterial({ ...SHADOW_OFFSET, depthPacking: RGBADepthPacking }), uniforms),
  }
}

function usualMaterial({ name, material }: ReferenceMesh): Material {
  const opacity = material.diffuse[3]
  return new MeshStandardMaterial({
    name,
    color: colorOf(material.diffuse),
    emissive: colorOf(material.emission),
    // Blinn-Phong's exponent n matches a microfacet slope of √(2 / (n + 2)), which is the square of three's roughness.
    roughness: (2 / (Math.max(material.shininess, 0) + 2)) ** 0.25,
    opacity,
    transparent: opacity < 1,
  })
}

/** A copy, so that the host can go on using its material for other things. */
function copyMaterial(material: Material): Material {
  if (!material?.isMaterial || !material.type.startsWith('Mesh') || 'isNodeMaterial' in material) {
    const wanted = "one of three's mesh materials, such as a MeshToonMaterial"
    throw badValue('createPlants', 'what material returns', material?.type ?? material, wanted)
  }
  const { onBeforeCompile, customProgramCacheKey } = material
  return Object.assign(material.clone(), { onBeforeCompile, customProgramCacheKey })
}

function shapeOrgans(material: Material, uniforms: Uniforms): Material {
  const { onBeforeCompile } = material
  const key = `phytomer ${material.customProgramCacheKey()}`
  material.customProgramCacheKey = () => key
  material.onBeforeCompile = (shader, renderer) => {
    // Ours goes in last, directly after each of three's pieces, so that the host's code meets the shaped organ.
    onBeforeCompile.call(material, shader, renderer)
    Object.assign(shader.uniforms, uniforms)
    addOrganCode(shader)
  }
  return material
}
