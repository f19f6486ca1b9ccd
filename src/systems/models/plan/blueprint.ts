import type { AttributeValue } from '../../../components/status.ts'
import type { Warning } from '../../../error.ts'
import type { Output, Variable } from '../declaration.ts'
import type { Model, Scope } from '../model.ts'

/** What a variable holds. */
export type Shape = 'number' | 'flag' | 'text' | 'list' | 'object'

/** An entry of the mapping, with all that has been worked out about it. */
export interface EntryPlan {
  /** From 1, so that 0 can stand for a node without an entry. */
  readonly number: number
  readonly symbol: string
  readonly species: string | undefined
  readonly label: string
  /** The species whose nodes use it; `undefined` stands for every species that the mapping does not name. */
  readonly users: Set<string | undefined>
  readonly members: Member[]
  readonly status: ReadonlyMap<string, AttributeValue>
  readonly series: ReadonlyMap<string, ArrayLike<AttributeValue>>
  readonly external: readonly string[]
  /** The names that stand for cells elsewhere. */
  readonly aliases: Map<string, Alias>
  readonly cells: Map<string, Cell>
}

export interface Alias {
  readonly kind: 'self' | 'one' | 'many'
  readonly symbols: readonly string[]
  /** The name at each symbol, or on the node itself. */
  readonly names: readonly string[]
  readonly scope: Scope
}

/** A model in an entry. */
export interface Member {
  readonly entry: EntryPlan
  readonly model: Model
  /** `Symbol/process`. */
  readonly label: string
  /** By process; one for each entry that the call reaches. */
  readonly callees: Map<string, Member[]>
  readonly callers: Member[]
  readonly reads: Map<string, Route>
  readonly writes: Map<string, Route>
}

/** A model that no other calls, with all that it calls, outermost first. Units are what gets scheduled. */
export interface Unit {
  readonly head: Member
  readonly members: readonly Member[]
  readonly isStructural: boolean
  /** The units that must run before it, with the variables that make each do so. */
  readonly predecessors: Map<Unit, Set<string>>
}

/** One variable, as stored on the nodes of one entry. */
export interface Cell {
  readonly entry: EntryPlan
  readonly name: string
  /** The process of a stream-only output, which is kept apart from the node's attributes. */
  readonly stream: string | undefined
  /** The declaration that gives it its shape, unit and default. */
  readonly variable: Variable
  readonly shape: Shape
  readonly writers: { readonly unit: Unit; readonly member: Member; readonly output: Output }[]
  readonly readers: Member[]
  isExternal: boolean
}

/** The way from a name on a node to the cells behind it. */
export type Route = { readonly kind: 'cell'; readonly cell: Cell } | Hop

export interface Hop {
  readonly kind: 'one' | 'many'
  readonly from: EntryPlan
  readonly name: string
  readonly symbols: readonly string[]
  readonly scope: Scope
  readonly next: ReadonlyMap<EntryPlan, Route>
}

/** All that follows from a mapping alone. With `problems` it can be inspected, but not run. */
export interface Plan {
  readonly entries: readonly EntryPlan[]
  readonly cells: Cell[]
  /** In the order of execution, once they have been scheduled. */
  units: Unit[]
  readonly problems: Warning[]
  readonly warnings: Warning[]
}

export function shapeOf({ list, default: value }: Variable): Shape {
  if (list || Array.isArray(value)) return 'list'
  if (value === undefined || typeof value === 'number') return 'number'
  if (typeof value === 'boolean') return 'flag'
  return typeof value === 'string' ? 'text' : 'object'
}

export const SHAPE_NAMES: Record<Shape, string> = {
  number: 'a number',
  flag: 'true or false',
  text: 'text',
  list: 'a list',
  object: 'an object',
}

/** Whether some species uses both entries. */
export function meet(a: EntryPlan, b: EntryPlan): boolean {
  return a === b || [...a.users].some((species) => b.users.has(species))
}

/** The entries of a symbol that a model of `entry` can reach. */
export function entriesInReach(plan: Plan, entry: EntryPlan, symbol: string, scope: Scope): EntryPlan[] {
  const crossesPlants = scope !== 'plant' && scope !== 'subtree'
  return plan.entries.filter((other) => other.symbol === symbol && (crossesPlants || meet(entry, other)))
}

export function cellsOf(route: Route): Cell[] {
  return route.kind === 'cell' ? [route.cell] : [...route.next.values()].flatMap(cellsOf)
}

export function hopsOf(route: Route): Hop[] {
  return route.kind === 'cell' ? [] : [route, ...[...route.next.values()].flatMap(hopsOf)]
}

/** Whether a name stands for the cells of several nodes. */
export function isMany(route: Route): boolean {
  return hopsOf(route).some((hop) => hop.kind === 'many')
}

/** Whether the user has to provide the variable. */
export function isFree(cell: Cell): boolean {
  return cell.writers.length === 0 && cell.readers.length > 0 && !cell.isExternal
}
