import { bind, defineModel, getNumber, idOf, type Model, type Policy } from 'phytomer'
import { checkShape, keys } from './shape.ts'

/** What the rest of a case says of a variable: of the model's own entry, or of those of some symbols. */
interface Surroundings {
  isList(variable: string): boolean
  isMapped(symbols: string[], variable: string): boolean
}

/** Makes a model for a process. */
export type Fixture = (process: string, parameters: never, surroundings: Surroundings) => Model

interface RampParameters {
  output: string
  start?: number
  slope?: number
  policy?: Policy | Policy['policy']
  validSeconds?: [number, number]
}

function ramp(process: string, parameters: RampParameters): Model {
  checkShape(parameters, keys('output start slope policy validSeconds'), 'Ramp')
  const { output, start = 1, slope = 1, policy, validSeconds } = parameters
  const runs = new Map<number, number>()
  return defineModel({
    process,
    outputs: { [output]: typeof policy === 'string' ? { policy } : { ...policy } },
    validSeconds,
    run(organ, _, { world, node }) {
      const before = runs.get(idOf(world, node)) ?? 0
      runs.set(idOf(world, node), before + 1)
      organ[output] = start + slope * before
    },
  })()
}

function sum(
  process: string,
  parameters: { input: string; output: string; factor?: number },
  { isList }: Surroundings,
): Model {
  checkShape(parameters, keys('input output factor'), 'Sum')
  const { input, output, factor = 1 } = parameters
  return defineModel({
    process,
    inputs: { [input]: { list: isList(input) } },
    outputs: { [output]: {} },
    run(organ) {
      const value = organ[input] as number | { sum(): number }
      organ[output] = factor * (typeof value === 'number' ? value : value.sum())
    },
  })()
}

function weatherProbe(process: string, parameters: { variables: string[] }): Model {
  checkShape(parameters, keys('variables'), 'WeatherProbe')
  const { variables } = parameters
  return defineModel({
    process,
    outputs: Object.fromEntries(variables.map((name) => [`seen_${name}`, {}])),
    weather: variables,
    run(organ, _, { weather }) {
      for (const name of variables) organ[`seen_${name}`] = weather[name]
    },
  })()
}

function callAndSum(
  process: string,
  parameters: { process: string; symbols: string[]; variable: string; output: string },
  { isMapped }: Surroundings,
): Model {
  checkShape(parameters, keys('process symbols variable output'), 'CallAndSum')
  const { process: callee, symbols, variable, output } = parameters
  // A mapped name is no attribute of its node, so only a binding can read it.
  const terms = isMapped(symbols, variable) ? `${process}_terms` : undefined
  const model = defineModel({
    process,
    inputs: terms ? { [terms]: { list: true } } : {},
    outputs: { [output]: {} },
    calls: { [callee]: { symbols } },
    run(organ, _, { world, calls }) {
      const nodes = [...calls[callee].nodes()]
      for (const node of nodes) calls[callee].run(node)
      const values = terms
        ? [...(organ[terms] as unknown as Iterable<number>)]
        : nodes.map((node) => getNumber(world, node, variable))
      Object.assign(organ, { [output]: values.reduce((total: number, value = Number.NaN) => total + value, 0) })
    },
  })()
  return terms ? bind(model, { [terms]: { over: symbols, as: variable } }) : model
}

function shed(process: string, parameters: object): Model {
  checkShape(parameters, {}, 'Shed')
  return defineModel({
    process,
    inputs: { TT_cu: {}, TT_shed: {} },
    structural: true,
    run(organ, _, { node, removeOrgan }) {
      if (organ.TT_cu >= organ.TT_shed) removeOrgan(node)
    },
  })()
}

/** Models that exist for the cases alone. */
export const FIXTURES: Readonly<Record<string, Fixture>> = {
  Ramp: ramp,
  Sum: sum,
  WeatherProbe: weatherProbe,
  CallAndSum: callAndSum,
  Shed: shed,
}
