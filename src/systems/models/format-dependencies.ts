import { cellsOf, type Member, type Plan, type Unit } from './plan/blueprint.ts'
import type { Mapping } from './plan/entries.ts'
import { draftPlan } from './plan/make-plan.ts'
import { checkChoice, checkKeys } from './settings.ts'

/** Why one unit comes before another. An edge of the user's own has no variables. */
interface Edge {
  readonly source: Unit
  readonly variables: readonly string[]
  readonly isLagged: boolean
}

function edgesInto(unit: Unit): Edge[] {
  const lagged = new Map<Unit, Set<string>>()
  for (const { model, reads } of unit.members) {
    const cells = [...reads].flatMap(([name, route]) => (model.bindings.get(name)?.previous ? cellsOf(route) : []))
    for (const { name, writers } of cells) {
      for (const writer of writers) lagged.set(writer.unit, (lagged.get(writer.unit) ?? new Set<string>()).add(name))
    }
  }
  return [unit.predecessors, lagged].flatMap((sources) =>
    Array.from(sources, ([source, names]) => ({ source, variables: [...names], isLagged: sources === lagged })),
  )
}

function nameOf({ entry, model }: Member): string {
  return `${entry.label}/${model.process}`
}

function titleOf(member: Member): string {
  const { name, process } = member.model
  return name === process ? nameOf(member) : `${nameOf(member)} (${name})`
}

function callsOf({ members }: Unit): [caller: Member, callee: Member][] {
  return members.flatMap((caller) =>
    [...caller.callees.values()].flat().map((callee): [Member, Member] => [caller, callee]),
  )
}

function asText({ units, problems }: Plan): string[] {
  const lines = units.flatMap((unit, index) => [
    `${index + 1}. ${titleOf(unit.head)}`,
    ...callsOf(unit).map(([caller, callee]) => {
      const subject = caller === unit.head ? '' : `${nameOf(caller)} `
      return `   ${subject}calls ${titleOf(callee)}`
    }),
    ...edgesInto(unit).map(({ source, variables, isLagged }) => {
      if (variables.length === 0) return `   runs after ${nameOf(source.head)}`
      return `   reads ${isLagged ? 'the previous ' : ''}${variables.join(', ')} from ${nameOf(source.head)}`
    }),
  ])
  return [...lines, ...new Set(problems.map(({ message }) => `! ${message}`))]
}

/** Mermaid shows `#n;` as the character of that number, so no name can end a label or become markup. */
function quote(text: string): string {
  return `"${text.replace(/[^\p{L}\p{N} _/(),.-]/gu, (character) => `#${character.codePointAt(0)};`)}"`
}

function asMermaid({ units }: Plan): string[] {
  const members = [...new Set(units.flatMap((unit) => unit.members))]
  const id = (member: Member): string => `m${members.indexOf(member)}`
  const edges = units.flatMap((unit) => [
    ...callsOf(unit).map(([caller, callee]) => `${id(caller)} ==>|calls| ${id(callee)}`),
    ...edgesInto(unit).map(({ source, variables, isLagged }) => {
      const label = quote(`${isLagged ? 'previous ' : ''}${variables.join(', ') || 'after'}`)
      return `${id(source.head)} ${isLagged ? '-.->' : '-->'}|${label}| ${id(unit.head)}`
    }),
  ])
  const boxes = members.map((member) => `${id(member)}[${quote(titleOf(member))}]`)
  return ['flowchart TD', ...[...boxes, ...new Set(edges)].map((line) => `  ${line}`)]
}

const FORMATS = { text: asText, mermaid: asMermaid }

/** Which model needs which, and for what, as text or as a Mermaid chart. It draws a mapping with a cycle too. */
export function formatDependencies(mapping: Mapping, options: { format?: 'text' | 'mermaid' } = {}): string {
  checkKeys('formatDependencies', options, ['format'])
  checkChoice('formatDependencies', 'format', options.format, Object.keys(FORMATS))
  return FORMATS[options.format ?? 'text'](draftPlan(mapping)).join('\n')
}
