import { badMesh, type MeshDraft } from './import-mesh.ts'

/** Corners in one concave face. Cutting it into triangles takes more than linear time. */
const MOST_CONCAVE_CORNERS = 1000

/** Twice the signed area of three corners, positive when they turn as the face does. */
type Turn = (a: number, b: number, c: number) => number

/** Adds a face as triangles. A concave one, such as a lobed leaf, is cut by clipping ears so that it keeps its outline. */
export function addPolygon(draft: MeshDraft, corners: readonly number[], place: () => string): void {
  const ring = corners.length > 3 ? clipEars(draft, corners, place) : corners
  for (let at = 2; at < ring.length; at++) draft.triangles.push(ring[0], ring[at - 1], ring[at])
}

/** Returns the convex ring that is left. */
function clipEars({ positions, triangles }: MeshDraft, corners: readonly number[], place: () => string): number[] {
  const turn = turnInPlane(positions, corners)
  const ring = [...corners]
  const around = (at: number): [number, number, number] => [
    ring[(at + ring.length - 1) % ring.length],
    ring[at],
    ring[(at + 1) % ring.length],
  ]
  const findDents = (): number[] => ring.filter((_, at) => turn(...around(at)) < 0)
  let dents = findDents()
  if (dents.length > 0 && ring.length > MOST_CONCAVE_CORNERS) {
    throw badMesh(place(), `a concave face has over ${MOST_CONCAVE_CORNERS} corners. Export the mesh as triangles.`)
  }
  for (let at = 0, misses = 0; dents.length > 0 && ring.length > 3 && misses < ring.length; at %= ring.length) {
    const [a, b, c] = around(at)
    const holds = (p: number): boolean =>
      p !== a && p !== c && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0
    if (turn(a, b, c) > 0 && !dents.some(holds)) {
      triangles.push(a, b, c)
      ring.splice(at, 1)
      dents = findDents()
      misses = 0
    } else {
      at++
      misses++
    }
  }
  return ring
}

/** Measures turns in the coordinate plane on which the face has its largest shadow. */
function turnInPlane(positions: readonly number[], corners: readonly number[]): Turn {
  const turns = [0, 1, 2].map((u): Turn => {
    const v = (u + 1) % 3
    return (a, b, c) =>
      (positions[3 * b + u] - positions[3 * a + u]) * (positions[3 * c + v] - positions[3 * a + v]) -
      (positions[3 * b + v] - positions[3 * a + v]) * (positions[3 * c + u] - positions[3 * a + u])
  })
  const areas = turns.map((turn) =>
    corners.reduce((sum, corner, at) => (at < 2 ? sum : sum + turn(corners[0], corners[at - 1], corner)), 0),
  )
  const best = areas.reduce((widest, area, at) => (Math.abs(area) > Math.abs(areas[widest]) ? at : widest), 0)
  return areas[best] >= 0 ? turns[best] : (a, b, c) => -turns[best](a, b, c)
}
