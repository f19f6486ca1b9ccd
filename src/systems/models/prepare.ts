import { ensureTable } from '../../components/status.ts'
import { checkNode, tableOf, type World } from '../../components/world.ts'
import { PhytomerError, type Warning } from '../../error.ts'
import { type Constants, resolveConstants } from '../../weather/constants.ts'
import { createWeather } from '../../weather/create-weather.ts'
import type { Variable } from './declaration.ts'
import { checkSimulationOptions, type SimulationOptions } from './options.ts'
import { type ChosenTable, OutputChooser } from './outputs/choices.ts'
import { cellsOf, hopsOf, type Plan } from './plan/blueprint.ts'
import { makePlan } from './plan/make-plan.ts'
import type { NodeVariables } from './plan/routes.ts'
import { type Census, forEachNode, NO_ENTRY, sortRows, takeCensus } from './scene/census.ts'
import { Relations } from './scene/relations.ts'
import { demand, isRecord } from './settings.ts'
import { planTimeline, type Timeline } from './time/timeline.ts'
import { checkGivenValues, faultOf, isGivenByEntry } from './variables/initial-values.ts'

/** A run that has passed every check, and has not yet changed a value in its world. */
export interface Prepared {
  readonly options: SimulationOptions
  readonly plan: Plan
  readonly constants: Constants
  readonly timeline: Timeline
  readonly stepCount: number
  readonly relations: Relations
  readonly tables: readonly ChosenTable[]
  readonly warnings: readonly Warning[]
}

/** With `resume`, the world is already in mid-run, and that function gives its nodes their order. */
export function prepareRun(world: World, options: SimulationOptions, resume?: (census: Census) => void): Prepared {
  checkSimulationOptions(options)
  const plan = makePlan(options.models, nodeVariablesOf(world, options))
  checkPolicies(plan)
  const constants = resolveConstants(options.constants)
  const weather = options.weather === undefined ? undefined : createWeather(options.weather, { constants })
  const warnings = [...plan.warnings, ...(weather?.warnings ?? [])]
  const timeline = planTimeline(plan, weather, warnings)
  const stepCount = options.steps ?? timeline.available
  checkAvailable(timeline, stepCount)
  const census = takeCensus(world, plan.entries, options.plantSymbol ?? 'Plant')
  if (resume) resume(census)
  else checkInitialValues(census, options)
  for (const { symbol } of plan.entries) ensureTable(world.memory, world.status, symbol)
  sortRows(census)
  const relations = new Relations(census)
  if (!resume) checkSources(plan, relations)
  const chooser = new OutputChooser(world, plan, options.check === false ? warnings : undefined)
  const tables = chooser.chooseTables(options.outputs)
  tables.push(...chooser.chooseRequests(options.requests ?? [], tables, timeline.weather.columns.duration[0]))
  return { options, plan, constants, timeline, stepCount, relations, tables, warnings }
}

export function checkAvailable({ available }: Timeline, lastStep: number): void {
  if (lastStep <= available) return
  const message = `The run is to reach step ${lastStep}, but its weather or series end at ${available}. Ask for fewer.`
  throw new PhytomerError('series-length', message)
}

function checkPolicies({ entries, warnings }: Plan): void {
  for (const { model, label, reads } of entries.flatMap((entry) => entry.members)) {
    for (const [name, { policy = 'hold', previous }] of model.bindings) {
      const route = reads.get(name)
      if (!route || previous || policy === 'hold') continue
      const cells = cellsOf(route)
      const areNumbers = cells.every((cell) => cell.shape === 'number')
      demand(areNumbers, label, `"${name}" is not a number, so it cannot have the policy ${policy}.`)
      if (cells.every((cell) => cell.writers.length > 0 || cell.isExternal)) continue
      const message = `${label} is to ${policy} "${name}", but no model writes it, so it has no samples.`
      warnings.push({ code: 'no-samples', message })
    }
  }
}

/** What the nodes hold that are not given a variable which others are, by its type. */
const BLANKS: Readonly<Record<string, Variable>> = {
  boolean: { default: false },
  string: { default: '' },
  object: { default: {} },
}

function nodeVariablesOf(world: World, { nodeStatus }: SimulationOptions): NodeVariables {
  const bySymbol = new Map<string, Map<string, Variable>>()
  for (const [node, status] of nodeStatus ?? []) {
    checkNode(world, node)
    demand(isRecord(status), `The status of node ${world.nodes.id[node]}`, 'give it by variable.')
    const { symbol } = tableOf(world, node)
    const variables = bySymbol.get(symbol) ?? new Map<string, Variable>()
    bySymbol.set(symbol, variables)
    for (const [name, value] of Object.entries(status)) {
      if (value != null) variables.set(name, Array.isArray(value) ? { list: true } : (BLANKS[typeof value] ?? {}))
    }
  }
  return bySymbol
}

/** A value that is lacking is reported before one of the wrong kind, wherever each is. */
function checkInitialValues(
  { world, entries, entryOf }: Census,
  { nodeStatus, check = true }: SimulationOptions,
): void {
  const cells = entries.map((entry) => [...entry.cells.values()])
  const doubtful = cells.map((ofEntry) => ofEntry.filter((cell) => !isGivenByEntry(cell)))
  let misfit: PhytomerError | undefined
  forEachNode(world, (node) => {
    if (entryOf[node] === NO_ENTRY) return
    const status = nodeStatus?.get(node)
    for (const cell of (status ? cells : doubtful)[entryOf[node] - 1]) {
      const fault = faultOf(world, cell, node, status, check)
      if (fault?.code === 'uninitialised') throw fault
      misfit ??= fault
    }
  })
  for (const entry of entries) checkGivenValues(entry)
  if (misfit) throw misfit
}

function checkSources({ entries }: Plan, relations: Relations): void {
  for (const { reads, writes } of entries.flatMap((entry) => entry.members)) {
    const hops = [...reads.values(), ...writes.values()].flatMap(hopsOf)
    for (const hop of hops) if (hop.kind === 'one') relations.link(hop).settle()
  }
}
