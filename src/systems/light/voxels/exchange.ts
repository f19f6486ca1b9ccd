import type { World } from '../../../components/world.ts'
import { skySectors } from '../../../weather/sky-sectors.ts'
import type { Receivers } from '../receivers.ts'
import type { Exchange } from '../scattering.ts'
import { firstSampleOf, type Grid, gather } from './grid.ts'
import type { Lattice } from './lattice.ts'
import { AREA, SAMPLE_SIZE, type Samples } from './samples.ts'
import { beginRing, beginSheet, endRing, offsetAt, ringsOf, type Sheet, type Sweep } from './sweep.ts'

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
      for (const number of ring.members) {
        for (const isUpward of [false, true]) {
          const sheet = beginSheet(world, sweep, lattice, sectors[number], 0)
          const pass = { layers: lattice.layers, visits: ring.visits, height: ring.height, isUpward }
          escaped += base * sweepSources(sweep, grid, sheet, pass, sources, 1 / (ring.height * paths * base))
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
  const { box, places, voxelOfSample, cellCount } = grid
  const { data, ends } = samples
  for (let cell = 0; cell < cellCount; cell++) box[places[3 * cell + 2]] = 0
  for (let receiver = 0; receiver < count; receiver++) {
    if (sent[receiver] === 0) continue
    const first = firstSampleOf(samples, receiver)
    let whole = 0
    for (let sample = first; sample < ends[receiver]; sample++) whole += data[SAMPLE_SIZE * sample + AREA]
    for (let sample = first; sample < ends[receiver]; sample++) {
      box[voxelOfSample[sample]] += (sent[receiver] * data[SAMPLE_SIZE * sample + AREA]) / whole
    }
  }
  for (let cell = 0; cell < cellCount; cell++) sources[cell] = box[places[3 * cell + 2]]
}

/** Sends a dark sheet through cells that glow with `factor` times their source, and returns the flux that it leaves with. */
function sweepSources(
  { rays, passing, exposure, arriving }: Sweep,
  { layerStarts, places }: Grid,
  { columns, rows, slideX, slideY }: Sheet,
  { layers, visits, height, isUpward }: { layers: number; visits: number; height: number; isUpward: boolean },
  sources: Float64Array,
  factor: number,
): number {
  let carried = 0
  for (let step = 0; step < layers * visits; step++) {
    const visit = isUpward ? step : layers * visits - 1 - step
    const layer = (visit / visits) | 0
    const offsetX = offsetAt(slideX, (visit + 0.5) / visits, columns)
    const offsetY = offsetAt(slideY, (visit + 0.5) / visits, rows)
    for (let cell = layerStarts[layer]; cell < layerStarts[layer + 1]; cell++) {
      const ray = ((places[3 * cell + 1] + offsetY) % rows) * columns + ((places[3 * cell] + offsetX) % columns)
      const glow = (factor * sources[cell]) / visits
      const leaving = exposure[cell] * height * visits
      const stopped = 1 - passing[cell]
      const flux = rays[ray]
      // What the cell stops of its own glow counts as the flux from outside that would give it as much.
      arriving[cell] += stopped > 1e-9 ? flux + (glow * (1 - leaving)) / stopped : flux
      rays[ray] = flux * passing[cell] + glow * leaving
      carried += rays[ray] - flux
    }
  }
  return carried
}
