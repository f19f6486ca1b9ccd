import { createMaterial, cylinderMesh, ellipsoidMesh, leafMesh, type ReferenceMesh } from '../../../index.ts'

const green = createMaterial({ diffuse: [0.3, 0.53, 0.19, 1], specular: [0.2, 0.2, 0.2, 1], shininess: 20 })
const paleGreen = createMaterial({ diffuse: [0.5, 0.66, 0.28, 1] })
const straw = createMaterial({ diffuse: [0.79, 0.68, 0.38, 1] })

/** A blade's length over its width. */
export const BLADE_SLENDERNESS = 9.5

export const BLADE = leafMesh({
  name: 'maize blade',
  material: green,
  outline: [0.3, 0.78, 0.97, 1, 0.97, 0.88, 0.7, 0.42, 0],
  rows: 16,
  fold: 22,
  twist: 25,
  wave: 0.1,
  waves: 4,
})

export const MAIZE_MESHES: Record<string, ReferenceMesh> = {
  Leaf: BLADE,
  Internode: cylinderMesh({ name: 'maize stem', material: paleGreen, sides: 6 }),
  Peduncle: cylinderMesh({ name: 'maize peduncle', material: paleGreen, sides: 4 }),
  Tassel: cylinderMesh({ name: 'maize tassel', material: straw, sides: 3, rows: 4, tipScale: 0.5, tapers: false }),
  Ear: ellipsoidMesh({ name: 'maize ear', material: paleGreen, sides: 7, rows: 6 }),
  Silk: leafMesh({ name: 'maize silk', material: straw, outline: [0.3, 0.7, 1, 0.9, 0.3], rows: 4, fold: 55 }),
}
