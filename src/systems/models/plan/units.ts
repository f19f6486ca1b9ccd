import type { Call } from '../declaration.ts'
import { own } from '../settings.ts'
import { checkSymbol } from './aliases.ts'
import { type EntryPlan, entriesInReach, type Member, meet, type Plan, type Unit } from './blueprint.ts'

/** Joins each model to those that it calls, and makes a unit of each that no other calls. */
export function formUnits(plan: Plan): void {
  const members = plan.entries.flatMap((entry) => entry.members)
  for (const caller of members) {
    for (const [process, call] of Object.entries(caller.model.declaration.calls ?? {})) {
      const entries = entriesCalled(plan, caller, process, call)
      caller.callees.set(
        process,
        entries.flatMap((entry) => findCallee(plan, caller, entry, process, call)),
      )
    }
  }
  plan.units = members.filter((member) => member.callers.length === 0).map(gatherUnit)
  const looped = members.filter((member) => reachableFrom(calleesOf(member)).includes(member))
  if (looped.length === 0) return
  const message = `${looped.map(({ label }) => label).join(', ')}: these calls form a loop. Remove one of them.`
  plan.problems.push({ code: 'shared-hard-dependency', message })
}

function entriesCalled(plan: Plan, caller: Member, process: string, { symbols }: Call): EntryPlan[] {
  if (!symbols) return [caller.entry]
  return symbols.flatMap((symbol) => {
    checkSymbol(plan, symbol, `${caller.label} calls "${process}" on`)
    return entriesInReach(plan, caller.entry, symbol, caller.model.options.scope ?? 'plant')
  })
}

function findCallee({ problems }: Plan, caller: Member, entry: EntryPlan, process: string, call: Call): Member[] {
  const callee = entry.members.find((member) => member.model.process === process)
  const fault = callee ? objectionTo(callee, call) : `${entry.label} has no model for it. Add one.`
  if (fault) {
    problems.push({ code: 'missing-hard-dependency', message: `${caller.label} calls "${process}", but ${fault}` })
  }
  if (!callee) return []
  const rival = callee.callers.find((other) => meet(other.entry, caller.entry))
  if (rival) {
    const message = `${callee.label} is called by both ${rival.label} and ${caller.label}. It can have one caller.`
    problems.push({ code: 'shared-hard-dependency', message })
  }
  callee.callers.push(caller)
  return [callee]
}

function objectionTo({ model }: Member, { models, queries = [] }: Call): string | undefined {
  if (models && !models.some(({ declaration }) => declaration === model.declaration)) {
    const names = models.map(({ declaration }) => declaration.name ?? declaration.process)
    return `it does not accept the model ${model.name}. Use ${names.join(' or ')}.`
  }
  const unanswered = queries.find((query) => !own(model.code.queries, query))
  return unanswered && `the model ${model.name} has no query "${unanswered}". Use a model that has.`
}

function calleesOf(member: Member): Member[] {
  return [...member.callees.values()].flat()
}

/** Breadth first, so that outer models come before inner ones. */
function reachableFrom(start: readonly Member[]): Member[] {
  const found = new Set(start)
  for (const member of found) for (const callee of calleesOf(member)) found.add(callee)
  return [...found]
}

function gatherUnit(head: Member): Unit {
  const members = reachableFrom([head])
  const isStructural = members.some((member) => member.model.declaration.structural)
  return { head, members, isStructural, predecessors: new Map() }
}
