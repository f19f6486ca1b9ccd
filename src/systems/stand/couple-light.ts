import { NO_MESH } from '../../components/geometry.ts'
import type { World } from '../../components/world.ts'
import { nodesOf } from '../../graph/index.ts'
import type { LightOptions, LightVariable } from '../light/options.ts'
import { VARIABLES } from '../light/variables.ts'
import type { Entry } from '../models/index.ts'
import { type EntryPlan, entriesInReach, type Plan } from '../models/plan/blueprint.ts'
import { draftPlan } from '../models/plan/make-plan.ts'
import { updateGeometry } from '../update-geometry.ts'
import type { Species } from './species.ts'

export const USUAL_VARIABLES = ['area', 'Ri_PAR_f', 'Ra_PAR_f', 'Ra_PAR_q', 'aPPFD'] as const

/** Has the light provide each of its variables that a model reads on an organ, and that nothing else gives. */
export function coupleLight(
  world: World,
  species: readonly Species[],
  entries: readonly Entry[],
  light: LightOptions,
): { models: Entry[]; light: LightOptions } {
  const plan = draftPlan(entries)
  const written = new Set<string>(light.variables ?? USUAL_VARIABLES)
  const { size } = written
  const external = plan.entries.map(() => new Set<string>())
  for (const [entry, name] of sourcesOf(plan)) {
    const cell = entry.cells.get(name)
    const isGiven = cell?.writers.length || entry.status.has(name) || entry.series.has(name)
    if (isGiven || !Object.hasOwn(VARIABLES, name)) continue
    // An area that the light was not asked for may be one that organs will be born with.
    const isAttribute = name === 'area' || world.status.tableOfSymbol.get(entry.symbol)?.columns.has(name)
    if (cell?.isExternal) written.add(name)
    else if ((written.has(name) || !isAttribute) && isLit(world, species, light, entry.symbol)) {
      written.add(name)
      external[entry.number - 1].add(name)
    }
  }
  return {
    models: entries.map((entry, at) => ({ ...entry, external: [...external[at]] })),
    light: written.size > size ? { ...light, variables: [...written] as LightVariable[] } : light,
  }
}

/** Where each input of each model is looked for, after following its bindings. */
function sourcesOf(plan: Plan): [EntryPlan, string][] {
  const follow = (entry: EntryPlan, name: string, trail: readonly object[]): [EntryPlan, string][] => {
    const alias = entry.aliases.get(name)
    if (!alias) return [[entry, name]]
    if (trail.includes(alias)) return []
    return alias.names.flatMap((next, at) => {
      const targets = alias.kind === 'self' ? [entry] : entriesInReach(plan, entry, alias.symbols[at], alias.scope)
      return targets.flatMap((target) => follow(target, next, [...trail, alias]))
    })
  }
  return plan.entries.flatMap((entry) =>
    entry.members.flatMap(({ model }) =>
      Object.keys(model.declaration.inputs ?? {}).flatMap((name) => follow(entry, name, [])),
    ),
  )
}

function isLit(world: World, species: readonly Species[], { sensors = [] }: LightOptions, symbol: string): boolean {
  if (sensors.includes(symbol) || species.some(({ geometry }) => Object.hasOwn(geometry.meshes ?? {}, symbol)))
    return true
  updateGeometry(world)
  return nodesOf(world, symbol).some((node) => world.geometry.mesh[node] !== NO_MESH)
}
