import { type Binding, bind, type Entry, type Model, PhytomerError, type Weather, weatherColumn } from 'phytomer'
import { beerLambert, constantAssimilation, fvcb, medlyn, monteith, toy } from 'phytomer/library'
import { FIXTURES } from './fixture-models.ts'
import { checkShape, keys, lookUp } from './shape.ts'
import type { CaseEntry, CaseModel, MappingItem, Setup } from './simulation-format.ts'

/** The library's models, by the names that the cases use. */
const LIBRARY: Readonly<Record<string, (parameters: never) => Model>> = {
  Process1Model: toy.process1,
  Process2Model: toy.process2,
  Process3Model: toy.process3,
  Process4Model: toy.process4,
  Process5Model: toy.process5,
  Process6Model: toy.process6,
  Process7Model: toy.process7,
  Beer: beerLambert,
  ToyDegreeDaysCumulModel: toy.degreeDays,
  ToyLAIModel: toy.lai,
  ToyLAIfromLeafAreaModel: toy.laiFromLeafArea,
  ToyLeafSurfaceModel: toy.leafSurface,
  ToyPlantLeafSurfaceModel: toy.plantLeafSurface,
  ToyLightPartitioningModel: toy.lightPartitioning,
  ToyRUEGrowthModel: toy.rueGrowth,
  ToyAssimGrowthModel: toy.assimilationGrowth,
  ToyAssimModel: toy.assimilation,
  ToyCDemandModel: toy.carbonDemand,
  ToyMaintenanceRespirationModel: toy.maintenanceRespiration,
  ToyPlantRmModel: toy.plantRespiration,
  ToyCAllocationModel: toy.carbonAllocation,
  ToyCBiomassModel: toy.carbonBiomass,
  ToySoilWaterModel: toy.soilWater,
  ToyInternodeEmergence: toy.internodeEmergence,
  Medlyn: medlyn,
  Fvcb: fvcb,
  ConstantA: constantAssimilation,
  Monteith: monteith,
}

/** `global` and `self` are PlantSimEngine.jl's words. */
const SCOPES = { plant: 'plant', subtree: 'subtree', scene: 'scene', global: 'scene', self: 'plant' } as const

function mappingOf(entries: CaseEntry[], name: string): MappingItem | undefined {
  return entries
    .flatMap(({ models = [] }) => models.flatMap(({ map = [] }) => map))
    .find(({ variable, one, many, as }) => variable === name && (one ?? many ?? as))
}

/** Follows a name through the mappings to a list, or to a status or a series. An attribute does not decide a shape. */
function isList(setup: Setup, entries: CaseEntry[], name: string, depth = 0): boolean {
  const item = mappingOf(entries, name)
  if (item?.many) return true
  if (item) {
    const sources = item.one ? setup.mapping.filter(({ symbol }) => symbol === item.one) : entries
    // A chain that loops is the engine's to report.
    return depth < 100 && isList(setup, sources, String(item.as ?? name), depth + 1)
  }
  return entries.some(({ symbol, status, series }) => {
    const nodes = setup.graph?.filter((node) => node.symbol === symbol) ?? []
    const steps = series?.[name]
    const given = [status?.[name], Array.isArray(steps) && steps[0], ...nodes.map((node) => node.status?.[name])]
    return given.some(Array.isArray)
  })
}

function bindingsOf(label: string, { map = [], bind: policies = {} }: CaseModel): Record<string, Binding> {
  const bindings = new Map<string, Binding>(Object.entries(policies))
  for (const item of map) {
    const { variable, one: from, many: over, ...rest } = item
    const binding = Object.fromEntries(
      Object.entries({ from, over, ...rest }).filter(([, value]) => value !== undefined),
    )
    const earlier: Record<string, unknown> = { ...bindings.get(variable) }
    const place = ({ from, over, as }: Record<string, unknown>): string => JSON.stringify([from, over, as])
    if (new Set([place({}), place(earlier), place(binding)]).size === 3) {
      // Bindings are keyed by variable, so the engine cannot be handed two for one.
      throw new PhytomerError('conflicting-mapping', `${label} maps "${variable}" in two ways.`)
    }
    bindings.set(variable, { ...earlier, ...binding })
  }
  return Object.fromEntries(bindings)
}

function createModel(setup: Setup, entry: CaseEntry, described: CaseModel): Model {
  const { model: name, params = {}, process = name, map: _, bind: __, weatherBind, scope, ...rest } = described
  const model = Object.hasOwn(FIXTURES, name)
    ? FIXTURES[name](process, params as never, {
        isList: (variable) => isList(setup, [entry], variable),
        isMapped: (symbols, variable) =>
          mappingOf(
            setup.mapping.filter(({ symbol }) => symbols.includes(symbol)),
            variable,
          ) !== undefined,
      })
    : lookUp('model', name, LIBRARY)(params as never)
  if (described.process && described.process !== model.process) throw new Error(`${name} cannot do "${process}".`)
  const options = { ...rest, scope: lookUp('scope', scope ?? 'plant', SCOPES), weatherBindings: weatherBind }
  return bind(model, bindingsOf(`${entry.symbol}/${model.process}`, described), options)
}

function createSeries(series: CaseEntry['series'] = {}, weather: () => Weather): Entry['series'] {
  const columns = Object.entries(series).map(([name, values]) => {
    if (Array.isArray(values)) return [name, values]
    checkShape(values, keys('cumulativeSumOf'), `the series ${name}`)
    let total = 0
    return [name, weatherColumn(weather(), values.cumulativeSumOf).map((value) => (total += value))]
  })
  return Object.fromEntries(columns)
}

export function createMapping(setup: Setup, weather: () => Weather): Entry[] {
  return setup.mapping.map((entry) => ({
    ...entry,
    models: (entry.models ?? []).map((model) => createModel(setup, entry, model)),
    series: createSeries(entry.series, weather),
  }))
}
