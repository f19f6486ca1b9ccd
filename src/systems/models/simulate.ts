import { createWorld } from '../../components/world.ts'
import { addNode } from '../../graph/add-node.ts'
import type { Model } from './model.ts'
import { type RunSettings, SETTING_KEYS } from './options.ts'
import type { OutputTable } from './outputs/recorder.ts'
import type { Entry, Status } from './plan/entries.ts'
import { runModels } from './run-models.ts'
import { checkKeys, demand } from './settings.ts'
import { runSimulation, startSimulation } from './simulation.ts'

/** The models that `simulate` runs with no plant, their starting values and their weather. */
export interface SimulateOptions extends RunSettings, Pick<Entry, 'status' | 'series'> {
  readonly models: readonly Model[]
  /** To run many objects at once: the initial values of each, which beat `status`. They are nodes 1, 2, 3… */
  readonly objects?: readonly Status[]
  /** What messages call the object. Default: `Object`. */
  readonly symbol?: string
  /** Default: every variable. */
  readonly outputs?: readonly string[]
}

const KEYS = ['models', 'status', 'series', 'objects', 'symbol', 'outputs', ...SETTING_KEYS]

/** Runs models at a single scale, with no graph, and gives a row for each step and object. */
export function simulate(options: SimulateOptions): OutputTable {
  checkKeys('simulate', options, KEYS)
  const { models, status, series, objects = [{}], symbol = 'Object', outputs = 'all', ...settings } = options
  demand(Array.isArray(objects), 'simulate', 'give the objects as a list of initial values.')
  const world = createWorld()
  const holder = addNode(world, undefined, { symbol: `${symbol}s`, id: 0 })
  const nodeStatus = new Map(objects.map((object) => [addNode(world, holder, { symbol, scale: 1 }), object]))
  const entry = { symbol, models, status, series }
  startSimulation(world, { ...settings, models: [entry], nodeStatus, outputs: { [symbol]: outputs } })
  return runSimulation(world, { systems: [runModels] }).outputs[symbol]
}
