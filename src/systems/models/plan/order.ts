import { cellsOf, type Member, meet, type Plan, type Unit } from './blueprint.ts'

/** Puts the units in an order in which each runs after those that it reads from, structural ones as early as can be. */
export function scheduleUnits(plan: Plan): void {
  for (const unit of plan.units) {
    for (const member of unit.members) {
      addDataEdges(unit, member)
      addUserEdges(plan, unit, member)
    }
  }
  const early = new Set(plan.units.filter((unit) => unit.isStructural))
  for (const unit of early) for (const predecessor of unit.predecessors.keys()) early.add(predecessor)
  const waiting = new Set(plan.units)
  const order: Unit[] = []
  for (;;) {
    const ready = [...waiting].filter((unit) => !waitsFor(unit, waiting))
    const next = ready.find((unit) => early.has(unit)) ?? ready[0]
    if (!next) break
    order.push(next)
    waiting.delete(next)
  }
  if (waiting.size > 0) reportCycle(plan, waiting)
  plan.units = [...order, ...waiting]
}

function addEdge(earlier: Unit, later: Unit, variable?: string): void {
  if (earlier === later) return
  const variables = later.predecessors.get(earlier) ?? new Set()
  later.predecessors.set(earlier, variable === undefined ? variables : variables.add(variable))
}

function addDataEdges(unit: Unit, member: Member): void {
  for (const [name, route] of member.reads) {
    if (member.model.bindings.get(name)?.previous) continue
    for (const cell of cellsOf(route)) for (const writer of cell.writers) addEdge(writer.unit, unit, cell.name)
  }
}

function addUserEdges(plan: Plan, unit: Unit, member: Member): void {
  for (const label of member.model.options.after ?? []) {
    const named = plan.units.filter((other) => other.members.some((candidate) => candidate.label === label))
    const met = named.filter((other) => meet(other.head.entry, member.entry))
    for (const earlier of met.length > 0 ? met : named) addEdge(earlier, unit)
    if (named.length > 0) continue
    const message = `${member.label} is to run after "${label}", which does not exist. Name a model as Symbol/process.`
    plan.problems.push({ code: 'missing-source', message })
  }
}

function waitsFor(unit: Unit, waiting: ReadonlySet<Unit>): Unit | undefined {
  return [...unit.predecessors.keys()].find((predecessor) => waiting.has(predecessor))
}

/** Every waiting unit waits for another, so a walk backwards from any of them must close. */
function reportCycle(plan: Plan, waiting: ReadonlySet<Unit>): void {
  const trail: Unit[] = []
  let [unit] = waiting
  for (; !trail.includes(unit); unit = waitsFor(unit, waiting) as Unit) trail.push(unit)
  const chain = [...trail.slice(trail.indexOf(unit)), unit].reverse()
  const links = chain.slice(1).map((later, index) => {
    const reason = [...(later.predecessors.get(chain[index]) ?? [])].join(', ') || 'after'
    return ` → (${reason}) → ${later.head.label}`
  })
  const message =
    `The models form a cycle: ${unit.head.label}${links.join('')}. ` +
    'Give one of these inputs a lag with previous(), or make one model a hard dependency of another.'
  plan.problems.push({ code: 'cycle', message })
}
