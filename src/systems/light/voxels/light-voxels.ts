import { stateOf, type World } from '../../../components/world.ts'
import type { Sky } from '../../../weather/sky.ts'
import { type Direction, skySectors } from '../../../weather/sky-sectors.ts'
import { split, teamOf } from '../../threads/team.ts'
import type { Receivers } from '../receivers.ts'
import { withRoom } from '../room.ts'
import { type Escaped, scatter } from '../scattering.ts'
import type { Settings } from '../settings.ts'
import { voxelExchange } from './exchange.ts'
import { clearGrid, listCells } from './grid.ts'
import { fitLattice, type Lattice } from './lattice.ts'
import { createMedium, createSpare, fitList, type Medium } from './medium.ts'
import { CLASS_SCALE, followMeshes } from './patches.ts'
import { pollOrgans } from './poll.ts'
import { beginSampling, finishSampling } from './sample-world.ts'
import { createSweep, ringsOf } from './sweep.ts'

/** Fills the receivers' areas and readings, treating the organs in each voxel as a cloud of small leaves. */
export function lightVoxels(world: World, receivers: Receivers, settings: Settings, sky: Sky): Escaped | undefined {
  const medium = stateOf(world, createMedium)
  const { patches, samples } = medium
  followMeshes(world, patches)
  const suggested = pollOrgans(world, patches, samples.origin)
  samples.spacing = settings.voxel ?? suggested
  samples.classScale = CLASS_SCALE / samples.spacing
  beginSampling(world, samples, settings)
  split(world, medium.works.sample, samples.blockCount)
  finishSampling(world, patches, samples, settings)
  const lattice = fitLattice(samples, world.nodes.symbol, settings)
  fillGrid(medium, lattice)
  const read = (reading: 'first' | 'sky'): void => {
    medium.agenda.reading = reading
    split(world, medium.works.read, receivers.count)
  }

  if (settings.variables.includes('sky_fraction')) {
    const sectors = skySectors(settings.sectors)
    illuminate(medium, sectors, new Float64Array(sectors.length).fill(1 / sectors.length))
    read('sky')
  }
  illuminate(medium, sky.directions, sky.shares)
  read('first')
  if (!settings.scattering) return undefined
  return scatter(receivers, settings, voxelExchange(receivers, medium, lattice, settings.sectors))
}

/** Pours the samples into the voxels, and lists the cells. */
function fillGrid({ world, samples, grid, agenda, spares, works }: Medium, lattice: Lattice): void {
  const numbers = 3 * lattice.columns * lattice.rows * lattice.layers
  agenda.lattice = lattice
  clearGrid(world, grid, lattice, samples)
  fitList(spares, (teamOf(world)?.size ?? 1) - 1, createSpare)
  for (const spare of spares) spare.box = withRoom(world.memory, spare.box, grid.box.length, 1)
  split(world, works.deposit, samples.blockCount)
  split(world, works.merge, numbers)
  listCells(grid, lattice)
}

/** Rings are independent of one another, so a few are swept at once. They are added up in a fixed order. */
function illuminate(medium: Medium, directions: readonly Direction[], shares: Float64Array): void {
  const { world, samples, grid, agenda, sweeps, works } = medium
  const rings = ringsOf(directions)
    .map((ring) => ({ ...ring, members: ring.members.filter((number) => shares[number] > 0) }))
    .filter(({ members }) => members.length > 0)
  const width = Math.max(1, Math.min(rings.length, 4 * (teamOf(world)?.size ?? 0)))
  fitList(sweeps, Math.max(width, sweeps.length), createSweep)
  for (const sweep of sweeps) sweep.facing = withRoom(world.memory, sweep.facing, grid.cellCount)
  medium.gains = withRoom(world.memory, medium.gains, 3 * grid.cellCount)
  for (let first = 0; first === 0 || first < rings.length; first += width) {
    const wave = rings.slice(first, first + width)
    Object.assign(agenda, { directions, shares, wave, isFirst: first === 0, isLast: first + width >= rings.length })
    split(world, works.sweep, wave.length)
    split(world, works.addRings, grid.cellCount)
  }
  split(world, works.gather, samples.blockCount)
}
