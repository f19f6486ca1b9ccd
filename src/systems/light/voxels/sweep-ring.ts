import type { Direction } from '../../../weather/sky-sectors.ts'
import type { Grid } from './grid.ts'
import type { Lattice } from './lattice.ts'
import { offsetAt, type Ring, type Sheet, type Sweep, seriesOf, shadowsOf, sheetOf } from './sweep.ts'

/** Directions that cross a cell at once, and so share its density. The sky's rings come in fives. */
const LANES = 5
/** Cells of a lane: its sheet's size, where that starts among the rays, and by how much it is out of line with the grid. */
const [COLUMNS, ROWS, START, OFFSET_X, OFFSET_Y, LANE_SIZE] = [0, 1, 2, 3, 4, 5]
const ZENITH: Direction = [0, 0, 1]

const lanes = new Int32Array(LANES * LANE_SIZE)
/** By lane: the ray that meets a cell, less the number of that cell. */
const shifts = new Int32Array(LANES)
/** The depth of one visit for a unit of each kind of surface, then that of a unit of area that faces the rays. */
const factors = new Float64Array(4)

/** Sends the sky's light down along the directions of a ring, and fills `facing`. */
export function sweepRing(
  sweep: Sweep,
  grid: Grid,
  lattice: Lattice,
  ring: Ring,
  directions: readonly Direction[],
  shares: Float64Array,
): void {
  const { visits, members } = ring
  factors.set([...shadowsOf(ring), 1].map((factor) => factor / (ring.height * visits)))
  sweep.facing.fill(0, 0, grid.cellCount)
  for (let first = 0; first < members.length; first += LANES) {
    const lit = members.slice(first, first + LANES)
    // Lanes that are left over share one dark sheet.
    const sheets = [...lit.map((number) => directions[number]), ZENITH]
      .slice(0, LANES)
      .map((way) => sheetOf(lattice, way))
    const starts = [0]
    for (const [at, { columns, rows }] of sheets.entries()) starts.push(starts[at] + columns * rows)
    if (sweep.rays.length < starts[sheets.length]) sweep.rays = new Float64Array(Math.ceil(1.5 * starts[sheets.length]))
    for (const at of sheets.keys()) sweep.rays.fill(shares[lit[at]] ?? 0, starts[at], starts[at + 1])
    for (let visit = lattice.layers * visits - 1; visit >= 0; visit--) {
      alignLanes(sheets, starts, visit, visits)
      crossRuns(sweep, grid, Math.floor(visit / visits))
    }
  }
}

function alignLanes(sheets: readonly Sheet[], starts: readonly number[], visit: number, visits: number): void {
  for (let lane = 0, at = 0; lane < LANES; lane++, at += LANE_SIZE) {
    const own = Math.min(lane, sheets.length - 1)
    const { columns, rows, slideX, slideY } = sheets[own]
    lanes[at + COLUMNS] = columns
    lanes[at + ROWS] = rows
    lanes[at + START] = starts[own]
    lanes[at + OFFSET_X] = offsetAt(slideX, (visit + 0.5) / visits, columns)
    lanes[at + OFFSET_Y] = offsetAt(slideY, (visit + 0.5) / visits, rows)
  }
}

/** Goes through a layer's runs, in parts that pass the edge of no sheet. */
function crossRuns({ rays, facing }: Sweep, { layerStarts, runs, areas }: Grid, layer: number): void {
  for (let run = 3 * layerStarts[layer], last = 3 * layerStarts[layer + 1]; run < last; run += 3) {
    for (let first = runs[run], end = runs[run + 3]; first < end; ) {
      let edge = end
      for (let lane = 0, at = 0; lane < LANES; lane++, at += LANE_SIZE) {
        const rows = lanes[at + ROWS]
        let row = runs[run + 1] + first - runs[run] + lanes[at + OFFSET_Y]
        let column = runs[run + 2] + lanes[at + OFFSET_X]
        if (row >= rows) row -= rows
        if (column >= lanes[at + COLUMNS]) column -= lanes[at + COLUMNS]
        edge = Math.min(edge, first + rows - row)
        shifts[lane] = lanes[at + START] + column * rows + row - first
      }
      crossCells(areas, rays, facing, first, edge)
      first = edge
    }
  }
}

function crossCells(areas: Float64Array, rays: Float64Array, facing: Float64Array, first: number, end: number): void {
  const slanting = factors[0],
    level = factors[1],
    upright = factors[2],
    perVisit = factors[3]
  const a = shifts[0],
    b = shifts[1],
    c = shifts[2],
    d = shifts[3],
    e = shifts[4]
  for (
    let cell = first | 0, last = end | 0, at = Math.imul(3, cell);
    cell < last;
    cell = (cell + 1) | 0, at = (at + 3) | 0
  ) {
    const depth = slanting * areas[at] + level * areas[(at + 1) | 0] + upright * areas[(at + 2) | 0]
    const series = seriesOf(depth)
    const survival = 1 / (1 + depth * series)
    const fluxA = rays[(a + cell) | 0],
      fluxB = rays[(b + cell) | 0],
      fluxC = rays[(c + cell) | 0],
      fluxD = rays[(d + cell) | 0],
      fluxE = rays[(e + cell) | 0]
    rays[(a + cell) | 0] = fluxA * survival
    rays[(b + cell) | 0] = fluxB * survival
    rays[(c + cell) | 0] = fluxC * survival
    rays[(d + cell) | 0] = fluxD * survival
    rays[(e + cell) | 0] = fluxE * survival
    facing[cell] += (fluxA + fluxB + (fluxC + fluxD) + fluxE) * series * perVisit * survival
  }
}
