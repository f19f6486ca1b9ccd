import { markNode } from '../../../components/changes.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import type { Table } from '../../../components/status.ts'
import type { World } from '../../../components/world.ts'
import { PhytomerError } from '../../../error.ts'
import { addNode, type NodeTemplate } from '../../../graph/add-node.ts'
import type { Constants } from '../../../weather/constants.ts'
import { teamOf } from '../../threads/team.ts'
import type { Member } from '../plan/blueprint.ts'
import { type Census, tableNamed } from '../scene/census.ts'
import type { Population, Progress } from '../scene/population.ts'
import { draw, streamOwnerOf } from '../scene/streams.ts'
import type { Frame } from './loop.ts'

/** What the contexts of all of a run's models have in common. */
export interface Surroundings {
  readonly census: Census
  readonly population: Population
  readonly progress: Progress
  readonly constants: Constants
  readonly seed: number
}

/** An error that already says which model, node and step it came from. */
class ModelError extends PhytomerError {}

/** The third argument of a model's `run`. Its functions are closures, so that the model may take them out of it. */
export class Context implements Frame {
  row = 0
  steadyPass = 0
  calls: object = {}
  // A field that is only declared is written once, so the JIT may take it for a constant.
  declare readonly world: World
  declare readonly census: Census
  declare readonly table: Table
  declare readonly weather: Readonly<Record<string, number>>
  declare readonly constants: Constants
  declare readonly random: () => number
  readonly addOrgan: (parent: NodeEntity, template: NodeTemplate) => NodeEntity
  readonly removeOrgan: (node: NodeEntity) => void
  declare readonly entry: number
  private readonly member: Member
  private readonly progress: Progress
  private readonly population: Population
  private readonly welcome: () => void

  constructor(surroundings: Surroundings, member: Member, weather: Record<string, number>, welcome: () => void) {
    const { census, population, progress, constants, seed } = surroundings
    this.world = census.world
    this.census = census
    this.table = tableNamed(census, member.entry.symbol)
    this.weather = weather
    this.constants = constants
    this.member = member
    this.entry = member.entry.number
    this.progress = progress
    this.population = population
    this.welcome = welcome
    this.random = () => {
      const { node } = this
      const owner = streamOwnerOf(census, node)
      // The organs of a plant draw in node order, so a thread lets those with earlier rows finish first.
      if (owner !== node && this.world.memory.isSplit) teamOf(this.world)?.board.awaitChunks()
      return draw(census, seed, owner)
    }
    const { world } = census
    const { structural } = member.model.declaration
    const checkStructural = (): void => {
      if (!structural) throw notStructural('It')
    }
    this.addOrgan = (parent, template) => {
      checkStructural()
      return addNode(world, parent, template)
    }
    this.removeOrgan = (node) => {
      checkStructural()
      population.doom(node)
    }
  }

  get node(): NodeEntity {
    return this.table.nodes[this.row]
  }

  get step(): number {
    return this.progress.step
  }

  includes(row: number): boolean {
    return this.census.entryOf[this.table.nodes[row]] === this.entry
  }

  mark(changes: number): void {
    markNode(this.world, this.node, changes)
  }

  afterCall(): void {
    if (this.population.newborn.length > 0) this.welcome()
  }

  /** The error again, with the model, the node and the step. One of ours keeps its code. */
  blame(error: unknown): PhytomerError {
    if (error instanceof ModelError) return error
    const code = error instanceof PhytomerError ? error.code : 'model-failed'
    const place = `${this.member.label}, node ${this.world.nodes.id[this.node]}, step ${this.step}`
    return new ModelError(code, `${place}: ${error instanceof Error ? error.message : String(error)}`, { cause: error })
  }
}

export function notStructural(who: string): PhytomerError {
  return new PhytomerError('not-structural', `${who} changes the graph. Declare it with structural: true.`)
}
