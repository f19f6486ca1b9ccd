import { skySectors } from '../../../weather/sky-sectors.ts'
import { split } from '../../threads/team.ts'
import { GROUND } from '../plot.ts'
import type { Receivers } from '../receivers.ts'
import { withRoom } from '../room.ts'
import type { Exchange } from '../scattering.ts'
import { depositSources } from './deposit.ts'
import { spreadGains } from './grid.ts'
import type { Lattice } from './lattice.ts'
import type { Medium } from './medium.ts'
import { beginRing, beginSheet, type Crossing, crossLayer, dim, fitPassage, type Passage } from './passage.ts'
import { readFluxes } from './samples.ts'
import { addRing, type Ring, ringsOf, type Sheet } from './sweep.ts'

/** Scattered light is smooth enough to need no more directions than this. */
const MOST_SECTORS = 16

/** Scattering between voxels. As in the projection, half goes up and half down, and more along the longer, lower paths. */
export function voxelExchange(receivers: Receivers, medium: Medium, lattice: Lattice, count: number): Exchange {
  const { world, samples, grid, gains, passage } = medium
  fitPassage(world.memory, passage, grid)
  const sectors = skySectors(Math.min(count, MOST_SECTORS))
  const paths = sectors.reduce((sum, sector) => sum + 2 / sector[2], 0)
  const base = lattice.width * lattice.depth
  medium.sources = withRoom(world.memory, medium.sources, grid.cellCount)
  const { sources } = medium
  const ground = receivers.groups.find(({ table }) => table.symbol === GROUND)
  return (sent, received) => {
    for (let cell = 0; cell < grid.cellCount; cell++) grid.box[grid.voxelOfCell[cell]] = 0
    depositSources(grid.box, samples, receivers, sent, 1 / base)
    for (let cell = 0; cell < grid.cellCount; cell++) sources[cell] = grid.box[grid.voxelOfCell[cell]]
    gains.fill(0)
    let escaped = 0
    for (const ring of ringsOf(sectors)) {
      beginRing(passage, grid, ring)
      const factor = 1 / (ring.height * ring.visits * paths)
      const [glow, rise] = [glowing(sources, factor, ring), rising(sources, factor)]
      const last = lattice.layers * ring.visits - 1
      for (const number of ring.members) {
        for (const isUpward of [false, true]) {
          const sheet = beginSheet(passage, lattice, sectors[number])
          const atGround = isUpward ? rise : dim
          for (let step = 0; step <= last; step++) {
            const visit = isUpward ? step : last - step
            crossLayer(passage, grid, sheet, visit, ring.visits, visit < ring.visits ? atGround : glow)
          }
          escaped += base * fluxLeft(passage, sheet)
        }
      }
      const { arriving, exposure } = passage
      for (let cell = 0; cell < grid.cellCount; cell++) arriving[cell] *= exposure[cell]
      addRing(arriving, 0, grid.cellCount, ring, gains)
    }
    spreadGains(grid, gains, 0, grid.cellCount)
    split(world, medium.works.gather, samples.blockCount)
    readFluxes(samples, receivers, received, 0, receivers.count)
    // The ground has read rays without stopping them, and half of what it sends goes down.
    for (let at = ground?.start ?? 0; at < (ground?.end ?? 0); at++)
      escaped += sent[at] / 2 - received[at] * receivers.area[at]
    return escaped
  }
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

/** A crossing in which the ground sends light up, and reads none. */
function rising(sources: Float64Array, factor: number): Crossing {
  return ({ rays }, first, end, firstRay) => {
    for (let cell = first, ray = firstRay; cell < end; cell++, ray++) rays[ray] += factor * sources[cell]
  }
}

function fluxLeft({ rays }: Passage, { columns, rows }: Sheet): number {
  let sum = 0
  for (let ray = 0; ray < columns * rows; ray++) sum += rays[ray]
  return sum
}
