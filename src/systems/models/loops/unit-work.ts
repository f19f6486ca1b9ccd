import { type Team, teamOf } from '../../threads/team.ts'
import type { Work } from '../../threads/work.ts'
import type { Unit } from '../plan/blueprint.ts'
import { SEED_ATTRIBUTE } from '../scene/streams.ts'
import type { WeatherView } from '../time/weather-view.ts'
import type { Needs, Runner, Wiring } from './runner.ts'
import { isShareable } from './sharing.ts'

/** Fewer would gain nothing from a steady pass. */
const MANY_NODES = 256

/** A unit's pass over the rows of its table. */
export class UnitWork implements Work<null> {
  readonly name: string
  /** Whether some rows are dead, or belong to another entry. */
  isMixed = false
  private readonly wiring: Wiring
  private readonly unit: Unit
  private readonly runner: Runner
  private readonly needs: Needs
  private readonly views: readonly WeatherView[]
  private readonly cache: {
    isShareable?: boolean
    stores?: { layout: number; list: object[] }
    layout: number
    passes: number
    hasBegun: boolean
  } = {
    layout: -1,
    passes: 0,
    hasBegun: false,
  }

  constructor(wiring: Wiring, unit: Unit, runner: Runner, needs: Needs, views: readonly WeatherView[]) {
    this.name = `unit ${wiring.plan.units.indexOf(unit)}`
    this.wiring = wiring
    this.unit = unit
    this.runner = runner
    this.needs = needs
    this.views = views
  }

  private followLayout(): void {
    const { layout } = this.wiring.census.world.memory
    if (layout === this.cache.layout) return
    this.cache.layout = layout
    for (const loop of this.needs.loops) loop.followLayout()
  }

  private isShareable(): boolean {
    this.cache.isShareable ??= isShareable(this.unit)
    return this.cache.isShareable
  }

  /** Call it before each pass. */
  renew(): void {
    this.cache.hasBegun = false
  }

  private begin(): void {
    this.cache.hasBegun = true
    const { context } = this.runner
    const isSteady = context.table.length >= MANY_NODES && this.needs.foreignColumns.length === 0 && this.isShareable()
    context.steadyPass = isSteady ? ++this.cache.passes : 0
  }

  announce(): null | undefined {
    const { census, options } = this.wiring
    if (!this.isShareable() || (teamOf(census.world) as Team).simulation !== options) return undefined
    // Two threads must not mark one node, so a unit that changes the shapes of other nodes than its own keeps to one.
    if (this.needs.foreignColumns.some((column) => !column.isPlain)) return undefined
    this.settle(true)
    return null
  }

  /** Finds every source and list beforehand, so that threads can share them. `isByRows`: each row goes to one thread. */
  settle(isByRows: boolean): void {
    for (const link of this.needs.links) link.settle()
    for (const selection of this.needs.selections) selection.settle(this.runner.context.table, isByRows)
  }

  receive(): void {
    for (const selection of this.needs.selections) selection.forgetViews()
    this.renew()
  }

  parts(): object[] {
    return this.stores().concat(this.views.map(({ record }) => record))
  }

  /** Its parts but for the weather. */
  stores(): object[] {
    const { layout } = this.wiring.census.world.memory
    if (this.cache.stores?.layout !== layout) this.cache.stores = { layout, list: this.listStores() }
    return this.cache.stores.list
  }

  private listStores(): object[] {
    const { census, progress } = this.wiring
    const { nodes, topology, plants, status } = census.world
    const { links, selections, columns } = this.needs
    return [
      ...[this, census, progress, nodes, topology, plants, ...status.tables, ...links, ...columns],
      ...status.tables.flatMap((table) => table.columns.get(SEED_ATTRIBUTE) ?? []),
      ...selections.flatMap(({ everyone, byPlant }) => [everyone, byPlant]),
    ]
  }

  run(from: number, to: number): void {
    this.followLayout()
    if (!this.cache.hasBegun) this.begin()
    try {
      this.runner.loop.pass(from, to, this.isMixed)
    } catch (error) {
      throw this.runner.context.blame(error)
    }
  }
}
