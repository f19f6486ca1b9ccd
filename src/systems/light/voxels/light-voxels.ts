import { allocate } from '../../../components/memory.ts'
import { stateOf, type World } from '../../../components/world.ts'
import type { Sky } from '../../../weather/sky.ts'
import { type Direction, skySectors } from '../../../weather/sky-sectors.ts'
import type { Receivers } from '../receivers.ts'
import { withRoom } from '../room.ts'
import { type Escaped, scatter } from '../scattering.ts'
import type { Settings } from '../settings.ts'
import { gather } from './deposit.ts'
import { voxelExchange } from './exchange.ts'
import { createGrid, fillGrid, type Grid, spreadGains } from './grid.ts'
import { fitLattice, type Lattice } from './lattice.ts'
import { createPatches, followMeshes, type Patches } from './patches.ts'
import { pollOrgans } from './poll.ts'
import { sampleWorld } from './sample-world.ts'
import { createSamples, readFluxes, type Samples } from './samples.ts'
import { beginRing, beginSheet, createSweep, crossLayer, dim, endRing, ringsOf, type Sweep } from './sweep.ts'

/** Caches and working space. Nothing in it needs to outlive a computation. */
interface Medium {
  readonly patches: Patches
  readonly samples: Samples
  readonly grid: Grid
  readonly sweep: Sweep
  /** Three numbers a cell: the flux on each kind of surface. */
  gains: Float64Array
  sources: Float64Array
}

function createMedium(world: World): Medium {
  return {
    patches: createPatches(world),
    samples: createSamples(world),
    grid: createGrid(world),
    sweep: createSweep(world),
    gains: allocate(world.memory, Float64Array, 0),
    sources: allocate(world.memory, Float64Array, 0),
  }
}

/** Fills the receivers' areas and readings, treating the organs in each voxel as a cloud of small leaves. */
export function lightVoxels(world: World, receivers: Receivers, settings: Settings, sky: Sky): Escaped | undefined {
  const medium = stateOf(world, createMedium)
  const { patches, samples, grid } = medium
  followMeshes(world, patches)
  const suggested = pollOrgans(world, patches, samples.origin)
  samples.spacing = settings.voxel ?? suggested
  sampleWorld(world, patches, samples, settings)
  const lattice = fitLattice(samples, world.nodes.symbol, settings)
  fillGrid(world, grid, lattice, samples)

  if (settings.variables.includes('sky_fraction')) {
    const sectors = skySectors(settings.sectors)
    illuminate(world, medium, lattice, sectors, new Float64Array(sectors.length).fill(1 / sectors.length))
    readFluxes(samples, receivers, receivers.sky)
  }
  illuminate(world, medium, lattice, sky.directions, sky.shares)
  readFluxes(samples, receivers, receivers.first)
  if (!settings.scattering) return undefined
  return scatter(receivers, settings, voxelExchange(world, receivers, medium, lattice, settings.sectors))
}

/** Rings are independent of one another, and are added up in a fixed order. */
function illuminate(
  world: World,
  medium: Medium,
  lattice: Lattice,
  directions: readonly Direction[],
  shares: Float64Array,
): void {
  const { grid, sweep } = medium
  medium.gains = withRoom(world.memory, medium.gains, 3 * grid.cellCount).fill(0, 0, 3 * grid.cellCount)
  for (const ring of ringsOf(directions)) {
    const lit = ring.members.filter((number) => shares[number] > 0)
    if (lit.length === 0) continue
    beginRing(world, sweep, grid, ring)
    for (const number of lit) {
      const sheet = beginSheet(world, sweep, lattice, directions[number], shares[number])
      for (let visit = lattice.layers * ring.visits - 1; visit >= 0; visit--)
        crossLayer(sweep, grid, sheet, visit, ring.visits, dim)
    }
    endRing(sweep, grid.cellCount, ring, medium.gains)
  }
  spreadGains(grid, medium.gains)
  gather(grid.box, medium.samples)
}
