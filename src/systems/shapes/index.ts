export {
  addInternode,
  addLeaf,
  addPhytomer,
  growOrgan,
  type OrganGrowth,
  type OrganOptions,
  type PhytomerOptions,
} from './growth.ts'
export { areaOf, boundsOf, organArea, organMesh } from './measures.ts'
export { type MergedMesh, mergeMeshes, referenceMeshesOf } from './merge.ts'
export { type ComplexMergeOptions, mergeIntoComplexes } from './merge-into-complexes.ts'
export { type PlaceObjectOptions, placeObject } from './place-object.ts'
export { type PrototypeOverrides, prototypeParameters } from './prototypes.ts'
export { type SetOrganOptions, setOrgan, transformOrgan } from './set-organ.ts'
