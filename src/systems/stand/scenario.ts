import { createWorld, type World } from '../../components/world.ts'
import { PhytomerError, type Warning } from '../../error.ts'
import { checkOptions } from '../../options.ts'
import type { Weather } from '../../weather/index.ts'
import type { Simulation } from '../models/index.ts'
import { describeModels, warnOfSerialModels } from '../models/loops/sharing.ts'
import { requireRun } from '../models/run.ts'
import { teamOf } from '../threads/team.ts'
import { hire, type Threads } from '../threads/threads.ts'
import { updateGeometry } from '../update-geometry.ts'
import { type GrowthOptions, startGrowth } from './growth.ts'
import { overrideParameters, type ParameterValues, type Widened } from './parameters.ts'
import { rowsCovering, seasonOf, syntheticSeason, warnOfEarlySowing } from './season.ts'
import { sow } from './sow.ts'
import type { Cultivation, SpeciesDefinition } from './species.ts'
import { standOf } from './stand.ts'

type Settings = Omit<GrowthOptions, 'seed' | 'sink' | 'nodeStatus'>
type Awaitable<Value> = Value | Promise<Value>

/** A whole simulation. Each option of `startGrowth` may be given as it is, or as a function of the parameters. */
export type ScenarioDeclaration<Values> = {
  name?: string
  /** The defaults of what `--set` and `--grid` can change. `--plants` and `--density` set those of the same name. */
  parameters?: Values
  /** Fills the empty world: sows, loads files, adds nodes. */
  setup(world: World, parameters: Widened<Values>): unknown
} & {
  [Key in keyof Settings]?: Settings[Key] | ((parameters: Widened<Values>) => Awaitable<Settings[Key]>)
}

/** What `phytomer run`, `view`, `render` and `sweep` take as the default export of a module. */
export interface Scenario {
  readonly name: string
  /** The defaults. */
  readonly parameters: Readonly<ParameterValues>
  /** @internal */ readonly declaration: ScenarioDeclaration<ParameterValues>
  /** @internal Of a scenario that is one species grown as usual. */ readonly cultivation?: Cultivation
}

/** What `startScenario` changes in a scenario for one run. */
export interface ScenarioOptions extends Pick<GrowthOptions, 'seed' | 'steps' | 'outputs' | 'sink'> {
  /** Parameters to change. Text is read as the type of the default. */
  parameters?: Readonly<Record<string, number | string | boolean | undefined>>
  /** In place of the scenario's own. A species grown alone starts at its sowing date in it. */
  weather?: Weather
  /** An empty world to run in. Default: a new one. */
  world?: World
  /** Shares each step among threads, with the same results. Default: one thread. */
  threads?: Threads
}

/** A scenario that is set up. Each `tick` of its world is a step. */
export interface Run {
  readonly world: World
  readonly simulation: Simulation
  readonly parameters: Readonly<ParameterValues>
  /** @internal The step after which it is pictured by default. */ readonly prime: number
}

const SETTINGS = [
  ...['models', 'weather', 'light', 'species', 'steps', 'outputs', 'requests', 'constants'],
  ...['check', 'checkNaN', 'storage', 'loops', 'plantSymbol'],
] as (keyof Settings)[]

/** Declares a whole simulation, with parameters that a command line or a page can change. */
export function defineScenario<Values extends ParameterValues = Record<never, number>>(
  typed: ScenarioDeclaration<Values>,
): Scenario {
  checkOptions('defineScenario', typed, ['name', 'parameters', 'setup', ...SETTINGS])
  const declaration = typed as ScenarioDeclaration<ParameterValues>
  if (typeof declaration.setup !== 'function') {
    throw new PhytomerError(
      'bad-scenario',
      'A scenario needs a function setup(world, parameters) that fills its world.',
    )
  }
  return { name: declaration.name ?? 'The scenario', parameters: declaration.parameters ?? {}, declaration }
}

/** A scenario as it is; a species as a stand of it, with the parameters `plants`, `density`, `periodic` and its own. */
export function toScenario(source: Scenario | SpeciesDefinition): Scenario {
  if (typeof source !== 'function') return source
  const { cultivation } = source
  const scenario = defineScenario({
    name: source().name,
    parameters: { plants: cultivation.plants, density: cultivation.density, periodic: false, ...source.parameters },
    setup(world, { plants, density, periodic: _, ...own }) {
      sow(world, source(own), { count: plants, density, rowSpacing: cultivation.rowSpacing })
    },
    light: ({ periodic }) => (source().declaration.light === false ? false : { periodic }),
  })
  return { ...scenario, cultivation }
}

/** Sets a scenario, or a usual stand of a species, up in a world and starts its simulation. */
export async function startScenario(source: Scenario | SpeciesDefinition, options: ScenarioOptions = {}): Promise<Run> {
  checkOptions('startScenario', options, [
    'parameters',
    'seed',
    'steps',
    'weather',
    'outputs',
    'sink',
    'world',
    'threads',
  ])
  const { threads, ...rest } = options
  if (threads === undefined) return setUp(source, rest)
  const { parameters, seed, steps, weather } = rest
  const world = rest.world ?? createWorld({ sharedMemory: threads?.count > 1 && !threads.obstacle })
  const hiring = hire(world, threads, { parameters, seed, steps, weather })
  try {
    const run = await setUp(source, { ...rest, world })
    const { prepared, wiring } = requireRun(world)
    const warnings = prepared.warnings as Warning[]
    warnings.push(...(await hiring.join(prepared.options, describeModels(prepared))))
    if (teamOf(world)?.simulation) warnings.push(...warnOfSerialModels(wiring))
    return run
  } catch (error) {
    hiring.cancel()
    throw error
  }
}

async function setUp(source: Scenario | SpeciesDefinition, options: ScenarioOptions): Promise<Run> {
  const { name, declaration, cultivation, parameters: defaults } = toScenario(source)
  const { parameters: overrides = {}, world = createWorld(), seed = 1, ...given } = options
  const parameters = overrideParameters(name, defaults, overrides) as Widened<ParameterValues>
  Object.assign(standOf(world), { seed, parameters })
  await declaration.setup(world, parameters)

  const settings: Record<string, unknown> = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  )
  for (const key of SETTINGS) {
    const setting = declaration[key]
    if (setting !== undefined) settings[key] ??= typeof setting === 'function' ? await setting(parameters) : setting
  }
  const season = cultivation && planSeason(cultivation, seed, given)
  const simulation = startGrowth(world, { ...settings, ...season?.settings, seed })
  const [first] = standOf(world).species.values()
  const warnings = simulation.warnings as Warning[]
  if (!season && first && given.weather) warnings.push(...warnOfEarlySowing(first, given.weather))
  updateGeometry(world)
  return { world, simulation, parameters, prime: Math.min(season?.prime ?? Infinity, simulation.stepCount) }
}

function planSeason(
  cultivation: Cultivation,
  seed: number,
  { weather: measured, steps }: ScenarioOptions,
): { settings: Settings; prime: number } {
  const weather = measured ? seasonOf(cultivation, measured) : syntheticSeason(cultivation, seed, steps)
  if (steps !== undefined && !weather.repeats && steps > weather.length) {
    throw new PhytomerError(
      'bad-weather',
      `${weather.metadata.file ?? 'The weather'}: from the sowing date on it lasts ${weather.length} steps, ` +
        `not ${steps}. Ask for fewer, or give longer weather.`,
    )
  }
  return {
    settings: { weather, steps: steps ?? rowsCovering(weather, cultivation.days) },
    prime: steps ?? rowsCovering(weather, cultivation.prime ?? cultivation.days),
  }
}
