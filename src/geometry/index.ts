export { type Color, createMaterial, type Material } from './material.ts'
export { type Bounds, type Mesh, meshArea, meshBounds } from './mesh.ts'
export { createReferenceMesh, type ReferenceMesh, type ReferenceMeshOptions } from './reference-mesh.ts'
