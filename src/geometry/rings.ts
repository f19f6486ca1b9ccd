import { PhytomerError } from '../error.ts'
import { addScaled, scale, subtract, unit, type Vector3 } from '../math/vector.ts'

/** Coordinates and vertex indices while a mesh is being built. */
export interface Surface {
  positions: number[]
  triangles: number[]
}

const MOST_VERTICES = 2_000_000

/** Refuses a grid so fine that it can only be a mistake, before it takes the memory. */
export function checkGrid(rows: number, columns: number): void {
  if (rows * columns <= MOST_VERTICES) return
  const fault = `${rows} rows of ${columns} vertices are more than the ${MOST_VERTICES} that a generated mesh may have`
  throw new PhytomerError('bad-option', `${fault}. Use fewer rows, sides or columns.`)
}

/** Refuses a path or a profile that stays at one point. */
export function checkPath(caller: string, name: string, points: Vector3[]): void {
  if (points.some((point) => unit(subtract(point, points[0])))) return
  throw new PhytomerError('degenerate-path', `${caller}: the ${name} has no length. Give two or more different points.`)
}

/** Joins rings that have equally many points. An anticlockwise section gives triangles that face outwards. */
export function joinRings(rings: Vector3[][], isClosed: boolean, hasCaps: boolean): Surface {
  const size = rings[0].length
  const triangles: number[] = []
  const lastRing = (rings.length - 1) * size
  for (let ring = 0; ring < lastRing; ring += size) {
    for (let point = 0; point < (isClosed ? size : size - 1); point++) {
      const a = ring + point
      const b = ring + ((point + 1) % size)
      triangles.push(a, b + size, b, a, a + size, b + size)
    }
  }
  const positions = rings.flat(2)
  if (!hasCaps) return { positions, triangles }
  const centre = lastRing + size
  positions.push(...meanOf(rings[0]), ...meanOf(rings[rings.length - 1]))
  for (let point = 0; point < size; point++) {
    const next = (point + 1) % size
    triangles.push(centre, point, next, centre + 1, lastRing + next, lastRing + point)
  }
  return { positions, triangles }
}

function meanOf(points: Vector3[]): Vector3 {
  return scale(
    points.reduce((sum, point) => addScaled(sum, point)),
    1 / points.length,
  )
}
