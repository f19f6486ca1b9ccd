import { PhytomerError } from '../../error.ts'
import type {
  Call,
  Input,
  ModelContext,
  ModelDeclaration,
  ModelParameters,
  Organ,
  Output,
  Variable,
} from './declaration.ts'
import type { Code, Model } from './model.ts'
import { checkKeys, checkPolicy, checkWeatherSettings, demand, isNames, isRecord, POLICY_KEYS } from './settings.ts'

type Nothing = Record<never, never>
type Compute<P, Inputs, Outputs, WeatherName extends string, Calls, Result> = (
  organ: Organ<Inputs, Outputs>,
  parameters: ModelParameters<P>,
  context: ModelContext<WeatherName, Calls>,
) => Result

interface ModelDefinition<P, Inputs, Outputs, WeatherName extends string, Calls, Fit>
  extends ModelDeclaration<P, Inputs, Outputs, WeatherName, Calls> {
  /** One step on one node. */
  readonly run: Compute<P, Inputs, Outputs, WeatherName, Calls, void>
  /** Numbers that a caller may ask for without running the model. */
  readonly queries?: Readonly<Record<string, Compute<P, Inputs, Outputs, WeatherName, Calls, number>>>
  /** From observations to parameter values. */
  readonly fit?: Fit
}

type RequiredNames<P> = { [Name in keyof P]: P[Name] extends NumberConstructor ? Name : never }[keyof P]
type Arguments<P> = [RequiredNames<P>] extends [never]
  ? [parameters?: Partial<ModelParameters<P>>]
  : [parameters: Partial<ModelParameters<P>> & Record<RequiredNames<P>, number>]

/** What `defineModel` gives. Call it with parameter values to get a model for a mapping. */
export interface ModelFactory<P = Nothing, Name extends string = string, Fit = undefined> {
  (...parameters: Arguments<P>): Model<Name>
  readonly process: string
  readonly declaration: ModelDeclaration
  readonly fit: Fit
}

const DEFINITION_KEYS = (
  'process name parameters inputs outputs weather calls queries structural nodeIndependent stepIndependent clock ' +
  'validSeconds preferredSeconds weatherWindow weatherBindings fit run'
).split(' ')
const VARIABLE_KEYS = ['unit', 'default', 'list']
const CALLEE_MEMBERS = ['run', 'nodes', 'parameters']

/** Makes a model from its equations and a declaration of what they read and write. `run` is typed from the latter. */
export function defineModel<
  P extends object = Nothing,
  Inputs extends Record<string, Input> = Nothing,
  Outputs extends Record<string, Output> = Nothing,
  WeatherName extends string = never,
  const Calls extends Record<string, Call> = Nothing,
  Fit extends ((...observations: never[]) => unknown) | undefined = undefined,
>(
  definition: ModelDefinition<P, Inputs, Outputs, WeatherName, Calls, Fit>,
): ModelFactory<P, Extract<keyof Inputs | keyof Outputs, string>, Fit> {
  checkKeys('defineModel', definition, DEFINITION_KEYS)
  const { run, queries = {}, fit, ...declaration } = definition
  const { process, name = process } = declaration
  demand(isNames([process]), 'defineModel', 'name the process, as in process: "lightInterception".')
  demand(typeof run === 'function', `Model ${name}`, 'give it a function run(organ, parameters, context).')
  const isAsync = run.constructor.name === 'AsyncFunction'
  demand(!isAsync, `Model ${name}`, 'run cannot be async, as a step does not wait. Load its data beforehand.')
  checkDeclaration(`Model ${name}`, declaration)
  const code = { run, queries } as unknown as Code
  const create = (given: object = {}): Model<never> => {
    const parameters = resolveParameters(`Model ${name}`, declaration.parameters ?? {}, given)
    return { process, name, parameters, declaration, bindings: new Map<never, never>(), options: {}, code }
  }
  return Object.assign(create, { process, declaration, fit: fit as Fit })
}

function checkDeclaration(where: string, declaration: ModelDeclaration): void {
  const { inputs = {}, outputs = {}, weather = [], calls = {}, validSeconds = [0, 0] } = declaration
  demand(isRecord(inputs) && isRecord(outputs), where, 'give inputs and outputs by name, as in { LAI: { unit: "" } }.')
  for (const [name, input] of Object.entries(inputs)) checkVariable(`${where}, input "${name}"`, input, ['external'])
  for (const [name, output] of Object.entries(outputs)) {
    checkVariable(`${where}, output "${name}"`, output, POLICY_KEYS)
    checkPolicy(`${where}, output "${name}"`, output)
  }
  demand(isNames(weather), where, 'give weather as a list of names, such as ["T"].')
  demand(isRecord(calls), where, 'give calls by process, as in { photosynthesis: {} }.')
  for (const [process, call] of Object.entries(calls)) checkCall(`${where}, call of "${process}"`, call)
  demand(validSeconds[0] <= validSeconds[1], where, 'give validSeconds as [shortest, longest].')
  checkWeatherSettings(where, declaration)
}

function checkVariable(where: string, variable: Variable, moreKeys: readonly string[]): void {
  checkKeys(where, variable, [...VARIABLE_KEYS, ...moreKeys])
  const value = variable.default
  if (value === undefined || !(variable.list || Array.isArray(value))) return
  const isNumbers = Array.isArray(value) && value.every((element) => typeof element === 'number')
  demand(isNumbers, where, 'the default of a list is an array of numbers.')
}

function checkCall(where: string, call: Call): void {
  checkKeys(where, call, ['symbols', 'models', 'queries'])
  const { symbols, queries = [] } = call
  demand(!symbols || (isNames(symbols) && symbols.length > 0), where, 'give symbols as a list, such as ["Leaf"].')
  const areFree = isNames(queries) && !queries.some((query) => CALLEE_MEMBERS.includes(query))
  demand(areFree, where, `give queries as a list of names other than ${CALLEE_MEMBERS.join(', ')}.`)
}

function resolveParameters(where: string, defaults: object, given: object): Record<string, unknown> {
  checkKeys(where, given, Object.keys(defaults))
  const chosen = new Map<string, unknown>(Object.entries(given))
  const values = Object.entries(defaults).map(([name, fallback]: [string, unknown]) => {
    const value = chosen.get(name) ?? fallback
    const isNumeric = fallback === Number || typeof fallback === 'number'
    if (isNumeric && (typeof value !== 'number' || Number.isNaN(value))) {
      const cause = value === Number ? 'has no default' : `cannot be "${String(value)}"`
      throw new PhytomerError('bad-parameter', `${where}: the parameter "${name}" ${cause}. Give it a number.`)
    }
    return [name, value]
  })
  return Object.fromEntries(values)
}
