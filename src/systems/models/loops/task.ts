import { PhytomerError } from '../../../error.ts'
import type { Unit } from '../plan/blueprint.ts'
import { type Beat, fires } from '../time/clocks.ts'
import type { Samples } from '../time/samples.ts'
import { secondsOf } from '../time/timeline.ts'
import type { WeatherView } from '../time/weather-view.ts'
import { notStructural } from './context.ts'
import { type Needs, type Runner, type Wiring, wireUnit } from './runner.ts'

/** A unit may run on its own newborn, and on theirs, this many times over in one pass. */
const MOST_GENERATIONS = 1000

/** A unit, ready to run. */
export class Task {
  readonly unit: Unit
  /** The variables that it writes and that some reader wants samples of. */
  readonly samples: Samples[] = []
  private readonly wiring: Wiring
  private readonly beat: Beat
  private readonly views: WeatherView[]
  private readonly needs: Needs = { links: [], readings: [], loops: [] }
  private readonly runner: Runner
  private readonly hasOwnScope: boolean
  private layout = -1

  constructor(wiring: Wiring, unit: Unit) {
    this.unit = unit
    this.wiring = wiring
    this.beat = wiring.timeline.beats.get(unit) as Beat
    const views = [...(wiring.timeline.views.get(unit)?.values() ?? [])]
    this.views = views.filter((view) => Object.keys(view.record).length > 0)
    this.runner = wireUnit(wiring, unit, this.needs)
    this.hasOwnScope = wiring.plan.units.some(({ members }) =>
      members.some(({ model }) => typeof model.options.scope === 'function'),
    )
  }

  run(step: number): void {
    if (!fires(this.beat, step)) return
    const { population, timeline } = this.wiring
    const { edits } = population
    this.prepare(step)
    try {
      if (this.unit.isStructural) this.passWithNewborn()
      else this.pass()
    } catch (error) {
      throw this.runner.context.blame(error)
    }
    if (this.unit.isStructural) population.settle()
    else if (population.edits !== edits) throw notStructural(this.unit.head.label)
    for (const samples of this.samples) samples.take(step, this.beat.period * secondsOf(timeline, step))
  }

  private prepare(step: number): void {
    if (this.hasOwnScope) for (const selection of this.wiring.relations.selections) selection.forgetKeys()
    for (const view of this.views) view.update(step)
    for (const link of this.needs.links) link.settle()
    for (const reading of this.needs.readings) reading.update(step)
    const { layout } = this.wiring.census.world.memory
    if (layout === this.layout) return
    this.layout = layout
    for (const loop of this.needs.loops) loop.followLayout()
  }

  private pass(): void {
    const { length } = this.runner.context.table
    const count = this.wiring.census.counts[this.unit.head.entry.number]
    if (count > 0) this.runner.loop.pass(0, length, count < length)
  }

  private passWithNewborn(): void {
    const { context, loop } = this.runner
    for (let from = 0, generation = 0; from < context.table.length; generation++) {
      if (generation > MOST_GENERATIONS) {
        const message = `it has added more than ${MOST_GENERATIONS} generations in one step. Make the newborn wait.`
        throw new PhytomerError('runaway-growth', message)
      }
      const to = context.table.length
      loop.pass(from, to, true)
      from = to
    }
  }
}
