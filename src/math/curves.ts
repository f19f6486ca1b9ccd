export { bezier, midrib } from './bezier.ts'
export { interpolate, path, profile, spline } from './splines.ts'
