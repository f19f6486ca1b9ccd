import { NUMBER, type Table } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import type { SimulationOptions } from '../../systems/models/options.ts'
import type { Cell } from '../../systems/models/plan/blueprint.ts'
import { prepareRun } from '../../systems/models/prepare.ts'
import { attachRun, Run } from '../../systems/models/run.ts'
import { reserveStream } from '../../systems/models/scene/census.ts'
import type { Samples } from '../../systems/models/time/samples.ts'
import type { Species } from '../../systems/stand/species.ts'
import { standOf } from '../../systems/stand/stand.ts'
import { putCells, takeCells } from './cells.ts'
import type { SavedRun } from './format.ts'
import { gather, livingNodes, type Numbering } from './numbering.ts'
import { speciesNamed } from './styles.ts'

// Lagged values are not saved: each step starts by noting them anew.

function keyOf({ entry, stream, name }: Cell): string {
  return JSON.stringify([entry.symbol, entry.species, stream, name])
}

function livingRows(world: World, table: Table): Int32Array {
  return gather(Int32Array, world.nodes.row, livingNodes(table))
}

function streamOnlyCells({ prepared }: Run): Cell[] {
  return prepared.plan.cells.filter(({ stream }) => stream !== undefined)
}

export function takeRun(world: World, run: Run, { entities, numberOf }: Numbering): SavedRun {
  const { census, progress, store, sampler } = run.wiring
  const { sown, species } = standOf(world)
  const owners = entities.filter((node) => node < census.draws.length && census.draws[node] > 0)
  const takeColumn = (cell: Cell): ReturnType<typeof takeCells> =>
    takeCells(store.columnOf(cell), livingRows(world, store.tableOf(cell)))
  return {
    step: progress.step,
    lastStep: run.stepCount,
    sown,
    species: [...species.keys()],
    rank: gather(Int32Array, census.rank, entities),
    nextRank: census.nextRank,
    streams: {
      owner: gather(Int32Array, numberOf, owners),
      seed: gather(Int32Array, census.seeds, owners),
      draws: gather(Float64Array, census.draws, owners),
    },
    streamOnly: new Map(streamOnlyCells(run).map((cell) => [keyOf(cell), takeColumn(cell)])),
    samples: new Map(Array.from(sampler.samplesOf, ([cell, samples]) => [keyOf(cell), takeSamples(world, samples)])),
  }
}

type SavedSamples = NonNullable<ReturnType<SavedRun['samples']['get']>>

function takeSamples(world: World, samples: Samples): SavedSamples {
  const { ring, log, table } = samples
  const rows = livingRows(world, table)
  const slots = ring.map((_, age) => samples.slotOf(age)).filter((slot) => slot >= 0)
  return slots
    .reverse()
    .map((slot) => ({ step: log.steps[slot], seconds: log.seconds[slot], cells: takeCells(ring[slot], rows) }))
}

/** Attaches a run to a world whose nodes have been restored. */
export function putRun(world: World, options: SimulationOptions, saved: SavedRun, entities: Int32Array): Run {
  const restored = new Set(world.status.tables.flatMap(({ columns }) => [...columns.values()]))
  const run = new Run(
    prepareRun(world, options, (census) => {
      for (let number = 0; number < entities.length; number++) census.rank[entities[number]] = saved.rank[number]
      census.nextRank = saved.nextRank
    }),
  )
  const { census, progress, store, sampler } = run.wiring
  const { owner, seed, draws } = saved.streams
  progress.step = saved.step
  for (const [at, number] of owner.entries()) {
    reserveStream(census, entities[number])
    census.seeds[entities[number]] = seed[at]
    census.draws[entities[number]] = draws[at]
  }
  for (const cell of streamOnlyCells(run)) {
    const cells = saved.streamOnly.get(keyOf(cell))
    if (!cells) continue
    putCells(store.columnOf(cell), livingRows(world, store.tableOf(cell)), cells)
    restored.add(store.columnOf(cell))
  }
  // A variable that a model has gained since the checkpoint starts as it would on a newborn node.
  run.initialise(restored)
  for (const [cell, samples] of sampler.samplesOf) putSamples(world, samples, saved.samples.get(keyOf(cell)) ?? [])
  for (const cell of run.prepared.plan.cells) if (cell.shape === 'number') noteOddCells(run, cell)
  putStand(world, saved)
  attachRun(world, run)
  return run
}

function putSamples(world: World, { ring, log, table }: Samples, saved: SavedSamples): void {
  const rows = livingRows(world, table)
  for (const [slot, { step, seconds, cells }] of saved.slice(-ring.length).entries()) {
    putCells(ring[slot], rows, cells)
    log.steps[slot] = step
    log.seconds[slot] = seconds
    log.count++
  }
}

/** Where an edit has left something other than a number, a model's writes must look before they overwrite. */
function noteOddCells({ wiring: { store, census } }: Run, cell: Cell): void {
  const column = store.columnOf(cell)
  const { nodes, length } = store.tableOf(cell)
  for (let row = 0; row < length && column.isPlain; row++) {
    if (column.kinds[row] !== NUMBER && census.entryOf[nodes[row]] === cell.entry.number) column.isPlain = false
  }
}

function putStand(world: World, { sown, species: names }: SavedRun): void {
  const stand = standOf(world)
  const species = names.flatMap((name): Species | [] => speciesNamed(world, name) ?? [])
  stand.sown = sown
  stand.species.clear()
  for (const each of species) stand.species.set(each.name, each)
}
