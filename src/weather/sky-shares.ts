import type { Direction } from './sky-sectors.ts'

/** The relative radiance of the sky towards `sector`, when `diffuse` is the diffuse share of the light. */
export type Brightness = (sector: Direction, sun: Direction, diffuse: number) => number

const angleBetween = (a: Direction, b: Direction): number =>
  Math.acos(Math.max(-1, Math.min(1, a[0] * b[0] + a[1] * b[1] + a[2] * b[2])))

/** The standard overcast sky (Moon and Spencer 1942). */
const overcast = (sector: Direction): number => (1 + 2 * sector[2]) / 3

const indicatrix = (angle: number): number => 0.91 + 10 * Math.exp(-3 * angle) + 0.45 * Math.cos(angle) ** 2

/** The CIE standard clear sky. */
function clear(sector: Direction, sun: Direction): number {
  const gradation = 1 - Math.exp(-0.32 / sector[2])
  return (indicatrix(angleBetween(sector, sun)) * gradation) / (0.27385 * indicatrix(Math.acos(Math.min(1, sun[2]))))
}

function mixed(sector: Direction, sun: Direction, diffuse: number): number {
  const clearSkyDiffuse = 0.847 - 1.61 * sector[2] + 1.04 * sector[2] ** 2
  const cloud = Math.max(0, (diffuse - clearSkyDiffuse) / (1 - clearSkyDiffuse))
  return cloud * overcast(sector) + (1 - cloud) * clear(sector, sun)
}

export const BRIGHTNESS = { mixed, overcast, uniform: () => 1 } satisfies Record<string, Brightness>

let weights = new Float64Array(0)

/** Adds `flux`, on the horizontal, to the sectors in proportion to the `radiance` of each, which is given `sun` and `setting`. */
export function spreadOverSectors(
  fluxes: Float64Array,
  sectors: readonly Direction[],
  flux: number,
  radiance: Brightness,
  sun: Direction,
  setting: number,
): void {
  if (flux === 0) return
  if (weights.length < sectors.length) weights = new Float64Array(sectors.length)
  let sum = 0
  for (let sector = 0; sector < sectors.length; sector++) {
    weights[sector] = radiance(sectors[sector], sun, setting) * sectors[sector][2]
    sum += weights[sector]
  }
  // A sun on the horizon may touch no sector.
  if (sum === 0) fluxes[nearestSector(sectors, sun)] += flux
  else for (let sector = 0; sector < sectors.length; sector++) fluxes[sector] += (flux * weights[sector]) / sum
}

function nearestSector(sectors: readonly Direction[], sun: Direction): number {
  const angles = sectors.map((sector) => angleBetween(sector, sun))
  return angles.indexOf(Math.min(...angles))
}

/** The overlap of a disc as wide as one of `count` sectors with a disc half as wide round the sun. */
export function sunOverlap(sector: Direction, sun: Direction, count: number): number {
  const R = Math.acos(1 - 1 / count)
  const r = R / 2
  const d = angleBetween(sector, sun)
  if (d >= R + r) return 0
  if (d <= R - r) return Math.PI * r * r
  return segment(R, r, d) + segment(r, R, d)
}

/** The part of a disc that lies beyond the chord where another, `d` away, cuts it. */
function segment(own: number, other: number, d: number): number {
  const half = Math.acos(Math.max(-1, Math.min(1, (d * d + own * own - other * other) / (2 * d * own))))
  return own * own * (half - Math.sin(2 * half) / 2)
}
