import { PhytomerError } from '../../../error.ts'
import { split } from '../../threads/team.ts'
import type { Unit } from '../plan/blueprint.ts'
import { type Beat, fires } from '../time/clocks.ts'
import type { Samples } from '../time/samples.ts'
import { secondsOf } from '../time/timeline.ts'
import type { WeatherView } from '../time/weather-view.ts'
import { notStructural } from './context.ts'
import { Reach, writesEverywhere } from './reach.ts'
import { type Needs, type Runner, type Wiring, wireUnit } from './runner.ts'
import { UnitWork } from './unit-work.ts'

/** A unit may run on its own newborn, and on theirs, this many times over in one pass. */
const MOST_GENERATIONS = 1000

/** A unit, ready to run. */
export class Task {
  readonly unit: Unit
  /** The variables that it writes and that some reader wants samples of. */
  private readonly samples: { samples: Samples; reach: Reach | undefined }[] = []
  readonly work: UnitWork
  private readonly wiring: Wiring
  private readonly beat: Beat
  private readonly views: WeatherView[]
  private readonly needs: Needs = {
    links: [],
    readings: [],
    loops: [],
    selections: [],
    columns: [],
    foreignColumns: [],
    called: undefined,
  }
  private readonly runner: Runner
  private readonly hasOwnScope: boolean

  constructor(wiring: Wiring, unit: Unit) {
    this.unit = unit
    this.wiring = wiring
    this.beat = wiring.timeline.beats.get(unit) as Beat
    const views = [...(wiring.timeline.views.get(unit)?.values() ?? [])]
    this.views = views.filter((view) => Object.keys(view.record).length > 0)
    this.runner = wireUnit(wiring, unit, this.needs)
    this.work = new UnitWork(wiring, unit, this.runner, this.needs, this.views)
    this.hasOwnScope = wiring.plan.units.some(({ members }) =>
      members.some(({ model }) => typeof model.options.scope === 'function'),
    )
  }

  /** Has each pass yield a sample of a variable that the unit writes. */
  sample(samples: Samples): void {
    const { unit, wiring } = this
    const { cell } = samples
    const reach = writesEverywhere(unit, cell) ? undefined : new Reach(wiring.relations, wiring.store, unit, cell)
    if (reach) this.needs.called = []
    this.samples.push({ samples, reach })
  }

  run(step: number): void {
    if (!fires(this.beat, step)) return
    const { population, timeline } = this.wiring
    const { edits } = population
    this.prepare(step)
    if (this.unit.isStructural) this.passWithNewborn()
    else this.pass()
    const { called } = this.needs
    if (called) {
      for (const { reach } of this.samples) reach?.update(called)
      called.length = 0
    }
    if (this.unit.isStructural) population.settle()
    else if (population.edits !== edits) throw notStructural(this.unit.head.label)
    for (const { samples, reach } of this.samples)
      samples.take(step, this.beat.period * secondsOf(timeline, step), reach?.marks)
  }

  private prepare(step: number): void {
    if (this.hasOwnScope) for (const selection of this.wiring.relations.selections) selection.forgetKeys()
    for (const view of this.views) view.update(step)
    for (const link of this.needs.links) link.settle()
    for (const reading of this.needs.readings) reading.update(step)
  }

  private pass(): void {
    const { length } = this.runner.context.table
    const { counts, world } = this.wiring.census
    const count = counts[this.unit.head.entry.number]
    this.work.isMixed = count < length
    this.work.renew()
    if (count > 0) split(world, this.work, length)
  }

  private passWithNewborn(): void {
    const { context } = this.runner
    this.work.isMixed = true
    for (let from = 0, generation = 0; from < context.table.length; generation++) {
      if (generation > MOST_GENERATIONS) {
        const message = `it has added more than ${MOST_GENERATIONS} generations in one step. Make the newborn wait.`
        throw context.blame(new PhytomerError('runaway-growth', message))
      }
      const to = context.table.length
      this.work.run(from, to)
      from = to
    }
  }
}
