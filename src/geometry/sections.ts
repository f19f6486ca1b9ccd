import { checkCounts, checkNumbers } from '../math/arguments.ts'
import { RADIANS_PER_DEGREE, type Vector3 } from '../math/vector.ts'
import { checkOptions } from '../options.ts'

/** A regular polygon in the xy plane, by default of 8 sides and radius ½. `closed` (the default) repeats its first point. */
export function circle(options: { sides?: number; radius?: number; closed?: boolean } = {}): Vector3[] {
  checkOptions('sections.circle', options, ['sides', 'radius', 'closed'])
  const { sides = 8, radius = 0.5, closed = true } = options
  checkCounts('sections.circle', { sides }, 3)
  checkNumbers('sections.circle', { radius }, 0)
  return Array.from({ length: closed ? sides + 1 : sides }, (_, side) => {
    const angle = (2 * Math.PI * (side % sides)) / sides
    return [radius * Math.cos(angle), radius * Math.sin(angle), 0]
  })
}

/** The V of a folded leaflet: two arms of length `scale` (½) that open by `angle` degrees (40) towards −y. */
export function leaflet(options: { angle?: number; scale?: number } = {}): Vector3[] {
  checkOptions('sections.leaflet', options, ['angle', 'scale'])
  const { angle = 40, scale = 0.5 } = options
  checkNumbers('sections.leaflet', { angle, scale })
  const x = scale * Math.sin((angle * RADIANS_PER_DEGREE) / 2)
  const y = -scale * Math.cos((angle * RADIANS_PER_DEGREE) / 2)
  return [
    [-x, y, 0],
    [0, 0, 0],
    [x, y, 0],
  ]
}
