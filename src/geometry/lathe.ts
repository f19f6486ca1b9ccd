import { badValue, checkCounts } from '../math/arguments.ts'
import * as splines from '../math/splines.ts'
import { type Axis, type PointList, readPoints, type Vector3 } from '../math/vector.ts'
import { choose } from '../options.ts'
import { type Generator, type GeneratorOptions, generate } from './generate.ts'
import type { ReferenceMesh } from './reference-mesh.ts'
import { checkGrid, checkPath, joinRings, type Surface } from './rings.ts'

/** How `latheMesh` turns its profile. */
export interface LatheOptions extends GeneratorOptions {
  /** Default: 8. */
  sides?: number
  /** Smooths the profile into this many segments. By default its points are the rings. */
  rows?: number
  /** Which of `curves` does the smoothing. Default: `profile`. */
  smoothing?: 'profile' | 'spline' | 'path'
  /** Default: x. */
  axis?: Axis
  /** Closes both ends. Default: false. */
  caps?: boolean
}

const LATHE: Generator = { caller: 'latheMesh', name: 'Lathe', options: ['sides', 'rows', 'smoothing', 'axis', 'caps'] }

const SMOOTHINGS: Record<string, (keys: PointList, segments: number) => PointList> = {
  profile: splines.profile,
  spline: splines.spline,
  path: splines.path,
}

const ABOUT: Record<Axis, (along: number, sine: number, cosine: number) => Vector3> = {
  x: (along, sine, cosine) => [along, sine, cosine],
  y: (along, sine, cosine) => [-sine, along, cosine],
  z: (along, sine, cosine) => [sine, cosine, along],
}

/** Revolves a profile of points [position along the axis, radius]. */
export function latheMesh(profile: PointList, options: LatheOptions = {}): ReferenceMesh {
  return generate(LATHE, [profile], options, () => {
    const { sides = 8, rows, smoothing, axis = 'x', caps = false } = options
    const keys = readPoints('latheMesh', 'profile', profile)
    checkPath('latheMesh', 'profile', keys)
    checkCounts('latheMesh', { sides }, 3)
    if (rows === undefined && smoothing === undefined) {
      const negative = keys.find((key) => key[1] < 0)
      if (negative) throw badValue('latheMesh', 'a radius', negative[1], 'a number of 0 or more')
      return revolve(keys, sides, axis, caps)
    }
    checkCounts('latheMesh', { rows: rows as number }, 1)
    return revolve(choose('smoothing', smoothing ?? 'profile', SMOOTHINGS)(keys, rows as number), sides, axis, caps)
  })
}

/** Negative radii count as 0. */
export function revolve(profile: PointList, sides: number, axis: Axis, hasCaps: boolean): Surface {
  const place = choose('axis', axis, ABOUT)
  checkGrid(profile.length, sides)
  // A profile that runs backwards turns the other way, so that it too faces outwards.
  const turn = profile[profile.length - 1][0] < profile[0][0] ? -1 : 1
  const rings = profile.map((point) =>
    Array.from({ length: sides }, (_, side) => {
      const angle = (2 * Math.PI * side) / sides
      const radius = Math.max(point[1], 0)
      return place(point[0], turn * radius * Math.sin(angle), radius * Math.cos(angle))
    }),
  )
  return joinRings(rings, true, hasCaps)
}
