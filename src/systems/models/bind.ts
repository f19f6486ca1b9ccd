import type { Binding, BindOptions, Model } from './model.ts'
import { isModel } from './model.ts'
import {
  checkChoice,
  checkKeys,
  checkPolicy,
  checkWeatherSettings,
  demand,
  isNames,
  isRecord,
  POLICY_KEYS,
} from './settings.ts'

const BINDING_KEYS = ['from', 'over', 'as', 'previous', 'process', 'variable', ...POLICY_KEYS]
const OPTION_KEYS = ['scope', 'after', 'clock', 'streamOnly', 'weatherWindow', 'weatherBindings']

/** A copy of a model that finds some variables elsewhere, or that has its own scope, clock or place in the order. */
export function bind<Name extends string>(
  model: Model<Name>,
  bindings: { readonly [Variable in NoInfer<Name>]?: Binding },
  options: BindOptions = {},
): Model<Name> {
  demand(isModel(model), 'bind', 'the first argument is not a model. Call what defineModel gave, as in myModel().')
  const where = `bind(${model.name})`
  demand(isRecord(bindings), where, 'give the bindings by variable, or {} for none.')
  checkBindOptions(where, options)
  const merged = new Map(model.bindings)
  for (const [name, binding] of Object.entries(bindings) as [Name, Binding | undefined][]) {
    if (binding === undefined) continue
    checkBinding(`${where}, "${name}"`, binding)
    merged.set(name, binding)
  }
  return { ...model, bindings: merged, options: { ...model.options, ...options } }
}

/** The variable is that of one node of another symbol: an ancestor, a descendant, one of the plant or of the scene. */
export function from(symbol: string, variable?: string): Binding {
  demand(isNames([symbol]), 'from', 'name a symbol, as in from("Soil").')
  return { from: symbol, as: variable }
}

/** The variable is a list, with an element for each node of these symbols. `{ Leaf: 'area' }` gives its name there. */
export function over(...symbols: string[] | [variableOfSymbol: Readonly<Record<string, string>>]): Binding {
  const [first] = symbols
  return isRecord(first) ? { over: Object.keys(first), as: Object.values(first) } : { over: symbols as string[] }
}

/** The input is read as it was at the end of the previous step, which breaks a cycle. */
export function previous(binding: Binding = {}): Binding {
  return { ...binding, previous: true }
}

function checkBinding(where: string, binding: Binding): void {
  checkKeys(where, binding, BINDING_KEYS)
  checkPolicy(where, binding)
  const { from: one, over: many, as } = binding
  demand(one === undefined || many === undefined, where, 'choose from or over, not both.')
  demand(one === undefined || isNames([one]), where, 'from takes one symbol. For several, use over.')
  const isList = isNames(many) && many.length > 0 && new Set(many).size === many.length
  demand(many === undefined || isList, where, 'over takes one or more different symbols.')
  const isRightName = as === undefined || isNames([as]) || (isNames(as) && as.length === many?.length)
  demand(isRightName, where, 'as takes a name or, with over, one name for each symbol.')
}

function checkBindOptions(where: string, options: BindOptions): void {
  checkKeys(where, options, OPTION_KEYS)
  const { scope, after = [], streamOnly = [] } = options
  if (typeof scope !== 'function') checkChoice(where, 'scope', scope, ['plant', 'subtree', 'scene'])
  demand(isNames(after), where, 'give after as a list, such as ["Leaf/carbonDemand"].')
  demand(isNames(streamOnly), where, 'give streamOnly as a list of outputs.')
  checkWeatherSettings(where, options)
}
