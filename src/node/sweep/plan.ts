import { PhytomerError } from '../../error.ts'
import { pack } from '../../io/checkpoint/container.ts'
import { overrideParameters, type ParameterValues } from '../../systems/stand/parameters.ts'
import type { Scenario, ScenarioOptions } from '../../systems/stand/scenario.ts'
import { digest, identify } from '../identity.ts'
import { parameterTexts } from '../parameter-texts.ts'

/** All that a worker is told of a run. It holds no code. */
export interface Job {
  /** The scenario's identity. */
  scenario: string
  /** As text, which keeps an infinity through JSON. */
  parameters: Record<string, string>
  seed: number
  steps: number | undefined
  /** The digest of the sweep's weather, if it has its own. */
  weather: string | undefined
  /** Whether only the last rows of each table are kept. */
  final: boolean
}

export interface PlannedRun {
  /** From 1. The first key of the grid changes slowest, and the seed fastest. */
  readonly number: number
  /** The digest of its job, so that a finished run is recognised in any grid. */
  readonly key: string
  /** Its point of the grid. */
  readonly point: ParameterValues
  readonly job: Job
}

export interface Sweep {
  readonly source: string
  readonly identity: string
  readonly runs: readonly PlannedRun[]
  /** Packed. */
  readonly weather: Uint8Array | undefined
}

/** A run's packed result, or why it has none. */
export type Outcome = { result: Uint8Array } | { failure: string }

export interface SweepOptions extends Pick<ScenarioOptions, 'parameters' | 'seed' | 'steps' | 'weather'> {
  grid: readonly (readonly [name: string, values: readonly string[]])[]
  seeds: number
  final: boolean
}

const MOST_RUNS = 1_000_000

/** Lists the runs of a sweep. A value that a parameter cannot take is refused here, before any run. */
export function planSweep(source: string, scenario: Scenario, options: SweepOptions): Sweep {
  const { grid, seeds, final, steps, seed: firstSeed = 1, parameters: fixed = {} } = options
  const count = grid.reduce((product, [, values]) => product * values.length, seeds)
  if (count > MOST_RUNS) throw misuse(`The sweep has ${count} runs, and may have ${MOST_RUNS}. Split it.`)
  if (!Number.isSafeInteger(firstSeed + (seeds - 1))) throw misuse('The last seed is too large. Give a smaller --seed.')
  const base = overrideParameters(scenario.name, scenario.parameters, fixed)
  const identity = identify(source)
  const weather = options.weather && pack({ ...options.weather, metadata: {}, warnings: [] })
  const shared = { scenario: identity, steps, final, weather: weather && digest(weather) }
  const runs: PlannedRun[] = []
  for (const point of listPoints(scenario, grid, fixed)) {
    const texts = parameterTexts({ ...base, ...point })
    for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
      const job = { ...shared, parameters: Object.fromEntries(texts), seed }
      runs.push({ number: runs.length + 1, key: digest(JSON.stringify(job)), point, job })
    }
  }
  return { source, identity, runs, weather }
}

function listPoints(scenario: Scenario, grid: SweepOptions['grid'], fixed: object): ParameterValues[] {
  let points: ParameterValues[] = [{}]
  for (const [name, texts] of grid) {
    if (name === 'seed' && !Object.hasOwn(scenario.parameters, name))
      throw misuse('For several seeds use --seeds, not --grid.')
    if (Object.hasOwn(points[0], name) || Object.hasOwn(fixed, name)) {
      throw misuse(`"${name}" is given twice. List all its values in one --grid.`)
    }
    const values = texts.map((text) => readValue(scenario, name, text))
    if (new Set(values).size < values.length)
      throw misuse(`--grid ${name} lists a value twice. Use --seeds to repeat runs.`)
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })))
  }
  return points
}

function readValue(scenario: Scenario, name: string, text: string): ParameterValues[string] {
  try {
    return overrideParameters(scenario.name, scenario.parameters, { [name]: text })[name]
  } catch (error) {
    throw misuse((error as Error).message)
  }
}

function misuse(message: string): PhytomerError {
  return new PhytomerError('bad-usage', message)
}

/** As in `run 3 (density=8, seed 1)`. */
export function describeRun({ number, point, job }: PlannedRun): string {
  const values = Object.entries(point).map(([name, value]) => `${name}=${value}`)
  return `run ${number} (${[...values, `seed ${job.seed}`].join(', ')})`
}
