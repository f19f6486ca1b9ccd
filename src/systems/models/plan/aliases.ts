import type { Binding, Scope } from '../model.ts'
import { own } from '../settings.ts'
import type { Alias, EntryPlan, Member, Plan } from './blueprint.ts'

/** Notes, in each entry, the names that its models bind to cells elsewhere. */
export function collectAliases(plan: Plan): void {
  for (const member of plan.entries.flatMap((entry) => entry.members)) {
    checkNames(plan, member)
    for (const [name, binding] of member.model.bindings) {
      const alias = aliasOf(name, binding, member.model.options.scope ?? 'plant')
      if (alias) addAlias(plan, member, name, alias)
    }
  }
}

function checkNames({ problems }: Plan, { model, label }: Member): void {
  const { inputs = {}, outputs = {} } = model.declaration
  const refuse = (action: string, name: string, role: string, known: object): void => {
    const names = Object.keys(known).join(', ') || 'none'
    const message = `${label} ${action} "${name}", which is not one of its ${role}. It has: ${names}.`
    problems.push({ code: 'unknown-variable', message })
  }
  for (const [name, { previous, policy, process, variable }] of model.bindings) {
    if (own(inputs, name)) continue
    if (!own(outputs, name)) refuse('binds', name, 'variables', { ...inputs, ...outputs })
    else if (previous || policy || process || variable) refuse('says how to read', name, 'inputs', inputs)
  }
  for (const name of model.options.streamOnly ?? []) {
    if (!own(outputs, name)) refuse('marks as stream-only', name, 'outputs', outputs)
  }
}

function aliasOf(name: string, { from, over, as = name }: Binding, scope: Scope): Alias | undefined {
  const names = typeof as === 'string' ? (over ?? [from]).map(() => as) : as
  if (over) return { kind: 'many', symbols: over, names, scope }
  if (from !== undefined) return { kind: 'one', symbols: [from], names, scope: 'plant' }
  return as === name ? undefined : { kind: 'self', symbols: [], names, scope: 'plant' }
}

function addAlias(plan: Plan, { entry, label }: Member, name: string, alias: Alias): void {
  for (const symbol of alias.symbols) {
    checkSymbol(plan, symbol, `${label} binds "${name}" to`)
    if (symbol !== entry.symbol) continue
    const message = `${label} binds "${name}" to its own symbol, ${symbol}. To rename a variable, use { as: "other" }.`
    plan.problems.push({ code: 'self-mapping', message })
  }
  const earlier = entry.aliases.get(name)
  if (!earlier) entry.aliases.set(name, alias)
  else if (!areSame(earlier, alias)) reportConflict(plan, entry, `${label} binds "${name}" unlike another model`)
}

export function checkSymbol({ entries, problems }: Plan, symbol: string, who: string): void {
  if (entries.some((entry) => entry.symbol === symbol)) return
  const message = `${who} ${symbol}, which has no entry. Add one to the models, even an empty one.`
  problems.push({ code: 'unknown-symbol', message })
}

export function reportConflict({ problems }: Plan, entry: EntryPlan, cause: string): void {
  const message = `${cause}. A name means one thing to every model of ${entry.label}: bind it in one way.`
  problems.push({ code: 'conflicting-mapping', message })
}

function areSame(a: Alias, b: Alias): boolean {
  const targets = ({ symbols, names }: Alias): string =>
    JSON.stringify(names.map((name, index) => [symbols[index], name]).sort())
  return a.kind === b.kind && a.scope === b.scope && targets(a) === targets(b)
}
