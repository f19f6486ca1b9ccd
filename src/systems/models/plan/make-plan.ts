import { PhytomerError, type Warning } from '../../../error.ts'
import { collectAliases } from './aliases.ts'
import type { Plan } from './blueprint.ts'
import { type Mapping, planEntries } from './entries.ts'
import { scheduleUnits } from './order.ts'
import { type NodeVariables, traceRoutes } from './routes.ts'
import { formUnits } from './units.ts'

/** Causes before their consequences. */
const PROBLEM_ORDER = [
  'duplicate-process',
  'unknown-variable',
  'unknown-symbol',
  'self-mapping',
  'conflicting-mapping',
  'missing-hard-dependency',
  'shared-hard-dependency',
  'duplicate-writer',
  'missing-source',
  'cycle',
  'variable-type',
]

/** Works out as much as a mapping allows, and lists what is wrong with it. */
export function draftPlan(mapping: Mapping, nodeVariables: NodeVariables = new Map()): Plan {
  const problems: Warning[] = []
  const plan: Plan = { entries: planEntries(mapping, problems), cells: [], units: [], problems, warnings: [] }
  collectAliases(plan)
  formUnits(plan)
  traceRoutes(plan, nodeVariables)
  scheduleUnits(plan)
  problems.sort((a, b) => PROBLEM_ORDER.indexOf(a.code) - PROBLEM_ORDER.indexOf(b.code))
  return plan
}

/** A plan that can be run. */
export function makePlan(mapping: Mapping, nodeVariables?: NodeVariables): Plan {
  const plan = draftPlan(mapping, nodeVariables)
  const [problem] = plan.problems
  if (problem) throw new PhytomerError(problem.code, problem.message)
  return plan
}
