import type { NodeEntity } from '../../components/nodes.ts'
import type { AttributeValue } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import type { Warning } from '../../error.ts'
import type { SimulationOptions } from './options.ts'
import { type Cell, isFree, type Member } from './plan/blueprint.ts'
import type { Mapping } from './plan/entries.ts'
import { draftPlan, makePlan } from './plan/make-plan.ts'
import { forEachNode, NO_ENTRY, takeCensus } from './scene/census.ts'
import { checkKeys, own } from './settings.ts'
import { attributeOf, isGivenByEntry } from './variables/initial-values.ts'

/** A variable that the user has to give. */
export interface MissingVariable {
  readonly symbol: string
  readonly species: string | undefined
  readonly variable: string
  readonly unit: string | undefined
  /** The processes of the symbol that have it as an input. */
  readonly processes: readonly string[]
}

/** The nodes, and their starting values, that `missingVariables` takes into account. */
export interface MissingVariablesOptions extends Pick<SimulationOptions, 'nodeStatus' | 'plantSymbol'> {
  /** With a world, only the variables that some node of it lacks are listed. */
  readonly world?: World
}

/** The inputs that no model computes and no status or series gives. The mapping may still be incomplete. */
export function missingVariables(mapping: Mapping, options: MissingVariablesOptions = {}): MissingVariable[] {
  checkKeys('missingVariables', options, ['world', 'nodeStatus', 'plantSymbol'])
  const { world, nodeStatus, plantSymbol = 'Plant' } = options
  const { entries } = draftPlan(mapping)
  const open = entries.map((entry) => [...entry.cells.values()].filter((cell) => isFree(cell) && !isGivenByEntry(cell)))
  const lacking = new Set(world ? [] : open.flat())
  if (world) {
    const { entryOf } = takeCensus(world, entries, plantSymbol)
    const lacks = (node: NodeEntity, { name }: Cell): boolean =>
      (own(nodeStatus?.get(node), name) ?? attributeOf(world, node, name)) === undefined
    forEachNode(world, (node) => {
      if (entryOf[node] !== NO_ENTRY)
        for (const cell of open[entryOf[node] - 1]) if (lacks(node, cell)) lacking.add(cell)
    })
  }
  return open
    .flat()
    .filter((cell) => lacking.has(cell))
    .map(({ entry, name, variable, readers }) => ({
      symbol: entry.symbol,
      species: entry.species,
      variable: name,
      unit: variable.unit,
      processes: readers.filter((reader) => reader.entry === entry).map((reader) => reader.model.process),
    }))
}

/** A variable that is stored on the nodes of one entry. Models are named as `Symbol/process`. */
export interface VariableDescription {
  readonly symbol: string
  readonly species: string | undefined
  readonly variable: string
  readonly unit: string | undefined
  readonly default: AttributeValue | undefined
  readonly writtenBy: readonly string[]
  readonly readBy: readonly string[]
}

/** What `describeModels` finds: the order of the models, and who reads and writes each variable. */
export interface ModelsDescription {
  /** The models that no other calls, in the order in which they run. A trait holds for all that they call too. */
  readonly order: readonly {
    readonly model: string
    readonly species: string | undefined
    readonly nodeIndependent: boolean
    readonly stepIndependent: boolean
    readonly structural: boolean
  }[]
  readonly variables: readonly VariableDescription[]
  readonly warnings: readonly Warning[]
}

/** What a mapping would do, with no world and no weather. It throws what starting it would. */
export function describeModels(mapping: Mapping): ModelsDescription {
  const { units, cells, warnings } = makePlan(mapping)
  const labels = (members: readonly Member[]): string[] => [...new Set(members.map((member) => member.label))]
  return {
    order: units.map(({ head, members, isStructural }) => ({
      model: head.label,
      species: head.entry.species,
      nodeIndependent: members.every(({ model }) => model.declaration.nodeIndependent),
      stepIndependent: members.every(({ model }) => model.declaration.stepIndependent),
      structural: isStructural,
    })),
    variables: cells.map(({ entry, name, variable, writers, readers }) => ({
      symbol: entry.symbol,
      species: entry.species,
      variable: name,
      unit: variable.unit,
      default: variable.default,
      writtenBy: labels(writers.map((writer) => writer.member)),
      readBy: labels(readers),
    })),
    warnings,
  }
}
