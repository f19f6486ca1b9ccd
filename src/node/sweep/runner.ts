// The program of each process of a pool. It takes a job at a time from its parent, and ends when its parent does.
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { ColumnTable } from '../../graph/column-table.ts'
import { PhytomerError, schedule, startScenario, tick, updateInstances, type Weather } from '../../index.ts'
import { unpack } from '../../io/checkpoint/container.ts'
import { blameModule } from '../blame-module.ts'
import { identify } from '../identity.ts'
import { loadScenario, speciesNamed } from '../load-scenario.ts'
import { unlessStranded } from '../unless-stranded.ts'
import type { Order, Reply } from './pool.ts'
import { copyTable, packResult, type Result } from './result.ts'

const systems = schedule.filter((system) => system !== updateInstances)

async function simulate({ source, job, weather }: Order): Promise<Result> {
  const lastRows = new Map<string, ColumnTable>()
  // The module is loaded for each run, so that none sees what another left in its variables.
  const { world, simulation } = await startScenario(await loadScenario(source), {
    parameters: job.parameters,
    seed: job.seed,
    steps: job.steps,
    weather: weather && (unpack(weather, 'The weather') as Weather),
    sink: job.final ? (name, rows) => lastRows.set(name, copyTable(rows)) : undefined,
  })
  const end = Number.isFinite(simulation.stepCount) ? simulation.stepCount : 1
  while (simulation.step < end) {
    tick(world, { systems })
    await nextTurn()
  }
  const tables = Object.entries({ ...simulation.outputs, ...simulation.requests })
  return {
    tables: new Map(tables.map(([name, table]) => [name, lastRows.get(name) ?? copyTable(table)])),
    warnings: simulation.warnings.map(({ message }) => message),
  }
}

async function answer(order: Order): Promise<Reply> {
  const { source, job } = order
  try {
    if (identify(source) !== job.scenario) return 'changed'
    return { result: packResult(await unlessStranded(simulate(order))) }
  } catch (error) {
    const isPlaced =
      error instanceof PhytomerError && (speciesNamed(source) !== undefined || error.message.startsWith(source))
    return { failure: (isPlaced ? error : blameModule(source, error)).message }
  }
}

process.on('message', async (order: Order) => {
  // During a run only the run keeps the process alive, so one that waits for nothing is found out.
  process.channel?.unref()
  const reply = await answer(order)
  process.channel?.ref()
  process.send?.(reply, () => {})
})
process.on('disconnect', () => process.exit())
// Ctrl-C reaches every process of a terminal, and it is for the parent to decide what it means.
process.on('SIGINT', () => {})
