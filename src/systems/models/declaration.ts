import type { NodeEntity } from '../../components/nodes.ts'
import type { AttributeValue } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import type { NodeTemplate } from '../../graph/add-node.ts'
import type { Constants } from '../../weather/constants.ts'

/** When a model runs: every `steps` steps from step `phase` (default: `steps`), or every `seconds` from step 1. */
export type Clock = { readonly steps: number; readonly phase?: number } | { readonly seconds: number }

/** Turns the values of a window, with their durations in seconds, into one number. */
export type Reducer =
  | 'sum'
  | 'mean'
  | 'min'
  | 'max'
  | 'first'
  | 'last'
  | 'weightedMean'
  | 'durationSum'
  | 'energy'
  | ((values: readonly number[], durations: readonly number[]) => number)

/** How a variable is read by a model that runs at another rate than its writer. */
export interface Policy {
  readonly policy?: 'hold' | 'integrate' | 'aggregate' | 'interpolate'
  /** Default: `sum` to integrate, `mean` to aggregate. */
  readonly reducer?: Reducer
  readonly extrapolation?: 'linear' | 'hold'
}

/** The weather rows that a model sees as one record: the last `rows`, or a day, week or month of the calendar. */
export type WeatherWindow =
  | { readonly rows?: number }
  | {
      readonly calendar: 'day' | 'week' | 'month'
      readonly anchor?: 'current' | 'previous'
      readonly completeness?: 'strict' | 'partial'
      /** 1 for Monday, the default, to 7 for Sunday. */
      readonly weekStart?: number
    }

/** By name in the reduced record: the column that it comes from, and how it is reduced (default: `weightedMean`). */
export type WeatherBindings = Readonly<Record<string, { readonly source?: string; readonly reducer?: Reducer }>>

export interface Variable {
  readonly unit?: string
  /** Also gives the type: a number, a flag, text, a list of numbers or any object. Default: −∞. */
  readonly default?: AttributeValue
  readonly list?: boolean
}

export interface Input extends Variable {
  /** Another system or the host writes it between steps, so it counts as provided and starts at its default. */
  readonly external?: boolean
}

/** The policy is the one that slower readers get unless they choose another. */
export interface Output extends Variable, Policy {}

/** Numbers seen where they are stored. The object is reused from node to node, so do not keep it. */
export interface ReadonlyList extends Iterable<number> {
  readonly length: number
  get(index: number): number
  sum(): number
  /** The node that holds an element. */
  node(index: number): NodeEntity
}

/** A list that a model writes. */
export interface List extends ReadonlyList {
  set(index: number, value: number): void
  /** Sets every element. A list that is stored on one node takes the new length. */
  assign(values: ArrayLike<number>): void
}

/** A model that another runs itself. */
export interface Call {
  /** Where the callee is. Default: on the caller's own node. */
  readonly symbols?: readonly string[]
  /** The models that will do. Default: any of the process. */
  readonly models?: readonly { readonly declaration: ModelDeclaration }[]
  /** The queries that the callee must answer. */
  readonly queries?: readonly string[]
}

type Callee<C> = (C extends { symbols: readonly string[] }
  ? {
      /** The nodes in the caller's scope that have the callee, in node order. */
      nodes(): readonly NodeEntity[]
      run(node: NodeEntity): void
    }
  : { run(): void; readonly parameters: Readonly<Record<string, unknown>> }) &
  (C extends { queries: readonly (infer Query extends string)[] }
    ? Record<Query, (node?: NodeEntity) => number>
    : unknown)

type ValueOf<V, AsList> = V extends { list: true } | { default: readonly unknown[] }
  ? AsList
  : V extends { default: infer Default }
    ? Default extends boolean
      ? boolean
      : Default extends string
        ? string
        : Default extends number
          ? number
          : Default
    : number

/** One node's variables, as a model sees them. */
export type Organ<Inputs, Outputs> = {
  readonly [Name in Exclude<keyof Inputs, keyof Outputs>]: ValueOf<Inputs[Name], ReadonlyList>
} & { -readonly [Name in keyof Outputs]: ValueOf<Outputs[Name], List> }

export type ModelParameters<P> = { readonly [Name in keyof P]: P[Name] extends NumberConstructor ? number : P[Name] }

/** What a model sees besides its variables and parameters. */
export interface ModelContext<WeatherName extends string = never, Calls = unknown> {
  readonly world: World
  readonly node: NodeEntity
  /** From 1. */
  readonly step: number
  readonly weather: Readonly<Record<WeatherName, number>>
  readonly constants: Constants
  readonly calls: { readonly [Process in keyof Calls]: Callee<Calls[Process]> }
  /** The next number of the plant's own stream, uniform on [0, 1). */
  random(): number
  /** Adds a last child to `parent`, with its variables initialised. For structural models. */
  addOrgan(parent: NodeEntity, template: NodeTemplate): NodeEntity
  /** Removes a node and all under it, once this model has run on every node. For structural models. */
  removeOrgan(node: NodeEntity): void
}

/** All that a model declares apart from its code. */
export interface ModelDeclaration<
  P = object,
  Inputs = Readonly<Record<string, Input>>,
  Outputs = Readonly<Record<string, Output>>,
  WeatherName extends string = string,
  Calls = Readonly<Record<string, Call>>,
> {
  /** The job that the model does. Models of one process are interchangeable. */
  readonly process: string
  /** What messages and graphs call the model. */
  readonly name?: string
  /** Default values. `Number` stands for a number that has none and must be given. */
  readonly parameters?: P
  readonly inputs?: Inputs
  readonly outputs?: Outputs
  readonly weather?: readonly WeatherName[]
  /** Hard dependencies, by process. */
  readonly calls?: Calls
  /** Whether it adds or removes nodes. */
  readonly structural?: boolean
  /** A call reads nothing that the model writes on another node, and no two calls write the same cell. */
  readonly nodeIndependent?: boolean
  /** A call uses nothing left from an earlier step. */
  readonly stepIndependent?: boolean
  readonly clock?: Clock
  /** The shortest and longest step that its equations hold for, in seconds. */
  readonly validSeconds?: readonly [number, number]
  readonly preferredSeconds?: number
  readonly weatherWindow?: WeatherWindow
  readonly weatherBindings?: WeatherBindings
}
