import type { World } from '../../components/world.ts'
import type { Warning } from '../../error.ts'
import { attachLight, type LightOptions } from '../light/index.ts'
import { type Entry, type Mapping, type Simulation, type SimulationOptions, startSimulation } from '../models/index.ts'
import { checkEntry, listEntries } from '../models/plan/entries.ts'
import { coupleLight, USUAL_VARIABLES } from './couple-light.ts'
import type { Widened } from './parameters.ts'
import { syntheticSeason } from './season.ts'
import type { Species } from './species.ts'
import { checkSpecies, standOf } from './stand.ts'

/** What `startGrowth` adds to, or changes in, the usual run of the species sown. */
export interface GrowthOptions extends Omit<SimulationOptions, 'models'> {
  /** Models to couple with those of the species. One for a process that a species already has takes its place. */
  models?: Mapping
  /** Settings of the light system, over those that the species ask for; `false` for none. The plot is the one sown. */
  light?: LightOptions | false
  /** Species that will be sown later in the run. */
  species?: readonly Species[]
}

/**
 * Starts a simulation of everything that has been sown, with light. From then on each `tick` is a step. The weather
 * defaults to a synthetic season for the first species, and the outputs to those that the species name.
 */
export function startGrowth(world: World, options: GrowthOptions = {}): Simulation {
  const { models = [], light, species: later = [], ...rest } = options
  const stand = standOf(world)
  checkSpecies({ ...stand, growing: undefined }, later)
  const species = new Map([...stand.species, ...later.map((each) => [each.name, each] as const)])
  const all = [...species.values()]
  const seed = rest.seed ?? stand.seed
  const extra = listEntries(models)
  // Once they are joined to a species' own, an error could not say which of the user's models is at fault.
  for (const [at, entry] of extra.entries()) checkEntry(entry, at + 1)
  const strays = warnOfStraySymbols(world, all, extra)
  const entries = couple(all, extra)
  const lighting = combineLight(all, light)
  const coupled = lighting && coupleLight(world, all, entries, lighting)
  const simulation = startSimulation(world, {
    ...rest,
    seed,
    weather: rest.weather ?? (all[0] && syntheticSeason(all[0].cultivation, seed, rest.steps)),
    models: coupled?.models ?? entries,
    outputs: rest.outputs ?? usualOutputs(all, extra),
  })
  const warnings = simulation.warnings as Warning[]
  warnings.push(...strays)
  attachLight(world, coupled?.light ?? false)
  stand.growing = species
  return simulation
}

/** Models for a symbol that nothing has, or will have, would never run. Its name is probably misspelt. */
function warnOfStraySymbols(world: World, species: readonly Species[], extra: readonly Entry[]): Warning[] {
  const models = extra.flatMap((entry) => entry.models)
  if (species.length === 0 || models.some((model) => model?.declaration?.structural)) return []
  const known = new Set([
    ...world.status.tableOfSymbol.keys(),
    ...couple(species, []).map(({ symbol }) => symbol),
    ...species.flatMap(({ geometry }) => Object.keys(geometry.meshes ?? {})),
  ])
  return extra
    .filter(({ symbol }) => !known.has(symbol))
    .map(({ symbol }) => ({
      code: 'unknown-symbol',
      message: `No node is a ${symbol}, so its models have nothing to run on. The stand has ${[...known].join(', ')}.`,
    }))
}

/** An entry for each symbol of each species, joined by the user's models for that symbol; then the user's others. */
function couple(species: readonly Species[], extra: readonly Entry[]): Entry[] {
  const joined = new Set<Entry>()
  const own = species.flatMap(({ name, declaration, parameters }) =>
    Object.entries(declaration.models(parameters as Widened<typeof parameters>)).map(([symbol, models]): Entry => {
      const forSymbol = extra.filter((entry) => entry.symbol === symbol)
      const added = forSymbol.find((entry) => entry.species === name) ?? forSymbol.find((entry) => !entry.species)
      if (!added) return { symbol, species: name, models }
      joined.add(added)
      const kept = models.filter(({ process }) => !added.models.some((model) => model.process === process))
      return { ...added, species: name, models: [...kept, ...added.models] }
    }),
  )
  return [...own, ...extra.filter((entry) => !joined.has(entry))]
}

/** What the species name, and every output of the user's own models; everything if nothing was sown. */
function usualOutputs(species: readonly Species[], extra: readonly Entry[]): Record<string, string[]> | undefined {
  if (!species.some(({ declaration }) => declaration.outputs)) return undefined
  const outputs = new Map<string, string[]>()
  const add = (symbol: string, names: string[]): unknown =>
    outputs.set(symbol, [...(outputs.get(symbol) ?? []), ...names])
  for (const { declaration } of species) {
    for (const [symbol, names] of Object.entries(declaration.outputs ?? {})) add(symbol, names)
  }
  for (const { symbol, models } of extra) {
    for (const { declaration } of models) {
      const flat = Object.entries(declaration.outputs ?? {}).filter(([, output]) => !output.list)
      add(
        symbol,
        flat.map(([name]) => name),
      )
    }
  }
  return Object.fromEntries(outputs)
}

function combineLight(species: readonly Species[], light: GrowthOptions['light']): LightOptions | undefined {
  const needs = [...species.map(({ declaration }) => declaration.light ?? {}), light].filter((need) => !!need)
  if (light === false || needs.length === 0) return undefined
  const combined: LightOptions = Object.assign({}, ...needs)
  const sensors = [...new Set(needs.flatMap((need) => need.sensors ?? []))]
  const variables = [...new Set(needs.flatMap((need) => need.variables ?? (need === light ? [] : USUAL_VARIABLES)))]
  return { ...combined, ...(sensors.length > 0 && { sensors }), ...(combined.variables && { variables }) }
}
