import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  type AttributeValue,
  addNode,
  createWeather,
  createWorld,
  descendants,
  describeModels,
  missingVariables,
  type NodeEntity,
  roots,
  runSimulation,
  sliceWeather,
  startSimulation,
  type Weather,
  type WeatherData,
} from 'phytomer'
import { readWeather } from 'phytomer/io'
import { lookUp } from './shape.ts'
import { compareError, compareOutcome, type Outcome } from './simulation-checks.ts'
import { readSimulationCase, type Setup, type SimulationCase } from './simulation-format.ts'
import { callFunction } from './simulation-functions.ts'
import { createMapping } from './simulation-mapping.ts'

export interface SimulationCaseOptions {
  /** Where the weather files that cases cite are. */
  readonly dataFolder: string
  readonly loops?: 'generated' | 'plain'
}

const MOST_SHOWN = 8

function createGraph({ graph, mapping }: Setup) {
  const world = createWorld()
  const nodes = new Map<number, NodeEntity>()
  const nodeStatus = new Map<NodeEntity, Record<string, AttributeValue>>()
  for (const { parent, status, link, ...template } of graph ?? [{ id: 1, parent: null, symbol: mapping[0].symbol }]) {
    if (parent != null && !nodes.has(parent)) throw new Error(`Node ${template.id} comes before its parent ${parent}.`)
    const node = addNode(world, parent == null ? undefined : nodes.get(parent), {
      ...template,
      link: link ?? undefined,
    })
    nodes.set(template.id, node)
    if (status) nodeStatus.set(node, status)
  }
  return { world, nodeStatus }
}

function weatherOf({ weather }: Setup, dataFolder: string): Weather | WeatherData | undefined {
  if (!weather) return undefined
  const { record, rows, file, firstRow = 1, lastRow } = weather
  const data = file ? readWeather(readFileSync(join(dataFolder, file)), { file }) : (rows ?? record)
  if (!data) throw new Error('The weather has no record, rows or file.')
  return firstRow === 1 && !lastRow ? data : sliceWeather(createWeather(data), { from: firstRow - 1, to: lastRow })
}

function prepare(setup: Setup, dataFolder: string) {
  const weather = weatherOf(setup, dataFolder)
  const models = createMapping(setup, () => createWeather(weather ?? {}))
  return { weather, models, toInitialise: () => missingVariables(models, setup.graph ? createGraph(setup) : {}) }
}

function inspect(setup: Setup, { dataFolder }: SimulationCaseOptions): Outcome {
  const { models, toInitialise } = prepare(setup, dataFolder)
  const needed = toInitialise()
  return {
    toInitialise: () => needed,
    // An incomplete mapping has variables to initialise but no order, so the order waits until it is asked for.
    get order() {
      return describeModels(models).order.map(({ model }) => model)
    },
  }
}

function run(setup: Setup, { dataFolder, loops }: SimulationCaseOptions): Outcome {
  const { weather, models, toInitialise } = prepare(setup, dataFolder)
  const { world, nodeStatus } = createGraph(setup)
  const { check, outputs, requests } = setup
  const hasTable = setup.weather !== undefined && !setup.weather.record
  const hasSeries = models.some(({ series = {} }) => Object.values(series).some(({ length }) => length > 1))
  const steps = hasTable || hasSeries ? undefined : setup.steps
  startSimulation(world, { models, weather, nodeStatus, steps, check, outputs, requests, loops })
  const simulation = runSimulation(world)
  return {
    outputs: simulation.outputs,
    requests: simulation.requests,
    order: simulation.order,
    nodeCount: roots(world).flatMap((root) => descendants(world, root, { self: true })).length,
    toInitialise,
  }
}

const KINDS: Readonly<Record<string, (setup: Setup, options: SimulationCaseOptions) => Outcome>> = {
  run,
  inspect,
  functions: ({ calls }) => ({ results: calls.map((call) => callFunction(call.function, call.args)) }),
}

function failuresOf(testCase: SimulationCase, options: SimulationCaseOptions): string[] {
  const { setup, expect } = testCase
  const perform = lookUp('kind', setup.kind, KINDS)
  if (!expect.error) return compareOutcome(perform(setup, options), testCase)
  if (Object.keys(expect).length > 1) return ['A case that expects an error can expect nothing else.']
  try {
    perform(setup, options)
  } catch (error) {
    return compareError(error as Error, expect.error)
  }
  return [`Expected the error ${expect.error.code}, but there was none.`]
}

/** Runs one case through the public API. Throws if it fails, or has a key that is not known. */
export function runSimulationCase(json: unknown, options: SimulationCaseOptions): void {
  const failures = failuresOf(readSimulationCase(json), options)
  if (failures.length === 0) return
  const more = failures.length > MOST_SHOWN ? [`and ${failures.length - MOST_SHOWN} more`] : []
  throw new Error([...failures.slice(0, MOST_SHOWN), ...more].join('\n'))
}
