import { DEGREE } from './sun.ts'

/** A unit vector from the ground towards a source: east, north, up. */
export type Direction = readonly [x: number, y: number, z: number]

/** The numbers of sectors that a sky can be cut into. */
export const SECTOR_COUNTS: readonly number[] = [1, 6, 16, 46, 136, 406]

type Face = readonly [number, number, number]

interface Polyhedron {
  readonly points: readonly Direction[]
  /** All wound the same way. */
  readonly faces: readonly Face[]
}

const FIRST_RING = 26.57 * DEGREE
const turtles = new Map<number, readonly Direction[]>([[1, [[0, 0, 1]]]])

/** The directions of a turtle sky (den Dulk 1989), highest first. Its sectors count as having equal solid angles. */
export function skySectors(count: number): readonly Direction[] {
  let sectors = turtles.get(count)
  if (!sectors) {
    let solid = icosahedron()
    while (solid.points.length < 2 * count) solid = refine(solid)
    sectors = solid.points.filter((point) => point[2] > 0).sort((a, b) => Math.round(1e9 * (b[2] - a[2])))
    turtles.set(count, sectors)
  }
  return sectors
}

export function unitDirection(x: number, y: number, z: number): Direction {
  const length = Math.hypot(x, y, z)
  return [x / length, y / length, z / length]
}

function icosahedron(): Polyhedron {
  const turns = [0, 1, 2, 3, 4]
  const ring = (elevation: number, firstAzimuth: number): Direction[] =>
    turns.map((turn) => {
      const azimuth = (firstAzimuth + 72 * turn) * DEGREE
      return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)]
    })
  const faces = turns.flatMap((turn): Face[] => {
    const [upper, nextUpper] = [1 + turn, 1 + ((turn + 1) % 5)]
    const [lower, nextLower] = [upper + 5, nextUpper + 5]
    return [
      [0, upper, nextUpper],
      [upper, lower, nextUpper],
      [nextUpper, lower, nextLower],
      [11, nextLower, lower],
    ]
  })
  return { points: [[0, 0, 1], ...ring(FIRST_RING, 0), ...ring(-FIRST_RING, 36), [0, 0, -1]], faces }
}

/** Adds the centre of each face. In the convex hull that follows, each old edge gives way to the one that crosses it. */
function refine({ points, faces }: Polyhedron): Polyhedron {
  const centres = faces.map((face) => {
    const sum = (axis: number): number => face.reduce((total, point) => total + points[point][axis], 0)
    return unitDirection(sum(0), sum(1), sum(2))
  })
  const edges = faces.flatMap((face, number) =>
    face.map((from, corner) => ({ from, to: face[(corner + 1) % 3], centre: points.length + number })),
  )
  const centreBeside = new Map(edges.map(({ from, to, centre }) => [`${from} ${to}`, centre]))
  return {
    points: [...points, ...centres],
    faces: edges.map(({ from, to, centre }) => [from, centreBeside.get(`${to} ${from}`) as number, centre]),
  }
}
