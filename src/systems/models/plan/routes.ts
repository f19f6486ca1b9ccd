import type { Output, Variable } from '../declaration.ts'
import { reportConflict } from './aliases.ts'
import {
  type Cell,
  cellsOf,
  type EntryPlan,
  entriesInReach,
  isMany,
  type Member,
  meet,
  type Plan,
  type Route,
  SHAPE_NAMES,
  shapeOf,
  type Unit,
} from './blueprint.ts'

/** Ends a route at a name that is no alias. `isElement` says that a list mapping led there. */
type Arrive = (entry: EntryPlan, name: string, isElement: boolean) => Route | undefined

/** By symbol and name, the variables that single nodes are given. No model need declare them. */
export type NodeVariables = ReadonlyMap<string, ReadonlyMap<string, Variable>>

/** Makes every cell, and finds the way to them from each model's inputs and outputs. */
export function traceRoutes(plan: Plan, nodeVariables: NodeVariables): void {
  const members = plan.entries.flatMap((entry) => entry.members)
  for (const unit of plan.units) for (const member of unit.members) traceOutputs(plan, unit, member)
  for (const entry of plan.entries) {
    for (const name of entry.external) addCell(plan, entry, name, { default: 0 }).isExternal = true
  }
  for (const member of members) addInputCells(plan, member)
  for (const entry of plan.entries) addGivenCells(plan, entry, nodeVariables.get(entry.symbol))
  for (const member of members) traceInputs(plan, member)
}

/** The route of a name as every model of the entry sees it, if the entry has that name. */
export function routeOf(plan: Plan, entry: EntryPlan, name: string): Route | undefined {
  return follow(plan, entry, name, (source, sourceName) => toCell(source.cells.get(sourceName)))
}

function toCell(cell: Cell | undefined): Route | undefined {
  return cell && { kind: 'cell', cell }
}

function follow(plan: Plan, start: EntryPlan, startName: string, arrive: Arrive): Route | undefined {
  const visit = (entry: EntryPlan, name: string, isElement: boolean, trail: readonly object[]): Route | undefined => {
    const alias = entry.aliases.get(name)
    if (!alias) return arrive(entry, name, isElement)
    if (trail.includes(alias)) {
      reportConflict(plan, start, `The bindings of "${startName}" in ${start.label} lead back to themselves`)
      return undefined
    }
    const { kind, symbols, names, scope } = alias
    if (kind === 'self') return visit(entry, names[0], isElement, [...trail, alias])
    const next = new Map<EntryPlan, Route>()
    symbols.forEach((symbol, index) => {
      for (const target of entriesInReach(plan, entry, symbol, scope)) {
        const route = visit(target, names[index], isElement || kind === 'many', [...trail, alias])
        if (route) next.set(target, route)
      }
    })
    return { kind, from: entry, name, symbols, scope, next }
  }
  return visit(start, startName, false, [])
}

function addCell(plan: Plan, entry: EntryPlan, name: string, variable: Variable, stream?: string): Cell {
  const shape = shapeOf(variable)
  const cell = { entry, name, stream, variable, shape, writers: [], readers: [], isExternal: false }
  plan.cells.push(cell)
  if (stream === undefined) entry.cells.set(name, cell)
  return cell
}

function elementOf({ unit, default: values }: Output): Variable {
  return { unit, default: Array.isArray(values) ? values[0] : undefined }
}

function traceOutputs(plan: Plan, unit: Unit, member: Member): void {
  const { declaration, options, process } = member.model
  for (const [name, output] of Object.entries(declaration.outputs ?? {})) {
    const stream = options.streamOnly?.includes(name) ? process : undefined
    const route =
      member.writes.get(name) ??
      follow(plan, member.entry, name, (entry, cellName, isElement) => {
        const shared = stream === undefined ? entry.cells.get(cellName) : undefined
        return toCell(shared ?? addCell(plan, entry, cellName, isElement ? elementOf(output) : output, stream))
      })
    if (!route) continue
    member.writes.set(name, route)
    checkAgreement(plan, member, name, output, route)
    for (const cell of new Set(cellsOf(route))) {
      const rival = cell.writers.find((other) => other.unit !== unit && meet(other.unit.head.entry, unit.head.entry))
      if (rival) {
        const message =
          `${rival.member.label} and ${member.label} both write "${cell.name}" of ${cell.entry.label}. ` +
          'Rename one, or make it stream-only.'
        plan.problems.push({ code: 'duplicate-writer', message })
      }
      cell.writers.push({ unit, member, output })
    }
  }
}

function addInputCells(plan: Plan, { entry, model }: Member): void {
  for (const [name, input] of Object.entries(model.declaration.inputs ?? {})) {
    const binding = model.bindings.get(name)
    if (binding?.process !== undefined || binding?.variable !== undefined) continue
    if (entry.aliases.has(name) && !input.external) continue
    follow(plan, entry, name, (source, cellName, isElement) => {
      const cell = source.cells.get(cellName) ?? addCell(plan, source, cellName, isElement ? elementOf(input) : input)
      cell.isExternal ||= input.external === true
      return undefined
    })
  }
}

function addGivenCells(plan: Plan, entry: EntryPlan, ofNodes: Iterable<[string, Variable]> = []): void {
  const firstOfSeries = [...entry.series].map(([name, values]) => [name, values[0]] as const)
  const ofEntry = [...entry.status, ...firstOfSeries].map(([name, value]) => [name, { default: value }] as const)
  for (const [name, variable] of [...ofEntry, ...ofNodes]) {
    if (!entry.aliases.has(name) && !entry.cells.has(name)) addCell(plan, entry, name, variable)
  }
}

function traceInputs(plan: Plan, member: Member): void {
  for (const [name, input] of Object.entries(member.model.declaration.inputs ?? {})) {
    const { process, variable } = member.model.bindings.get(name) ?? {}
    const route = follow(plan, member.entry, name, (entry, sourceName) => {
      const wanted = variable ?? sourceName
      const source = process === undefined ? routeOf(plan, entry, wanted) : outputOf(entry, process, wanted)
      if (source) return source
      const lack = process === undefined ? 'has no variable' : `has no process "${process}" that writes`
      const message =
        `${member.label} reads "${name}" from ${entry.label}, which ${lack} "${wanted}". ` +
        'Add a model that computes it, or give it in the status of that entry.'
      plan.problems.push({ code: 'missing-source', message })
      return undefined
    })
    if (!route) continue
    member.reads.set(name, route)
    checkAgreement(plan, member, name, input, route)
    for (const cell of cellsOf(route)) if (!cell.readers.includes(member)) cell.readers.push(member)
  }
}

/** Where one process of an entry puts one of its outputs, be it stream-only. */
export function outputOf(entry: EntryPlan, process: string, name: string): Route | undefined {
  return entry.members.find((member) => member.model.process === process)?.writes.get(name)
}

const withoutSpaces = (unit: string): string => unit.replaceAll(' ', '')

function checkAgreement(plan: Plan, { label }: Member, name: string, variable: Variable, route: Route): void {
  const shape = shapeOf(variable)
  const refuse = (cause: string): void => {
    const message = `${label} declares "${name}" as ${SHAPE_NAMES[shape]}, but ${cause}. Make the two agree.`
    plan.problems.push({ code: 'variable-type', message })
  }
  const isGathered = isMany(route)
  if (isGathered && shape !== 'list') refuse('it is bound over several nodes, which needs list: true')
  for (const cell of new Set(cellsOf(route))) {
    const there = `"${cell.name}" of ${cell.entry.label}`
    const fits = shape === 'list' && cell.shape === 'number' ? true : !isGathered && cell.shape === shape
    if (!fits) refuse(`${there} is ${SHAPE_NAMES[cell.shape]}`)
    const [ours, theirs] = [variable.unit, cell.variable.unit]
    if (ours === undefined || theirs === undefined || withoutSpaces(ours) === withoutSpaces(theirs)) continue
    const author = cell.writers.length > 0 ? `, written by ${cell.writers[0].member.label},` : ''
    const message = `${label} has "${name}" in ${ours}, but ${there}${author} is in ${theirs}. Nothing is converted.`
    plan.warnings.push({ code: 'unit-mismatch', message })
  }
}
