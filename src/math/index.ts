export type { BezierCurve, Curve, MidribOptions } from './bezier.ts'
/** Curves through or near given points, for paths, profiles and midribs. */
export * as curves from './curves.ts'
export type { Tolerance } from './dense.ts'
/** Transformations of points in any dimension, with their inverses and their derivatives. */
export * as maps from './maps.ts'
export type { Pose } from './poses.ts'
/** Rigid poses, each a position and a rotation: to compose, invert and interpolate. */
export * as poses from './poses.ts'
export type { Quaternion } from './quaternion.ts'
export { createRandom, type Random } from './random.ts'
/** Rotations as unit quaternions, scalar first, and their other forms. Angles are in radians. */
export * as rotations from './rotations.ts'
export type { Transformation } from './transformation.ts'
export type { Axis, PointList, Vector3 } from './vector.ts'
