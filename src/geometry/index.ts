export { type ExtrusionOptions, extrudeMesh, type TubeOptions, tubeMesh } from './extrusion.ts'
export type { GeneratorOptions } from './generate.ts'
export { type LaminaOptions, laminaMesh } from './lamina.ts'
export { type LatheOptions, latheMesh } from './lathe.ts'
export { mapMesh, type PointMap } from './map-mesh.ts'
export { type Color, createMaterial, type Material } from './material.ts'
export { type Bounds, type Mesh, meshArea, meshBounds } from './mesh.ts'
export { areMeshesEqual } from './mesh-equality.ts'
export type { Placement } from './placement.ts'
/** Bends, twists and waves for `mapMesh` and prototypes. Each is a function from a point to a point. */
export * as pointMaps from './point-maps.ts'
export { definePrototype, type Prototype, type PrototypeDefinition, type PrototypeSource } from './prototype.ts'
export {
  createReferenceMesh,
  type MeshSource,
  type ReferenceMesh,
  type ReferenceMeshOptions,
} from './reference-mesh.ts'
/** Cross-sections for `extrudeMesh`. */
export * as sections from './sections.ts'
export { type LeafOptions, type LeafOutline, leafMesh } from './unit-leaf.ts'
export { type CylinderOptions, cylinderMesh, type EllipsoidOptions, ellipsoidMesh } from './unit-solids.ts'
