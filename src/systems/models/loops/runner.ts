import type { NodeEntity } from '../../../components/nodes.ts'
import type { Column } from '../../../components/status.ts'
import { checkNode } from '../../../components/world.ts'
import { PhytomerError } from '../../../error.ts'
import type { Call, Policy } from '../declaration.ts'
import type { Procedure } from '../model.ts'
import { type Cell, type Member, type Plan, type Route, shapeOf, type Unit } from '../plan/blueprint.ts'
import { describeNode } from '../scene/census.ts'
import type { Link } from '../scene/links.ts'
import type { Relations } from '../scene/relations.ts'
import type { Selection } from '../scene/selection.ts'
import type { Beat } from '../time/clocks.ts'
import type { Reading, Sampler } from '../time/samples.ts'
import type { Timeline } from '../time/timeline.ts'
import type { WeatherView } from '../time/weather-view.ts'
import { type Access, createAccess } from '../variables/access.ts'
import { type Path, pavePath } from '../variables/paths.ts'
import type { Store } from '../variables/store.ts'
import { checkedRun } from './check-nan.ts'
import { Context, type Surroundings } from './context.ts'
import { createGeneratedLoop } from './generated-loop.ts'
import { createPlainLoop, type Loop } from './loop.ts'

/** The parts of a run from which its units are wired. */
export interface Wiring extends Surroundings {
  /** Those of the simulation. They stay the same object when a checkpoint is restored. */
  readonly options: object
  readonly plan: Plan
  readonly timeline: Timeline
  readonly relations: Relations
  readonly store: Store
  readonly sampler: Sampler
  readonly generatesLoops: boolean
  readonly checkNaN: boolean
}

/** One model, ready to run on the nodes of its entry. */
export interface Runner {
  readonly context: Context
  readonly loop: Loop
  readonly parameters: object
}

/** What must be brought up to date before a unit runs. */
export interface Needs {
  readonly links: Link[]
  readonly readings: Reading[]
  readonly loops: Loop[]
  readonly selections: Selection[]
  /** All that it reads or writes, and those that it writes on other nodes than its own. */
  readonly columns: Column[]
  readonly foreignColumns: Column[]
  /** The nodes of other symbols that a pass has called a model on, if anything asks. */
  called: NodeEntity[] | undefined
}

/** Wires a unit's models, and gives the outermost. */
export function wireUnit(wiring: Wiring, unit: Unit, needs: Needs): Runner {
  const runners = new Map(unit.members.map((member) => [member, createRunner(wiring, unit, member, needs)]))
  for (const [member, { context }] of runners) {
    const calls = Object.entries(member.model.declaration.calls ?? {})
    context.calls = Object.fromEntries(
      calls.map(([process, call]) => [process, createCallee(wiring, runners, member, process, call, needs)]),
    )
  }
  return runners.get(unit.head) as Runner
}

function createRunner(wiring: Wiring, unit: Unit, member: Member, needs: Needs): Runner {
  const { model } = member
  const views = wiring.timeline.views.get(unit) as ReadonlyMap<Member, WeatherView>
  const { record } = views.get(member) as WeatherView
  const context = new Context(wiring, member, record, () => welcomeNewborn(wiring, needs))
  const variables = Object.entries({ ...model.declaration.inputs, ...model.declaration.outputs })
  const accesses = variables.map(([name, variable]): Access => {
    const [input, output] = [member.reads.get(name), member.writes.get(name)]
    const write = output && pavePath(wiring.relations, output, (cell) => wiring.store.columnOf(cell))
    const isPlainOutput = write && !readsOtherwise(member, name)
    const read = isPlainOutput ? write : paveInput(wiring, unit, member, name, input as Route, needs)
    notePath(needs, read)
    if (write) notePath(needs, write)
    if (write && !write.column) needs.foreignColumns.push(...columnsAfter(write))
    return createAccess(context, name, shapeOf(variable), read, write)
  })
  const { code, parameters } = model
  const parts = { code, parameters, frame: context, accesses, isStructural: unit.isStructural }
  const generated = wiring.generatesLoops && !wiring.checkNaN ? createGeneratedLoop(parts) : undefined
  const loop = generated ?? createPlainLoop(parts, wiring.checkNaN ? checkedRun(model) : code.run)
  needs.loops.push(loop)
  return { context, parameters, loop }
}

function notePath({ links, selections, columns }: Needs, path: Path): void {
  if (path.link && !links.includes(path.link)) links.push(path.link)
  if (path.selection && !selections.includes(path.selection)) selections.push(path.selection)
  columns.push(...columnsAfter(path))
}

function columnsAfter({ column, next }: Path): Column[] {
  return column ? [column] : next.flatMap(columnsAfter)
}

function readsOtherwise({ model }: Member, name: string): boolean {
  const { previous, policy, process, variable } = model.bindings.get(name) ?? {}
  return Boolean(previous || policy || process || variable)
}

function welcomeNewborn({ population, census }: Wiring, { readings }: Needs): void {
  const { nodes } = census.world
  for (const reading of readings) {
    for (const node of population.newborn) {
      if (nodes.symbol[node] === reading.samples.table.number) reading.updateRow(nodes.row[node])
    }
  }
  population.welcome()
}

function paveInput(wiring: Wiring, unit: Unit, member: Member, name: string, route: Route, needs: Needs): Path {
  const { store, timeline, plan } = wiring
  const binding = member.model.bindings.get(name) ?? {}
  const periodOf = (timed: Unit): number => (timeline.beats.get(timed) as Beat).period
  const columns = new Map<Cell, Column>()
  const columnOf = (cell: Cell): Column => {
    if (binding.previous) return isUntouchedUntil(plan, cell, unit) ? store.columnOf(cell) : store.laggedColumnOf(cell)
    const faster = cell.writers.find((writer) => periodOf(writer.unit) < periodOf(unit))
    const policy: Policy = binding.policy ? binding : (faster?.output ?? {})
    if ((policy.policy ?? 'hold') === 'hold' || cell.shape !== 'number') return store.columnOf(cell)
    const reading = wiring.sampler.read(cell, policy, periodOf(unit), false)
    needs.readings.push(reading)
    return reading.column
  }
  return pavePath(wiring.relations, route, (cell) => {
    if (!columns.has(cell)) columns.set(cell, columnOf(cell))
    return columns.get(cell) as Column
  })
}

/** Whether a cell still holds last step's value when a unit has run, so that the unit needs no copy of it. */
function isUntouchedUntil({ units }: Plan, cell: Cell, reader: Unit): boolean {
  const earlier = units.slice(0, units.indexOf(reader) + 1)
  const mayWrite = (unit: Unit): boolean => unit.isStructural || cell.writers.some((writer) => writer.unit === unit)
  return !cell.entry.series.has(cell.name) && !earlier.some(mayWrite)
}

/** What a model finds under `calls`, for one process. */
function createCallee(
  wiring: Wiring,
  runners: Map<Member, Runner>,
  caller: Member,
  process: string,
  call: Call,
  needs: Needs,
): object {
  const members = caller.callees.get(process) as Member[]
  const origin = (runners.get(caller) as Runner).context
  const callees: (Runner | undefined)[] = []
  const answers: Readonly<Record<string, Procedure>>[] = []
  for (const member of members) {
    callees[member.entry.number] = runners.get(member)
    answers[member.entry.number] = member.model.code.queries
  }
  const queries = call.queries ?? []
  if (!call.symbols) {
    const runner = runners.get(members[0]) as Runner
    const asks = queries.map((name) => {
      const query = answers[caller.entry.number][name]
      return [name, () => ask(runner, origin.row, query)]
    })
    return { run: () => invoke(runner, origin.row), parameters: runner.parameters, ...Object.fromEntries(asks) }
  }
  const { census, relations } = wiring
  const { nodes } = census.world
  const entries = members.map((member) => member.entry)
  const selection = relations.selection(entries, caller.model.options.scope ?? 'plant')
  const view = selection.viewFor(origin)
  const runnerOf = (node: NodeEntity): Runner => {
    checkNode(census.world, node)
    const runner = callees[census.entryOf[node]]
    if (runner) return runner
    const message = `it calls "${process}" on ${describeNode(census.world, node)}. Choose among the call's nodes().`
    throw new PhytomerError('missing-hard-dependency', message)
  }
  const asks = queries.map((name) => [
    name,
    (node: NodeEntity) => ask(runnerOf(node), nodes.row[node], answers[census.entryOf[node]][name]),
  ])
  return {
    nodes: () => Array.from(view.nodesFor(origin.node).view()),
    run(node: NodeEntity): void {
      invoke(runnerOf(node), nodes.row[node])
      needs.called?.push(node)
    },
    ...Object.fromEntries(asks),
  }
}

function invoke({ context, loop }: Runner, row: number): void {
  context.row = row
  try {
    loop.call()
  } catch (error) {
    throw context.blame(error)
  }
}

function ask({ context, loop }: Runner, row: number, query: Procedure): unknown {
  context.row = row
  try {
    return loop.ask(query)
  } catch (error) {
    throw context.blame(error)
  }
}
