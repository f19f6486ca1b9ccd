import { createMaterial, createRandom, createReferenceMesh, meshArea, type ReferenceMesh } from '../../../index.ts'
import { ramp } from '../ramp.ts'

/** Segments of a rachis. Each bears one organ of leaflets on either side. */
export const SEGMENTS = 10
/** The longest leaflet's length over that of the rachis. */
export const LEAFLET_SHARE = 0.2
const LEAFLETS_A_SIDE = 11
/** In lengths of the longest leaflet. */
const SEGMENT_LENGTH = 1 / (SEGMENTS * LEAFLET_SHARE)
const LEAFLET_WIDTH = 0.058
/** Radians above the frond's plane. Neighbours stand in different planes, which gives an oil palm its ragged look. */
const PLANES = [0.55, -0.3, 0.12]
/** Each corner's share of the length and of the width. */
const OUTLINE = [
  [0, 0],
  [0.2, -0.5],
  [0.2, 0.5],
  [0.64, -0.46],
  [0.64, 0.46],
  [1, 0],
]
const TRIANGLES = [0, 1, 2, 1, 3, 2, 2, 3, 4, 3, 5, 4]

const green = createMaterial({ diffuse: [0.22, 0.42, 0.14, 1], specular: [0.25, 0.25, 0.25, 1], shininess: 30 })

/** The corners of the leaflet at `place` along the rachis, from 0 to 1: outwards, forwards from its base, and upwards. */
function leaflet(place: number, plane: number, random: () => number): number[][] {
  const length = (0.4 + 0.6 * ramp(place, -0.08, 0.35) - 0.55 * ramp(place, 0.5, 1.1)) * (0.92 + 0.16 * random())
  const sweep = 0.3 + 0.35 * place + 0.6 * place ** 8 + 0.14 * (random() - 0.5)
  const lift = (plane + 0.25 * (random() - 0.5)) * (1 - 0.8 * ramp(place, 0.5, 1))
  const roll = 1.1 * (random() - 0.3)
  return OUTLINE.map(([along, across]) => {
    const side = across * LEAFLET_WIDTH * Math.cos(roll)
    const up = across * LEAFLET_WIDTH * Math.sin(roll)
    const out = along * length * Math.cos(sweep) - side * Math.sin(sweep)
    const forward = along * length * Math.sin(sweep) + side * Math.cos(sweep)
    return [out * Math.cos(lift) - up * Math.sin(lift), forward, out * Math.sin(lift) + up * Math.cos(lift)]
  })
}

/** The leaflets of one side of a segment point along x, so that they bend as one cantilever. The rachis lies along y. */
function comb(number: number): ReferenceMesh {
  const random = createRandom(number + 1)
  const segment = number >> 1
  const side = sideOf(number)
  const positions: number[] = []
  const triangles: number[] = []
  for (let at = 0; at < LEAFLETS_A_SIDE; at++) {
    const share = (at + 0.2 + 0.8 * random()) / LEAFLETS_A_SIDE
    for (const [out, forward, up] of leaflet((segment + share) / SEGMENTS, PLANES[at % PLANES.length], random)) {
      positions.push(out, -side * (share * SEGMENT_LENGTH + forward), up)
    }
    const corners = TRIANGLES.map((corner) => corner + at * OUTLINE.length)
    triangles.push(...(side > 0 ? corners.reverse() : corners))
  }
  return createReferenceMesh(
    { positions, triangles },
    { name: `palm leaflets ${number}`, material: green, isUnit: true },
  )
}

/** Combs are numbered from the base of the frond: the left (1), then the right (−1) of each segment. */
export function sideOf(comb: number): number {
  return comb % 2 ? -1 : 1
}

/** The meshes of a frond's leaflets. An organ names its own in the attribute `prototype`. */
export const COMBS = Array.from({ length: 2 * SEGMENTS }, (_, number) => comb(number))

/** Each comb's area over the square of the rachis' length. */
export const COMB_FILLS = COMBS.map((mesh) => meshArea(mesh) * LEAFLET_SHARE ** 2)
/** The same for all the leaflets of a frond. */
export const FROND_FILL = COMB_FILLS.reduce((sum, fill) => sum + fill)
