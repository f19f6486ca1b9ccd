import type { NodeEntity } from '../../components/nodes.ts'
import type { Constants } from '../../weather/constants.ts'
import type { WeatherData } from '../../weather/create-weather.ts'
import type { Weather } from '../../weather/table.ts'
import type { OutputChoice, OutputRequest } from './outputs/choices.ts'
import type { OutputSink } from './outputs/recorder.ts'
import type { Mapping, Status } from './plan/entries.ts'
import { checkChoice, checkKeys, demand, isNames } from './settings.ts'
import type { Storage } from './variables/store.ts'

/** The settings that a simulation has with or without a graph. */
export interface RunSettings {
  /** A table with a row for each step, or one record for them all. */
  readonly weather?: Weather | WeatherData
  readonly constants?: Partial<Constants>
  /** A whole number. Default: 1. */
  readonly seed?: number
  /** Default: as many as the weather table or the series have. */
  readonly steps?: number
  /** With `false`, a variable that nothing provides takes its default, and an unknown output is only a warning. */
  readonly check?: boolean
  /** Stops at the first NaN that a model writes. It is slow. */
  readonly checkNaN?: boolean
  /** How numbers are stored. Arithmetic is double either way. Default: `float64`. */
  readonly storage?: Storage
  /** Default: `generated`, which falls back on `plain` where a page forbids generated code. */
  readonly loops?: 'generated' | 'plain'
}

/** The models of a simulation, its weather, and what it records. */
export interface SimulationOptions extends RunSettings {
  readonly models: Mapping
  /** Default: all the variables of every symbol. `{}` records nothing. */
  readonly outputs?: OutputChoice
  readonly requests?: readonly OutputRequest[]
  /** Takes the rows of each step. The run then keeps none, so its memory stays flat. */
  readonly sink?: OutputSink
  /** Initial values for single nodes. They beat all others. */
  readonly nodeStatus?: ReadonlyMap<NodeEntity, Status>
  /** The symbol of a plant. Default: `Plant`. */
  readonly plantSymbol?: string
}

/** @internal */
export const SETTING_KEYS = ['weather', 'constants', 'seed', 'steps', 'check', 'checkNaN', 'storage', 'loops']
const OPTION_KEYS = ['models', ...SETTING_KEYS, 'outputs', 'requests', 'sink', 'nodeStatus', 'plantSymbol']

/** @internal */
export function checkSteps(where: string, steps: number | undefined): void {
  const isRight = steps === undefined || (Number.isInteger(steps) && steps >= 0)
  demand(isRight, where, `steps cannot be ${steps}. Give a whole number, 0 or more.`)
}

/** @internal */
export function checkSimulationOptions(options: SimulationOptions): void {
  const where = 'The simulation'
  checkKeys(where, options, OPTION_KEYS)
  const { seed = 1, sink, nodeStatus = new Map(), plantSymbol = 'Plant' } = options
  checkSteps(where, options.steps)
  demand(Number.isInteger(seed), where, `the seed cannot be ${seed}. Give a whole number.`)
  demand(sink === undefined || typeof sink === 'function', where, 'give the sink as a function.')
  demand(nodeStatus instanceof Map, where, 'give nodeStatus as a Map from node to values.')
  demand(isNames([plantSymbol]), where, 'give plantSymbol as a symbol, such as "Plant".')
  checkChoice(where, 'check', options.check, [true, false])
  checkChoice(where, 'checkNaN', options.checkNaN, [true, false])
  checkChoice(where, 'storage', options.storage, ['float64', 'float32'])
  checkChoice(where, 'loops', options.loops, ['generated', 'plain'])
}
