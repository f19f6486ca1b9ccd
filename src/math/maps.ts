export { affine, fromPose, linear, place, translation } from './affine.ts'
export { convert } from './coordinates.ts'
export { compose, isClose, linearize, recenter } from './map-algebra.ts'
export { custom, identity } from './transformation.ts'
