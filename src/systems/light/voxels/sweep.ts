import type { Direction } from '../../../weather/sky-sectors.ts'
import type { Lattice } from './lattice.ts'
import { SLOPES } from './samples.ts'

/** Working space for sending light through the grid. */
export interface Sweep {
  /** Sheets of parallel rays, one for each column and row, that move through the layers. They belong to one thread. */
  rays: Float64Array
  /** By cell: the flux on a unit of area that faces the rays. */
  facing: Float64Array
}

/** Directions of one elevation. Leaves count as evenly spread in azimuth, so a cell is equally dense for them all. */
export interface Ring {
  /** The sine of the elevation. */
  readonly height: number
  /** How many times a ray is moved and dimmed within one layer. */
  readonly visits: number
  /** Numbers of directions. */
  readonly members: number[]
}

/** The size of the sheet of rays for one direction, and how far it slides in each layer, in voxels. */
export interface Sheet {
  readonly columns: number
  readonly rows: number
  readonly slideX: number
  readonly slideY: number
}

const MOST_VISITS = 4

export const createSweep = (): Sweep => ({ rays: new Float64Array(0), facing: new Float64Array(0) })

export function ringsOf(directions: readonly Direction[]): Ring[] {
  const rings: Ring[] = []
  directions.forEach(([x, y, height], number) => {
    const last = rings.at(-1)
    if (last && Math.abs(last.height - height) < 1e-9) last.members.push(number)
    // A ray jumps at most three voxels sideways, unless it is nearly level.
    else
      rings.push({
        height,
        visits: Math.min(MOST_VISITS, Math.ceil(Math.hypot(x, y) / height / 3) || 1),
        members: [number],
      })
  })
  return rings
}

/** The shadow on a plane that faces the rays, of a unit of area of each kind of surface. */
export function shadowsOf({ height }: Ring): number[] {
  return Object.values(SLOPES).map((cosine) => {
    const straight = height * cosine
    const across = Math.sqrt(Math.max(0, (1 - height * height) * (1 - cosine * cosine)))
    if (across <= straight) return straight
    return (2 / Math.PI) * (Math.sqrt(across * across - straight * straight) + straight * Math.asin(straight / across))
  })
}

/** The series of (eˣ − 1)/x: quicker than Math.exp, the same on every machine, and safe in an empty cell. */
export function seriesOf(depth: number): number {
  return 1 + depth * (1 / 2 + depth * (1 / 6 + depth * (1 / 24 + depth * (1 / 120))))
}

/** An open scene gets enough rays that none comes round again. */
export function sheetOf(lattice: Lattice, [x, y, z]: Direction): Sheet {
  const slideX = (-x * lattice.height) / (z * lattice.width)
  const slideY = (-y * lattice.height) / (z * lattice.depth)
  const margin = (slide: number): number => (lattice.isPeriodic ? 0 : Math.ceil(Math.abs(slide) * lattice.layers) + 1)
  const columns = lattice.columns + margin(slideX)
  const rows = lattice.rows + margin(slideY)
  return { columns, rows, slideX, slideY }
}

/** By how many whole rays the sheet is out of line with the grid at a height, given in layers. */
export function offsetAt(slide: number, height: number, size: number): number {
  return (((Math.round(slide * height) % size) + size) % size) | 0
}

/** Adds the flux that faces a ring's rays in each cell to that on each of its three kinds of surface. */
export function addRing(facing: Float64Array, from: number, to: number, ring: Ring, gains: Float64Array): void {
  const [slanting, level, upright] = shadowsOf(ring)
  for (let cell = from | 0, at = 3 * cell; cell < to; cell = (cell + 1) | 0, at = (at + 3) | 0) {
    const flux = facing[cell]
    gains[at] += flux * slanting
    gains[(at + 1) | 0] += flux * level
    gains[(at + 2) | 0] += flux * upright
  }
}
