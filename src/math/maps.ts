export { affine, fromPose, linear, type PlaceOptions, place, translation } from './affine.ts'
export { convert } from './coordinates.ts'
export { compose, isClose, linearize, recenter } from './map-algebra.ts'
export { type CustomMapOptions, custom, identity } from './transformation.ts'
