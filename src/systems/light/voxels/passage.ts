import type { Memory } from '../../../components/memory.ts'
import type { Direction } from '../../../weather/sky-sectors.ts'
import { withRoom } from '../room.ts'
import type { Grid } from './grid.ts'
import type { Lattice } from './lattice.ts'
import { offsetAt, type Ring, type Sheet, seriesOf, shadowsOf, sheetOf } from './sweep.ts'

/** Working space for sending scattered light through the grid, one direction at a time. */
export interface Passage {
  /** A sheet of parallel rays, one for each column and row, that moves through the layers. */
  rays: Float64Array
  /** By cell: the share of a ray that survives one visit. */
  passing: Float64Array
  /** By cell: the flux on a unit of area that faces the rays, for each unit of flux that comes in. */
  exposure: Float64Array
  /** By cell: the flux that came in, over all visits. */
  arriving: Float64Array
}

export function createPassage(): Passage {
  const none = new Float64Array(0)
  return { rays: none, passing: none, exposure: none, arriving: none }
}

/** Gives a passage room for the cells of a grid. */
export function fitPassage(memory: Memory, passage: Passage, { cellCount }: Grid): void {
  for (const name of ['passing', 'exposure', 'arriving'] as const)
    passage[name] = withRoom(memory, passage[name], cellCount)
}

/** Readies the cells for the directions of one ring. */
export function beginRing({ passing, exposure, arriving }: Passage, { areas, cellCount }: Grid, ring: Ring): void {
  const perVisit = 1 / (ring.height * ring.visits)
  const shadows = shadowsOf(ring)
  const slanting = perVisit * shadows[0]
  const level = perVisit * shadows[1]
  const upright = perVisit * shadows[2]
  for (let cell = 0, at = 0; cell < cellCount; cell = (cell + 1) | 0, at = (at + 3) | 0) {
    const depth = slanting * areas[at] + level * areas[(at + 1) | 0] + upright * areas[(at + 2) | 0]
    const series = seriesOf(depth)
    const survival = 1 / (1 + depth * series)
    arriving[cell] = 0
    passing[cell] = survival
    exposure[cell] = survival * series * perVisit
  }
}

/** Lays out dark rays along a direction. */
export function beginSheet(passage: Passage, lattice: Lattice, direction: Direction): Sheet {
  const sheet = sheetOf(lattice, direction)
  const size = sheet.columns * sheet.rows
  if (passage.rays.length < size) passage.rays = new Float64Array(2 * size)
  passage.rays.fill(0, 0, size)
  return sheet
}

/** What happens where the rays from `ray` on meet the cells from `cell` up to `end`. */
export type Crossing = (passage: Passage, cell: number, end: number, ray: number) => void

/** The cells note what comes in, and dim it. */
export function dim({ rays, passing, arriving }: Passage, first: number, end: number, firstRay: number): void {
  for (let cell = first, ray = firstRay; cell < end; cell++, ray++) {
    arriving[cell] += rays[ray]
    rays[ray] *= passing[cell]
  }
}

/** Moves the sheet to one of a layer's visits. Each ray meets at most one cell there, so no light is lost or made. */
export function crossLayer(
  passage: Passage,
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
    cross(passage, first, edge, column * rows + row)
    if (edge < end) cross(passage, edge, end, column * rows)
  }
}
