export type { BezierCurve, Curve, MidribOptions } from './bezier.ts'
export * as curves from './curves.ts'
export { createRandom, type Random } from './random.ts'
export type { Axis, PointList, Vector3 } from './vector.ts'
