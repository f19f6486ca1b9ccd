import { DRAW } from '../../components/changes.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { Warning } from '../../error.ts'
import { defaultConstants } from '../../weather/constants.ts'
import { unlitCopies } from '../copies/copies.ts'
import { instancesOf } from '../instances/index.ts'
import { type Run, runOf } from '../models/run.ts'
import { rowOfStep } from '../models/time/weather-view.ts'
import { updateGeometry } from '../update-geometry.ts'
import { illuminate } from './illuminate.ts'
import type { LightOptions } from './options.ts'
import { resolveSettings, type Settings } from './settings.ts'
import { type Step, skyOfStep, warningsOfStep } from './step.ts'

const DEFAULTS = { method: 'voxels', variables: ['area', 'Ri_PAR_f', 'Ra_PAR_f', 'Ra_PAR_q', 'aPPFD'] } as const

interface Attachment {
  settings: Settings | undefined
  /** What the variables were last computed for, if no organ was then waiting to be drawn. */
  lit: { run: Run | undefined; step: number; drawing: number } | undefined
}

function createAttachment(world: World): Attachment {
  const attachment: Attachment = { settings: undefined, lit: undefined }
  const forget = (): void => {
    attachment.lit = undefined
  }
  world.observers.push({ removed: forget, moved: forget })
  return attachment
}

/**
 * Has each tick light the world under that step's weather, by voxels unless told otherwise, for models to read in the next
 * step. By default it writes `area`, `Ri_PAR_f`, `Ra_PAR_f`, `Ra_PAR_q` and `aPPFD`. It replaces any earlier settings, and
 * `false` switches light off.
 */
export function attachLight(world: World, options: LightOptions | false = {}): void {
  const settings = options === false ? undefined : resolveSettings(world, 'attachLight', options, DEFAULTS)
  // Weather that says nothing of light is refused now, not in mid-step.
  if (settings) skyOfStep(settings, stepOf(world, runOf(world), settings))
  Object.assign(stateOf(world, createAttachment), { settings, lit: undefined })
}

/** The tile of the light that each tick computes, if that is periodic. */
export function attachedTile(world: World): Settings['tile'] {
  return stateOf(world, createAttachment).settings?.tile
}

/** The light system. It does nothing until `attachLight` is called, nor while the step and the scene stay the same. */
export function updateLight(world: World): void {
  const attachment = stateOf(world, createAttachment)
  const { settings, lit } = attachment
  if (!settings) return
  updateGeometry(world)
  const run = runOf(world)
  const step = run?.progress.step ?? 0
  const drawing = instancesOf(world).revision
  const isDrawn = (world.plants.pending & DRAW) === 0
  if (isDrawn && lit && lit.run === run && lit.step === step && lit.drawing === drawing) return
  illuminate(world, settings, stepOf(world, run, settings))
  attachment.lit = isDrawn ? { run, step, drawing } : undefined
}

/** The step that a run has just made, or its first. What light has to say joins the run's warnings, once. */
function stepOf(world: World, run: Run | undefined, settings: Settings): Step {
  if (!run) return { weather: undefined, row: 0, constants: defaultConstants }
  const { options, timeline, constants, warnings } = run.prepared
  const row = rowOfStep(timeline.weather, Math.max(1, run.progress.step))
  const duration = timeline.weather.columns.duration[row]
  const step = { weather: options.weather && timeline.weather, row, duration, constants }
  for (const warning of [...warningsOfStep(settings, step), ...unlitCopies(world)]) {
    if (!warnings.some(({ code }) => code === warning.code)) (warnings as Warning[]).push(warning)
  }
  return step
}
