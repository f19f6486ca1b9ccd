import { extname } from 'node:path'
import type { Command } from 'commander'
import { PhytomerError, type Run, type Scenario, type ScenarioOptions, startScenario, type World } from '../index.ts'
import { blameModule } from '../node/blame-module.ts'
import { BUILT_IN_SPECIES, isScenarioSource, loadScenario, speciesNamed } from '../node/load-scenario.ts'
import { unlessStranded } from '../node/unless-stranded.ts'
import { overrideParameters } from '../systems/stand/parameters.ts'
import { MOST_THREADS } from '../systems/threads/board.ts'
import { keyAndValue, positiveNumber, wholeNumber } from './arguments.ts'
import { addFileOptions, type FileOptions, openFile, printWarning } from './open-file.ts'
import { addWeatherOptions, openWeather, type WeatherFileOptions } from './open-weather.ts'
import { runSteps } from './run-steps.ts'

/** The options of every command that takes a species or a scenario. */
export interface RunOptions extends WeatherFileOptions {
  plants?: number
  density?: number
  steps?: number
  seed?: number
  weather?: string
  set?: [string, string][]
}

export type SourceOptions = RunOptions & FileOptions

export const SOURCE_HELP = `a plant file, a built-in species (${[...BUILT_IN_SPECIES].join(', ')}), or a scenario module (.ts, .js)`
const RUN_OPTIONS = ['plants', 'density', 'steps', 'seed', 'weather', 'set'] as const

export function addRunOptions(command: Command): Command {
  command
    .option('--plants <count>', 'number of plants', wholeNumber(1))
    .option('--density <per-m2>', 'plants per m²', positiveNumber)
    .option('--steps <count>', 'steps from the start of the run', wholeNumber(0))
    .option('--seed <number>', 'seed of everything random (default: 1)', wholeNumber(0))
    .option('--weather <file>', "weather CSV, in place of the scenario's own")
    .option('--set <key=value>', 'a parameter of the species or scenario; may be repeated', keyAndValue)
  return addWeatherOptions(command)
}

export function addThreadsOption(command: Command): Command {
  return command.option(
    '--threads <count>',
    'threads that share each step, with the same results',
    wholeNumber(1, MOST_THREADS),
  )
}

export function addSourceOptions(command: Command): Command {
  return addFileOptions(addRunOptions(command))
}

/** What `startScenario` is to be given for these options. A parameter that does not fit is bad usage. */
export async function scenarioOptions(scenario: Scenario, options: RunOptions): Promise<ScenarioOptions> {
  const { plants, density, steps, seed, set = [] } = options
  const given = [...Object.entries({ plants, density }).filter(([, value]) => value !== undefined), ...set]
  try {
    overrideParameters(scenario.name, scenario.parameters, Object.fromEntries(given))
  } catch (error) {
    throw new PhytomerError('bad-usage', (error as Error).message, { cause: error })
  }
  const weather = options.weather === undefined ? undefined : await openWeather(options.weather, options)
  return { parameters: Object.fromEntries(given), steps, seed, weather }
}

/** Sets a species or a scenario module up, and prints its warnings. */
export async function openRun(source: string, options: RunOptions, more: ScenarioOptions = {}): Promise<Run> {
  return startRun(source, await loadScenario(source), options, more)
}

/** `openRun` for a source that is loaded already. */
export async function startRun(
  source: string,
  scenario: Scenario,
  options: RunOptions,
  more: ScenarioOptions,
): Promise<Run> {
  const settings = { ...(await scenarioOptions(scenario, options)), ...more }
  const run = await blaming(source, () => startScenario(scenario, settings))
  for (const warning of run.simulation.warnings) printWarning(warning)
  return run
}

/** Does work that runs a source's code. An error then names the module, and its line. */
export async function blaming<Result>(source: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await unlessStranded(work())
  } catch (error) {
    throw speciesNamed(source) ? error : blameModule(source, error)
  }
}

/** Whether a source is to be simulated. Options that only a simulation has are refused for a file. */
export function isSimulated(source: string, options: RunOptions): boolean {
  if (isScenarioSource(source) || extname(source) === '') return true
  const given = RUN_OPTIONS.find((name) => options[name] !== undefined)
  if (given)
    throw new PhytomerError('bad-usage', `--${given} is for a species or a scenario, and ${source} is neither.`)
  return false
}

/** A file with its geometry, or a species or scenario grown for `steps`: by default to its prime. */
export async function openScene(source: string, options: SourceOptions): Promise<World> {
  if (!isSimulated(source, options)) return (await openFile(source, options, { geometry: true })).world
  const run = await openRun(source, options, { outputs: {} })
  await blaming(source, () => runSteps(run, options.steps ?? run.prime))
  return run.world
}
