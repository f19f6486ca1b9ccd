import { stateOf, type World } from '../../components/world.ts'
import { defaultConstants } from '../../weather/constants.ts'
import { illuminate } from './illuminate.ts'
import type { LightOptions } from './options.ts'
import { resolveSettings, type Settings } from './settings.ts'

const DEFAULTS = { method: 'voxels', variables: ['area', 'Ri_PAR_f', 'Ra_PAR_f', 'Ra_PAR_q', 'aPPFD'] } as const

function createAttachment(): { settings: Settings | undefined } {
  return { settings: undefined }
}

/**
 * Has each tick light the world under that step's weather, by voxels unless told otherwise, for models to read in the next
 * step. By default it writes `area`, `Ri_PAR_f`, `Ra_PAR_f`, `Ra_PAR_q` and `aPPFD`. It replaces any earlier settings.
 */
export function attachLight(world: World, options: LightOptions = {}): void {
  stateOf(world, createAttachment).settings = resolveSettings(world, 'attachLight', options, DEFAULTS)
}

/** The light system. It does nothing until `attachLight` is called. */
export function updateLight(world: World): void {
  const { settings } = stateOf(world, createAttachment)
  if (settings) illuminate(world, settings, { weather: undefined, row: 0, constants: defaultConstants })
}
