import { allocate } from '../../../components/memory.ts'
import type { World } from '../../../components/world.ts'
import type { Direction } from '../../../weather/sky-sectors.ts'
import type { Work } from '../../threads/work.ts'
import { receiversOf } from '../receivers.ts'
import { deposit, gather } from './deposit.ts'
import { createGrid, type Grid, spreadGains } from './grid.ts'
import type { Lattice } from './lattice.ts'
import { createPassage, type Passage } from './passage.ts'
import { createPatches, type Patches } from './patches.ts'
import { sampleBlock } from './sample-world.ts'
import { createSamples, readFluxes, type Samples } from './samples.ts'
import { addRing, createSweep, type Ring, type Sweep } from './sweep.ts'
import { sweepRing } from './sweep-ring.ts'

/** What the computation in hand is about. It is plain data, which helper threads are sent. */
interface Agenda {
  lattice: Lattice
  directions: readonly Direction[]
  shares: Float64Array
  /** The rings that are swept at once, and whether they are the first and the last. */
  wave: readonly Ring[]
  isFirst: boolean
  isLast: boolean
  /** Where the receivers keep the result. */
  reading: 'first' | 'sky'
}

/** Caches and working space. Nothing in it needs to outlive a computation. */
export interface Medium {
  readonly world: World
  readonly patches: Patches
  readonly samples: Samples
  readonly grid: Grid
  readonly agenda: Agenda
  /** One for each ring of a wave. */
  readonly sweeps: Sweep[]
  /** Each helper thread deposits in a box of its own, which is all zeros between computations. */
  readonly spares: { box: Float64Array }[]
  /** Three numbers a cell: the flux on each kind of surface. */
  gains: Float64Array
  /** For scattering: what each cell sends, and the light on its way. */
  sources: Float64Array
  readonly passage: Passage
  readonly works: Record<keyof typeof STAGES, Work>
}

type Stage = (medium: Medium, from: number, to: number, thread: number) => void

/** The stages that threads can share: over blocks of samples, numbers of the box, rings, cells or receivers. */
const STAGES = {
  sample({ world, patches, samples }, from, to) {
    // The last poses are the likeliest to be in the cache still, and the first are then left there for the instances.
    for (let block = to - 1; block >= from; block--) sampleBlock(world, patches, samples, block)
  },
  deposit({ world, grid, spares, agenda, samples }, from, to, thread) {
    const { box } = thread === 0 ? grid : spares[thread - 1]
    deposit(world, samples, box, agenda.lattice, from, to)
  },
  merge({ grid: { box }, spares }, from, to) {
    for (const { box: spare } of spares) {
      for (let at = from; at < to; at++) {
        box[at] += spare[at]
        spare[at] = 0
      }
    }
  },
  sweep({ grid, sweeps, agenda: { wave, lattice, directions, shares } }, from, to) {
    // The lowest rings come last and take the longest, so they are begun first.
    for (let at = wave.length - 1 - from; at >= wave.length - to; at--)
      sweepRing(sweeps[at], grid, lattice, wave[at], directions, shares)
  },
  addRings({ grid, sweeps, gains, agenda: { wave, isFirst, isLast } }, from, to) {
    if (isFirst) gains.fill(0, 3 * from, 3 * to)
    for (let at = 0; at < wave.length; at++) addRing(sweeps[at].facing, from, to, wave[at], gains)
    if (isLast) spreadGains(grid, gains, from, to)
  },
  gather({ world, grid, samples }, from, to) {
    gather(world, samples, grid.box, from, to)
  },
  read({ world, samples, agenda }, from, to) {
    const receivers = receiversOf(world)
    readFluxes(samples, receivers, receivers[agenda.reading], from, to)
  },
} satisfies Record<string, Stage>

/** Makes a list hold so many items. */
export function fitList<Item>(list: Item[], length: number, create: () => Item): void {
  while (list.length < length) list.push(create())
  list.length = length
}

export const createSpare = (): { box: Float64Array } => ({ box: new Float64Array(0) })

function workOf(medium: Medium, name: string, stage: Stage): Work<[Agenda, number, number]> {
  const { world, patches, samples, grid, agenda, sweeps, spares } = medium
  const { nodes, poses, geometry, curves } = world
  return {
    name: `light ${name}`,
    announce: () => [agenda, sweeps.length, spares.length],
    receive([news, sweepCount, spareCount]) {
      Object.assign(agenda, news)
      fitList(sweeps, sweepCount, createSweep)
      fitList(spares, spareCount, createSpare)
    },
    parts: () => [
      world,
      nodes,
      poses,
      geometry,
      curves,
      receiversOf(world),
      medium,
      patches,
      samples,
      grid,
      ...sweeps,
      ...spares,
    ],
    run: (from, to, thread) => stage(medium, from, to, thread),
  }
}

export function createMedium(world: World): Medium {
  const medium: Medium = {
    world,
    patches: createPatches(world),
    samples: createSamples(world),
    grid: createGrid(world),
    agenda: {} as Agenda,
    sweeps: [],
    spares: [],
    gains: allocate(world.memory, Float64Array, 0),
    sources: allocate(world.memory, Float64Array, 0),
    passage: createPassage(),
    works: {} as Medium['works'],
  }
  for (const [name, stage] of Object.entries(STAGES))
    Object.assign(medium.works, { [name]: workOf(medium, name, stage) })
  return medium
}
