import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import type { Clock, ModelDeclaration, Policy, WeatherBindings, WeatherWindow } from './declaration.ts'

/** Where one of a model's variables is, and how it is read. */
export interface Binding extends Policy {
  /** On the one node of this symbol. */
  readonly from?: string
  /** On each node of these symbols that is in scope, as a list. */
  readonly over?: readonly string[]
  /** Its name there; with `over`, one name or one for each symbol. On its own, another name on the same node. */
  readonly as?: string | readonly string[]
  /** As it was at the end of the previous step. */
  readonly previous?: boolean
  /** The process whose output it is, and that output's name. */
  readonly process?: string
  readonly variable?: string
}

/** Which nodes a list holds. A function keeps those for which it gives the same key as for the model's own node. */
export type Scope = 'plant' | 'subtree' | 'scene' | ((world: World, node: NodeEntity) => unknown)

/** When a bound model runs, and how far its lists reach. */
export interface BindOptions {
  /** Default: `plant`. */
  readonly scope?: Scope
  /** Models to run first, as `Symbol/process`. */
  readonly after?: readonly string[]
  readonly clock?: Clock
  /** Outputs that are kept apart from the node's variable of that name, for readers that name the process. */
  readonly streamOnly?: readonly string[]
  readonly weatherWindow?: WeatherWindow
  readonly weatherBindings?: WeatherBindings
}

/** @internal A model's `run`, or one of its queries, once its types have done their work. */
export type Procedure = (organ: object, parameters: object, context: object) => unknown

/** @internal */
export interface Code {
  readonly run: Procedure
  readonly queries: Readonly<Record<string, Procedure>>
}

/** A model with its parameter values and bindings, ready for a mapping. `Name` is any of its variables. */
export interface Model<Name extends string = string> {
  readonly process: string
  readonly name: string
  readonly parameters: Readonly<Record<string, unknown>>
  readonly declaration: ModelDeclaration
  readonly bindings: ReadonlyMap<Name, Binding>
  readonly options: BindOptions
  /** @internal */ readonly code: Code
}

/** @internal */
export function isModel(value: unknown): value is Model {
  return typeof (value as Partial<Model> | null | undefined)?.code?.run === 'function'
}
