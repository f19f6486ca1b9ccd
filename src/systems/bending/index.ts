export {
  type Beam,
  type FinalAngleOptions,
  finalAngle,
  localFlexion,
  segmentAngles,
} from '../../geometry/cantilever.ts'
export { type CantileverMapOptions, cantileverMap } from '../../geometry/cantilever-map.ts'
export { bendSegments, type SegmentOptions } from './bend-segments.ts'
export { updateBending } from './update-bending.ts'
