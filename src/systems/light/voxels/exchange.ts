import type { World } from '../../../components/world.ts'
import { skySectors } from '../../../weather/sky-sectors.ts'
import type { Receivers } from '../receivers.ts'
import type { Exchange } from '../scattering.ts'
import { firstSampleOf, type Grid, gather } from './grid.ts'
import type { Lattice } from './lattice.ts'
import { AREA, SAMPLE_SIZE, type Samples } from './samples.ts'
import {
  beginRing,
  beginSheet,
  type Crossing,
  crossLayer,
  endRing,
  type Ring,
  ringsOf,
  type Sheet,
  type Sweep,
} from './sweep.ts'

/** Scattered light is smooth enough to need no more directions than this. */
const MOST_SECTORS = 16

interface Parts {
  readonly samples: Samples
  readonly grid: Grid
  readonly sweep: Sweep
}

/** Scattering between voxels. As in the projection, half goes up and half down, and more along the longer, lower paths. */
export function voxelExchange(
  world: World,
  receivers: Receivers,
  parts: Parts,
  lattice: Lattice,
  count: number,
): Exchange {
  const { samples, grid, sweep } = parts
  const sectors = skySectors(Math.min(count, MOST_SECTORS))
  const paths = sectors.reduce((sum, sector) => sum + 2 / sector[2], 0)
  const base = lattice.width * lattice.depth
  const sources = new Float64Array(grid.cellCount)
  const gains = new Float64Array(3 * grid.cellCount)
  return (sent, received) => {
    shareAmongCells(receivers, parts, sent, sources)
    gains.fill(0)
    let escaped = 0
    for (const ring of ringsOf(sectors)) {
      beginRing(world, sweep, grid, lattice, ring)
      const glow = glowing(sources, 1 / (ring.height * ring.visits * paths * base), ring)
      const last = lattice.layers * ring.visits - 1
      for (const number of ring.members) {
        for (const isUpward of [false, true]) {
          const sheet = beginSheet(world, sweep, lattice, sectors[number], 0)
          for (let step = 0; step <= last; step++)
            crossLayer(sweep, grid, sheet, isUpward ? step : last - step, ring.visits, glow)
          escaped += base * fluxLeft(sweep, sheet)
        }
      }
      endRing(sweep, grid.cellCount, ring, gains)
    }
    gather(grid, gains, receivers, samples, received)
    return escaped
  }
}

function shareAmongCells(
  { count }: Receivers,
  { samples, grid }: Parts,
  sent: Float64Array,
  sources: Float64Array,
): void {
  const { box, voxelOfCell, voxelOfSample, cellCount } = grid
  const { data, ends } = samples
  for (let cell = 0; cell < cellCount; cell++) box[voxelOfCell[cell]] = 0
  for (let receiver = 0; receiver < count; receiver++) {
    if (sent[receiver] === 0) continue
    const first = firstSampleOf(samples, receiver)
    let whole = 0
    for (let sample = first; sample < ends[receiver]; sample++) whole += data[SAMPLE_SIZE * sample + AREA]
    for (let sample = first; sample < ends[receiver]; sample++) {
      box[voxelOfSample[sample]] += (sent[receiver] * data[SAMPLE_SIZE * sample + AREA]) / whole
    }
  }
  for (let cell = 0; cell < cellCount; cell++) sources[cell] = box[voxelOfCell[cell]]
}

/** A crossing in which each cell also glows, at every visit, with `factor` times its source. */
function glowing(sources: Float64Array, factor: number, { height, visits }: Ring): Crossing {
  return ({ rays, passing, exposure, arriving }, first, end, firstRay) => {
    for (let cell = first, ray = firstRay; cell < end; cell++, ray++) {
      const glow = factor * sources[cell]
      const leaving = exposure[cell] * height * visits
      const stopped = 1 - passing[cell]
      const flux = rays[ray]
      // What the cell stops of its own glow counts as the flux from outside that would give it as much.
      arriving[cell] += stopped > 1e-9 ? flux + (glow * (1 - leaving)) / stopped : flux
      rays[ray] = flux * passing[cell] + glow * leaving
    }
  }
}

function fluxLeft({ rays }: Sweep, { columns, rows }: Sheet): number {
  let sum = 0
  for (let ray = 0; ray < columns * rows; ray++) sum += rays[ray]
  return sum
}
