import { createWorld, stateOf, type World } from '../../components/world.ts'
import { createPosingWork, createSweepWork } from '../bending/posing-work.ts'
import { createDrawing } from '../instances/draw-changes.ts'
import { createMedium } from '../light/voxels/medium.ts'
import { createWriting } from '../light/write-variables.ts'
import { describeModels } from '../models/loops/sharing.ts'
import { requireRun } from '../models/run.ts'
import { StepsWork } from '../models/steps-ahead.ts'
import { Board } from '../threads/board.ts'
import { applyPatches, followOutline } from '../threads/mirror.ts'
import { joinTeam } from '../threads/team.ts'
import type { Greeting, Reply } from '../threads/threads.ts'
import type { Order, Work } from '../threads/work.ts'
import { type Scenario, startScenario } from './scenario.ts'
import type { SpeciesDefinition } from './species.ts'

type Source = Scenario | SpeciesDefinition

/** @internal */
export interface Port {
  addEventListener(type: 'message', listener: (event: Event) => void): void
  postMessage(reply: Reply): void
}

/** Makes this worker a helper of the run that started it with `webThreads`. Call it before the module awaits anything. */
export function serveThread(scenario: Source | Promise<Source>): void {
  serve(globalThis as Port, scenario)
}

/** @internal `poll` gives the next order, if one comes soon, without a turn of the event loop. */
export function serve(port: Port, scenario: Source | Promise<Source>, poll?: () => Order | undefined): void {
  let obey: ((order: Order) => void) | undefined
  const start = async (greeting: Greeting): Promise<Reply> => {
    const { world } = await startScenario(await scenario, { ...greeting.options, outputs: {}, world: createWorld() })
    const models = describeModels(requireRun(world).prepared)
    obey = becomeMirror(world, greeting)
    return { models }
  }
  // A failure to load is reported in answer to the greeting.
  Promise.resolve(scenario).catch(() => {})
  port.addEventListener('message', async (event) => {
    const { data } = event as MessageEvent
    if (!obey) port.postMessage(await start(data).catch((error) => ({ failure: String(error?.message ?? error) })))
    else for (let order = data; order; order = poll?.()) obey(order)
  })
}

/** Keeps a world's compiled models and drops all else. From then on its arrays are those that the main thread sends. */
function becomeMirror(world: World, { cells, thread, size }: Greeting): (order: Order) => void {
  const run = requireRun(world)
  const board = new Board(cells)
  world.states.clear()
  world.capacity = 0
  world.memory.isSplit = true
  joinTeam(world, { board, size, thread })
  const all = [
    ...run.tasks.map(({ work }) => work),
    new StepsWork(run),
    createDrawing(world),
    createWriting(world),
    stateOf(world, createPosingWork),
    createSweepWork(world),
    ...Object.values(stateOf(world, createMedium).works),
  ]
  const works = new Map<string, Work>(all.map((work) => [work.name, work]))
  /** Set for good if an order could not be taken in, since the mirror is then out of step. */
  let breakdown: unknown
  return (order) => {
    const work = works.get(order.name) as Work
    try {
      if (order.outline) followOutline(world, order.outline)
      work.receive?.(order.news)
      applyPatches(world, work.parts(), order.patches)
    } catch (error) {
      breakdown ??= error
    }
    let hasFailed = false
    for (let range = board.take(order); range; range = board.take(order)) {
      try {
        world.plants.pending = 0
        if (breakdown && !hasFailed) throw breakdown
        if (!hasFailed) work.run(range[0], range[1], thread)
        board.finish(world.plants.pending)
      } catch (error) {
        hasFailed = true
        board.fail(thread, error)
      }
    }
  }
}
