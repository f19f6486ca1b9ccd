import type { Column } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import type { Constants } from '../../weather/constants.ts'
import type { Weather } from '../../weather/table.ts'
import { prepareRun } from './prepare.ts'
import { attachRun, Run, requireRun, runOf } from './run.ts'
import type { SampleLog } from './time/samples.ts'
import { rowOfStep } from './time/weather-view.ts'

export interface CurrentStep {
  /** The step that the models last ran, from 1; 0 before the first. */
  readonly step: number
  readonly weather: Weather | undefined
  /** That step's row of the weather. */
  readonly row: number
  readonly constants: Constants
}

/** Where a world's simulation stands, for the systems that follow the models. */
export function currentStep(world: World): CurrentStep | undefined {
  const run = runOf(world)
  if (!run) return undefined
  const { options, timeline, constants } = run.prepared
  const { step } = run.progress
  const weather = options.weather === undefined ? undefined : timeline.weather
  return { step, weather, row: rowOfStep(timeline.weather, Math.max(step, 1)), constants }
}

/** All that a run knows beyond its options and its world's stores, as plain data. Recorded outputs are not in it. */
export interface RunState {
  readonly step: number
  /** The node order, by entity. */
  readonly rank: Int32Array
  readonly nextRank: number
  readonly streams: readonly (readonly [owner: number, seed: number, draws: number])[]
  /** Lagged values, samples and stream-only outputs, by row. */
  readonly columns: readonly Pick<Column, 'values' | 'kinds' | 'boxes'>[]
  readonly samples: readonly SampleLog[]
}

/** Take it between two steps, and before the stores: it completes the edits made since the last step. */
export function takeRunState(world: World): RunState {
  const { census, population, progress, store, sampler } = requireRun(world).wiring
  population.settle()
  return {
    step: progress.step,
    rank: census.rank.slice(),
    nextRank: census.nextRank,
    streams: Array.from(progress.streams, ([owner, { seed, draws }]) => [owner, seed, draws]),
    columns: store.hidden.map(({ table: { length }, column: { values, kinds, boxes } }) => ({
      values: values.slice(0, length),
      kinds: kinds.slice(0, length),
      boxes: structuredClone(boxes),
    })),
    samples: Array.from(sampler.samplesOf.values(), ({ log }) => structuredClone(log)),
  }
}

/**
 * Resumes a run. The world must have a simulation started with the same options, and then have had its stores put back
 * as they were, with the same entities and rows. Its tables and columns may be new objects.
 */
export function putRunState(world: World, state: RunState): void {
  const prepared = prepareRun(world, requireRun(world).prepared.options, (census) => {
    census.rank.set(state.rank.subarray(0, census.rank.length))
    census.nextRank = state.nextRank
  })
  const run = new Run(prepared)
  const { progress, store, sampler } = run.wiring
  progress.step = state.step
  progress.streams = new Map(state.streams.map(([owner, seed, draws]) => [owner, { seed, draws }]))
  store.hidden.forEach(({ column }, index) => {
    const { values, kinds, boxes } = state.columns[index]
    column.values.set(values)
    column.kinds.set(kinds)
    Object.assign(column.boxes, structuredClone(boxes))
  })
  for (const [index, samples] of [...sampler.samplesOf.values()].entries()) {
    samples.log = structuredClone(state.samples[index])
  }
  attachRun(world, run)
}
