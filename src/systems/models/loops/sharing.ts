import type { Warning } from '../../../error.ts'
import type { Procedure } from '../model.ts'
import { cellsOf, hopsOf, type Member, type Route, type Unit } from '../plan/blueprint.ts'
import type { Prepared } from '../prepare.ts'
import type { Wiring } from './runner.ts'

const routesOf = ({ reads, writes }: Member): Route[] => [...reads.values(), ...writes.values()]

/** Whether a function names the world, or hands its context on whole. A helper's world holds columns and no more. */
function mayReachWorld(procedure: Procedure): boolean {
  const source = String(procedure)
  const parameters = /^[^(]*\(([^)]*)\)/.exec(source)?.[1] ?? ''
  if (/\b(world|arguments)\b/.test(source) || /\.\.\.|=|\//.test(parameters)) return true
  if (procedure.length < 3 || /\}[\s,]*$/.test(parameters)) return false
  const context = /([\w$]+)[\s,]*$/.exec(parameters)?.[1]
  const bareWords = source.match(/[\w$]+(?![\w$]|\s*\.)/g) ?? []
  return bareWords.filter((word) => word === context).length !== 1
}

/** What keeps a model on the main thread, each with its test. */
const OBSTACLES: [reason: string, applies: (member: Member) => boolean][] = [
  ['may use the world', ({ model: { code } }) => [code.run, ...Object.values(code.queries)].some(mayReachWorld)],
  ['has a function for its scope', ({ model }) => typeof model.options.scope === 'function'],
  [
    'has a variable that holds text, an object or a list',
    (member) =>
      routesOf(member).some((route) => cellsOf(route).some(({ shape }) => shape !== 'number' && shape !== 'flag')),
  ],
  [
    'has a chain of bindings, or calls a model on other nodes',
    (member) =>
      routesOf(member).some((route) => route.kind !== 'cell' && [...route.next.values()].flatMap(hopsOf).length > 0) ||
      Object.values(member.model.declaration.calls ?? {}).some((call) => call.symbols),
  ],
]

function obstacleOf({ members }: Unit): string | undefined {
  for (const member of members) {
    if (!member.model.declaration.nodeIndependent) return `${member.label} is not declared nodeIndependent`
    const obstacle = OBSTACLES.find(([, applies]) => applies(member))
    if (obstacle) return `${member.label} ${obstacle[0]}`
  }
  return undefined
}

/** Whether the nodes of a unit may run on several threads at once. Births and deaths never do: they give out ids. */
export function isShareable(unit: Unit): boolean {
  return !unit.isStructural && obstacleOf(unit) === undefined
}

/** Whether no step uses anything of an earlier one: a lag, a sample, a random stream or what another system wrote. */
export function hasIndependentSteps({ plan, timeline, store }: Wiring): boolean {
  const isAlone = (member: Member): boolean => {
    const { declaration, code, bindings } = member.model
    const mayDraw = [code.run, ...Object.values(code.queries)].some((procedure) => /\brandom\b/.test(String(procedure)))
    const lags = [...bindings.values()].some(({ previous }) => previous)
    return (
      Boolean(declaration.stepIndependent) && !mayDraw && !lags && !OBSTACLES.some(([, applies]) => applies(member))
    )
  }
  return (
    store.hidden.length === 0 &&
    plan.cells.every(({ isExternal, shape }) => !isExternal && shape === 'number') &&
    plan.units.every(
      (unit) => !unit.isStructural && timeline.beats.get(unit)?.period === 1 && unit.members.every(isAlone),
    )
  )
}

/** Equal for two threads that have set up the same models. */
export function describeModels({ plan, constants, options, timeline }: Prepared): string {
  const describe = ({ label, model }: Member): unknown => [
    label,
    model.parameters,
    [...model.bindings],
    model.code.run.name,
  ]
  const units = plan.units.map(({ members }) => members.map(describe))
  const series = [
    ...Object.values(timeline.weather.columns),
    ...plan.entries.flatMap((entry) => [...entry.series.values()]),
  ]
  const sums = series.map((values) =>
    Array.from<unknown>(values).reduce((sum: number, value) => sum + (Number(value) || 0), 0),
  )
  return JSON.stringify([units, sums, constants, options.seed], (_, value) =>
    typeof value === 'bigint' ? `${value}` : value,
  )
}

/** The one warning for the models that keep to the main thread although they add and remove nothing. */
export function warnOfSerialModels(wiring: Wiring): Warning[] {
  const units = hasIndependentSteps(wiring) ? [] : wiring.plan.units
  const reasons = new Set(units.flatMap((unit) => (unit.isStructural ? [] : (obstacleOf(unit) ?? []))))
  if (reasons.size === 0) return []
  return [{ code: 'serial-models', message: `Some models run on one thread: ${[...reasons].join('; ')}.` }]
}
