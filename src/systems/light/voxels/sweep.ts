import type { Memory } from '../../../components/memory.ts'
import type { Direction } from '../../../weather/sky-sectors.ts'
import { withRoom } from '../room.ts'
import type { Grid } from './grid.ts'
import type { Lattice } from './lattice.ts'
import { SLOPES } from './samples.ts'

/** Working space for sending light through the grid. */
export interface Sweep {
  /** A sheet of parallel rays, one for each column and row, that moves through the layers. */
  rays: Float64Array
  /** By cell: the share of a ray that survives one visit. */
  passing: Float64Array
  /** By cell: the flux on a unit of area that faces the rays, for each unit of flux that comes in. */
  exposure: Float64Array
  /** By cell: the flux that came in, over all visits. */
  arriving: Float64Array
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

export function createSweep(): Sweep {
  const none = new Float64Array(0)
  return { rays: none, passing: none, exposure: none, arriving: none }
}

/** Gives a sweep room for the cells of a grid. Its rays belong to whichever thread uses it. */
export function fitSweep(memory: Memory, sweep: Sweep, { cellCount }: Grid): void {
  for (const name of ['passing', 'exposure', 'arriving'] as const)
    sweep[name] = withRoom(memory, sweep[name], cellCount)
}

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
function shadowsOf({ height }: Ring): number[] {
  return Object.values(SLOPES).map((cosine) => {
    const straight = height * cosine
    const across = Math.sqrt(Math.max(0, (1 - height * height) * (1 - cosine * cosine)))
    if (across <= straight) return straight
    return (2 / Math.PI) * (Math.sqrt(across * across - straight * straight) + straight * Math.asin(straight / across))
  })
}

/** Readies the cells for the directions of one ring. */
export function beginRing({ passing, exposure, arriving }: Sweep, { areas, cellCount }: Grid, ring: Ring): void {
  const perVisit = 1 / (ring.height * ring.visits)
  const shadows = shadowsOf(ring)
  const slanting = perVisit * shadows[0]
  const level = perVisit * shadows[1]
  const upright = perVisit * shadows[2]
  for (let cell = 0, at = 0; cell < cellCount; cell = (cell + 1) | 0, at = (at + 3) | 0) {
    const depth = slanting * areas[at] + level * areas[(at + 1) | 0] + upright * areas[(at + 2) | 0]
    // The series of (eˣ − 1)/x: quicker than Math.exp, the same on every machine, and safe in an empty cell.
    const series = 1 + depth * (1 / 2 + depth * (1 / 6 + depth * (1 / 24 + depth * (1 / 120))))
    const survival = 1 / (1 + depth * series)
    arriving[cell] = 0
    passing[cell] = survival
    exposure[cell] = survival * series * perVisit
  }
}

/** Lays out rays of one flux along a direction. An open scene gets enough of them that none comes round again. */
export function beginSheet(sweep: Sweep, lattice: Lattice, [x, y, z]: Direction, flux: number): Sheet {
  const slideX = (-x * lattice.height) / (z * lattice.width)
  const slideY = (-y * lattice.height) / (z * lattice.depth)
  const margin = (slide: number): number => (lattice.isPeriodic ? 0 : Math.ceil(Math.abs(slide) * lattice.layers) + 1)
  const columns = lattice.columns + margin(slideX)
  const rows = lattice.rows + margin(slideY)
  if (sweep.rays.length < columns * rows) sweep.rays = new Float64Array(2 * columns * rows)
  sweep.rays.fill(flux, 0, columns * rows)
  return { columns, rows, slideX, slideY }
}

/** By how many whole rays the sheet is out of line with the grid at a height, given in layers. */
function offsetAt(slide: number, height: number, size: number): number {
  return (((Math.round(slide * height) % size) + size) % size) | 0
}

/** What happens where the rays from `ray` on meet the cells from `cell` up to `end`. */
export type Crossing = (sweep: Sweep, cell: number, end: number, ray: number) => void

/** The cells note what comes in, and dim it. */
export function dim({ rays, passing, arriving }: Sweep, first: number, end: number, firstRay: number): void {
  let cell = first | 0
  let ray = firstRay | 0
  // Four at a time, since the compiler checks each array again in every turn of a loop.
  for (; ((cell + 3) | 0) < end; cell = (cell + 4) | 0, ray = (ray + 4) | 0) {
    const a = rays[ray],
      b = rays[(ray + 1) | 0],
      c = rays[(ray + 2) | 0],
      d = rays[(ray + 3) | 0]
    arriving[cell] += a
    arriving[(cell + 1) | 0] += b
    arriving[(cell + 2) | 0] += c
    arriving[(cell + 3) | 0] += d
    rays[ray] = a * passing[cell]
    rays[(ray + 1) | 0] = b * passing[(cell + 1) | 0]
    rays[(ray + 2) | 0] = c * passing[(cell + 2) | 0]
    rays[(ray + 3) | 0] = d * passing[(cell + 3) | 0]
  }
  for (; cell < end; cell++, ray++) {
    arriving[cell] += rays[ray]
    rays[ray] *= passing[cell]
  }
}

/** Moves the sheet to one of a layer's visits. Each ray meets at most one cell there, so no light is lost or made. */
export function crossLayer(
  sweep: Sweep,
  { layerStarts, runs }: Grid,
  sheet: Sheet,
  visit: number,
  visits: number,
  cross: Crossing,
): void {
  const columns = sheet.columns | 0
  const rows = sheet.rows | 0
  const layer = (visit / visits) | 0
  const offsetX = offsetAt(sheet.slideX, (visit + 0.5) / visits, columns)
  const offsetY = offsetAt(sheet.slideY, (visit + 0.5) / visits, rows)
  for (let at = 3 * layerStarts[layer], last = 3 * layerStarts[layer + 1]; at < last; at += 3) {
    const first = runs[at]
    const end = runs[at + 3]
    let row = runs[at + 1] + offsetY
    let column = runs[at + 2] + offsetX
    if (column >= columns) column -= columns
    if (row >= rows) row -= rows
    const edge = Math.min(end, first + rows - row)
    cross(sweep, first, edge, column * rows + row)
    if (edge < end) cross(sweep, edge, end, column * rows)
  }
}

/** Adds what came into each cell to the flux on each of its three kinds of surface. */
export function endRing(
  { exposure, arriving }: Sweep,
  from: number,
  to: number,
  ring: Ring,
  gains: Float64Array,
): void {
  const [slanting, level, upright] = shadowsOf(ring)
  for (let cell = from; cell < to; cell++) {
    const facing = arriving[cell] * exposure[cell]
    gains[3 * cell] += facing * slanting
    gains[3 * cell + 1] += facing * level
    gains[3 * cell + 2] += facing * upright
  }
}
