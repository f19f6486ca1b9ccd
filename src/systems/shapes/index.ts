export { areaOf, boundsOf, organArea, organMesh } from './measures.ts'
export { type MergedMesh, mergeMeshes, referenceMeshesOf } from './merge.ts'
export { type PrototypeOverrides, prototypeParameters } from './prototypes.ts'
