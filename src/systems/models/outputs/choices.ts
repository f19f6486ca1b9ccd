import { FLAG, NUMBER } from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'
import { PhytomerError, type Warning } from '../../../error.ts'
import type { Clock, Policy } from '../declaration.ts'
import { cellsOf, type EntryPlan, isMany, type Plan, type Route, type Shape } from '../plan/blueprint.ts'
import { outputOf, routeOf } from '../plan/routes.ts'
import { checkKeys, checkPolicy, demand, isNames, isRecord, POLICY_KEYS } from '../settings.ts'
import { type Beat, beatOf } from '../time/clocks.ts'

/** By symbol, the variables to record. A list is among a table's `columns` only if it is named. */
export type OutputChoice = Readonly<Record<string, readonly string[] | 'all'>>

/** A table of its own for one variable, with a row for each node whenever its clock fires. */
export interface OutputRequest extends Policy {
  readonly name: string
  readonly symbol: string
  readonly variable: string
  /** The process that writes it. A stream-only output can be reached in no other way. */
  readonly process?: string
  readonly clock?: Clock
}

/** @internal A column to record. With no route, it is an attribute that no model knows. */
export interface ChosenColumn {
  readonly name: string
  readonly routes: ReadonlyMap<EntryPlan, Route>
  readonly shape: Shape
  readonly unit: string | undefined
}

/** @internal */
export interface ChosenTable {
  readonly name: string
  readonly symbol: string
  readonly columns: readonly ChosenColumn[]
  /** Lists that were not asked for by name, and so stay out of the flat table. */
  readonly lists: readonly ChosenColumn[]
  readonly beat: Beat
  readonly request: OutputRequest | undefined
}

const KEY_COLUMNS = ['timestep', 'node']

/** @internal Settles what a run records, before anything is changed. */
export class OutputChooser {
  private readonly world: World
  private readonly plan: Plan
  /** Where unknown names go when checks are off. */
  private readonly notices: Warning[] | undefined

  constructor(world: World, plan: Plan, notices: Warning[] | undefined) {
    this.world = world
    this.plan = plan
    this.notices = notices
  }

  chooseTables(choice: OutputChoice | undefined): ChosenTable[] {
    demand(choice === undefined || isRecord(choice), 'outputs', 'give them by symbol, as in { Leaf: ["area"] }.')
    const wanted = choice ?? Object.fromEntries(this.plan.entries.map(({ symbol }) => [symbol, 'all' as const]))
    return Object.entries(wanted).flatMap(([symbol, names]) => {
      demand(names === 'all' || isNames(names), `The outputs of ${symbol}`, 'give a list of variables, or "all".')
      if (!this.isKnown(symbol)) return []
      const columns =
        names === 'all'
          ? this.namesOf(symbol).flatMap((name) => this.variable(symbol, name) ?? [])
          : [...new Set(names)].flatMap((name) => this.column(symbol, name))
      const flat = columns.filter(({ shape }) => names !== 'all' || shape !== 'list')
      const clash = flat.find(({ name }) => KEY_COLUMNS.includes(name))
      demand(!clash, `The outputs of ${symbol}`, `every table has its own "${clash?.name}". Rename the variable.`)
      const lists = columns.filter((column) => !flat.includes(column))
      return [{ name: symbol, symbol, columns: flat, lists, beat: beatOf(symbol, undefined, 1), request: undefined }]
    })
  }

  chooseRequests(requests: readonly OutputRequest[], tables: readonly ChosenTable[], seconds: number): ChosenTable[] {
    demand(Array.isArray(requests), 'requests', 'give them as a list.')
    const taken = new Set(tables.map((table) => table.name))
    return requests.flatMap((request: OutputRequest) => {
      checkKeys('An output request', request, ['name', 'symbol', 'variable', 'process', 'clock', ...POLICY_KEYS])
      const { name, symbol, variable, process } = request
      const where = `The request "${name}"`
      demand(isNames([name, symbol, variable]), where, 'give it a name, a symbol and a variable.')
      demand(!taken.has(name), where, 'another table has that name. Choose a new one.')
      taken.add(name)
      checkPolicy(where, request)
      const beat = beatOf(where, request.clock, seconds)
      if (!this.isKnown(symbol)) return []
      const column = this.variable(symbol, variable, process)
      const cells = [...(column?.routes.values() ?? [])].flatMap(cellsOf)
      if (!column || !cells.some((cell) => cell.writers.length > 0 || cell.isExternal)) {
        const writer = process === undefined ? 'no model' : `no process "${process}"`
        return this.refuse(`${where} is for "${variable}", which ${writer} of ${symbol} writes.`)
      }
      const isHeld = (request.policy ?? 'hold') === 'hold'
      demand(isHeld || cells.every((cell) => cell.shape === 'number'), where, 'only numbers can have that policy.')
      const unit = isHeld ? column.unit : undefined
      return [{ name, symbol, columns: [{ ...column, name: 'value', unit }], lists: [], beat, request }]
    })
  }

  private entriesOf(symbol: string): EntryPlan[] {
    return this.plan.entries.filter((entry) => entry.symbol === symbol)
  }

  private namesOf(symbol: string): string[] {
    return [...new Set(this.entriesOf(symbol).flatMap(({ cells, aliases }) => [...cells.keys(), ...aliases.keys()]))]
  }

  private isKnown(symbol: string): boolean {
    if (this.entriesOf(symbol).length > 0) return true
    const symbols = [...new Set(this.plan.entries.map((entry) => entry.symbol))].join(', ')
    this.refuse(`Outputs are asked of ${symbol}, which has no entry in the models. They have: ${symbols}.`)
    return false
  }

  private column(symbol: string, name: string): ChosenColumn[] {
    const column = this.variable(symbol, name) ?? this.attribute(symbol, name)
    if (column) return [column]
    return this.refuse(
      `The output "${name}" is not a variable of ${symbol}. It has: ${this.namesOf(symbol).join(', ')}.`,
    )
  }

  private variable(symbol: string, name: string, process?: string): ChosenColumn | undefined {
    const routes = new Map<EntryPlan, Route>()
    for (const entry of this.entriesOf(symbol)) {
      const route = process === undefined ? routeOf(this.plan, entry, name) : outputOf(entry, process, name)
      if (route) routes.set(entry, route)
    }
    if (routes.size === 0) return undefined
    const cells = [...routes.values()].flatMap(cellsOf)
    const shapes = new Set(cells.map((cell) => cell.shape))
    const isList = shapes.has('list') || [...routes.values()].some(isMany)
    const shape = isList ? 'list' : shapes.size === 1 ? cells[0].shape : 'object'
    return { name, routes, shape, unit: cells[0]?.variable.unit }
  }

  private attribute(symbol: string, name: string): ChosenColumn | undefined {
    const column = this.world.status.tableOfSymbol.get(symbol)?.columns.get(name)
    if (!column) return undefined
    const isNumeric = column.boxes.length === 0 && !column.kinds.includes(FLAG) && column.kinds.includes(NUMBER)
    return { name, routes: new Map(), shape: isNumeric ? 'number' : 'object', unit: undefined }
  }

  private refuse(message: string): never[] {
    if (!this.notices) throw new PhytomerError('unknown-output', message)
    this.notices.push({ code: 'unknown-output', message: `${message} It is left out.` })
    return []
  }
}
