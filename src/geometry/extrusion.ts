import { vec3 } from 'gl-matrix'
import { PhytomerError } from '../error.ts'
import { badValue, checkCounts, checkNumbers, readNumbers } from '../math/arguments.ts'
import { addScaled, cross, type PointList, readPoints, subtract, unit, type Vector3 } from '../math/vector.ts'
import { type Generator, type GeneratorOptions, generate } from './generate.ts'
import type { ReferenceMesh } from './reference-mesh.ts'
import { checkGrid, checkPath, joinRings, type Surface } from './rings.ts'
import { circle } from './sections.ts'

/** One number for the whole path, or one for each of its points. */
export type AlongPath = number | ArrayLike<number>

/** How a section is carried along a path. */
export interface SweepOptions extends GeneratorOptions {
  /** Factors on the section's x. Default: 1. */
  widths?: AlongPath
  /** Factors on the section's y. Default: 1. */
  heights?: AlongPath
  /** Where the section's x points at each point of the path. By default it starts upwards. */
  normals?: PointList
  /** Whether each ring takes its orientation from the ring before (the default), or from the first. */
  torsion?: boolean
  /** Closes both ends. Default: false. */
  caps?: boolean
}

/** How `extrudeMesh` sweeps its section. Sizes are in the unit of the path. */
export interface ExtrusionOptions extends SweepOptions {
  /** Joins the section's last point to its first. Default: whether they coincide. */
  closed?: boolean
}

/** The section of a `tubeMesh`. Sizes are in the unit of the path. */
export interface TubeOptions extends SweepOptions {
  /** Default: 8. */
  sides?: number
  /** Default: 0.5. */
  radius?: number
  /** Factors on `radius`, for whichever of `widths` and `heights` is not given. */
  radii?: AlongPath
}

const SWEEP = ['widths', 'heights', 'normals', 'torsion', 'caps']
const EXTRUSION: Generator = { caller: 'extrudeMesh', name: 'Extrusion', options: [...SWEEP, 'closed'] }
const TUBE: Generator = { caller: 'tubeMesh', name: 'ExtrudedTube', options: [...SWEEP, 'sides', 'radius', 'radii'] }

/** Sweeps a section along a path. Along +x, the section's x points to +z and its y to +y. */
export function extrudeMesh(section: PointList, path: PointList, options: ExtrusionOptions = {}): ReferenceMesh {
  return generate(EXTRUSION, [section, path], options, () => {
    const points = readPoints('extrudeMesh', 'section', section)
    const endsMeet = vec3.distance(points[0], points[points.length - 1]) <= 1e-10
    const { closed = endsMeet && points.length >= 3, caps } = options
    if (closed && endsMeet) points.pop()
    if (points.length < 2) throw badValue('extrudeMesh', 'section', section, 'two or more different points')
    if (caps && !(closed && points.length >= 3)) {
      throw new PhytomerError('bad-option', 'extrudeMesh: caps need a closed section of three or more points.')
    }
    return sweep('extrudeMesh', points, closed, path, options)
  })
}

/** Sweeps a circle along a path. */
export function tubeMesh(path: PointList, options: TubeOptions = {}): ReferenceMesh {
  return generate(TUBE, [path], options, () => {
    const { sides = 8, radius = 0.5, radii = 1 } = options
    checkCounts('tubeMesh', { sides }, 3)
    checkNumbers('tubeMesh', { radius }, 0)
    const factors = readAlongPath('tubeMesh', 'radii', radii, readPoints('tubeMesh', 'path', path).length)
    const { widths = factors, heights = factors } = options
    return sweep('tubeMesh', circle({ sides, radius, closed: false }), true, path, { ...options, widths, heights })
  })
}

export function readAlongPath(caller: string, name: string, values: AlongPath, count: number): number[] {
  if (typeof values !== 'number') return readNumbers(caller, name, values, count)
  checkNumbers(caller, { [name]: values })
  return new Array(count).fill(values)
}

function sweep(caller: string, section: Vector3[], isClosed: boolean, path: PointList, options: SweepOptions): Surface {
  const points = readPoints(caller, 'path', path)
  checkPath(caller, 'path', points)
  checkGrid(points.length, section.length)
  const widths = readAlongPath(caller, 'widths', options.widths ?? 1, points.length)
  const heights = readAlongPath(caller, 'heights', options.heights ?? 1, points.length)
  const given = options.normals && readPoints(caller, 'normals', options.normals)
  if (given && given.length !== points.length)
    throw badValue(caller, 'normals', given, 'one for each point of the path')
  const tangents = tangentsOf(points)
  const rings = normalsOf(tangents, given, options.torsion ?? true).map((normal, ring) => {
    const side = cross(normal, tangents[ring])
    return section.map(([x, y, z]) => {
      const across = addScaled(addScaled(points[ring], normal, widths[ring] * x), side, heights[ring] * y)
      return addScaled(across, tangents[ring], z)
    })
  })
  return joinRings(rings, isClosed, options.caps ?? false)
}

function tangentsOf(points: Vector3[]): Vector3[] {
  let tangent: Vector3 = [1, 0, 0]
  return points.map((_, at) => {
    tangent = unit(subtract(points[Math.min(at + 1, points.length - 1)], points[Math.max(at - 1, 0)])) ?? tangent
    return tangent
  })
}

function normalsOf(tangents: Vector3[], given: Vector3[] | undefined, torsion: boolean): Vector3[] {
  const normals: Vector3[] = []
  for (const [ring, tangent] of tangents.entries()) {
    const spare: Vector3 = Math.abs(tangent[2]) < 0.95 ? [0, 0, 1] : [0, 1, 0]
    const seed = ring > 0 && !torsion ? normals[0] : (given?.[ring] ?? normals[ring - 1] ?? spare)
    normals.push(perpendicularPart(seed, tangent) ?? (perpendicularPart(spare, tangent) as Vector3))
  }
  return normals
}

function perpendicularPart(vector: Vector3, tangent: Vector3): Vector3 | undefined {
  return unit(addScaled(vector, tangent, -vec3.dot(vector, tangent)))
}
