import type { World } from '../../components/world.ts'
import type { Warning } from '../../error.ts'
import { checkCount } from '../../weather/check-range.ts'
import { type Constants, resolveConstants } from '../../weather/constants.ts'
import { createWeather, type WeatherData } from '../../weather/create-weather.ts'
import type { Weather } from '../../weather/table.ts'
import { unlitCopies } from '../copies/copies.ts'
import { illuminate } from './illuminate.ts'
import type { LightOptions, LightVariable } from './options.ts'
import { escapedAtOnce, powerOf } from './scattering.ts'
import { resolveSettings } from './settings.ts'
import { warningsOfStep } from './step.ts'
import { VARIABLES } from './variables.ts'
import { readingOf } from './write-variables.ts'

/** Where one band's light went, as means over the step. */
export interface LightBudget {
  /** On the horizontal above the scene, W m⁻². */
  readonly incident: number
  /** By all organs, before any scattering, W. It is the sum of the next two. */
  readonly intercepted: number
  /** W. */
  readonly absorbed: number
  /** Scattered and not absorbed, W. */
  readonly escaped: number
}

/** The settings of `computeLight`, with the weather to light under. */
export interface ComputeLightOptions extends LightOptions {
  /** Default: an hour of overcast sky at 100 W m⁻². */
  readonly weather?: Weather | WeatherData
  /** The row of the weather, from 0. Default: 0. */
  readonly row?: number
  readonly constants?: Partial<Constants>
  /** Hears what had to be assumed of the weather, such as the unit of daily radiation. */
  readonly onWarning?: (warning: Warning) => void
}

const OWN_OPTIONS = ['weather', 'row', 'constants', 'onWarning']
const DEFAULTS = { method: 'projection', variables: Object.keys(VARIABLES) as LightVariable[] } as const

/**
 * Lights the world as it is now, by projection unless told otherwise, and writes every light variable on each node that has
 * a mesh. While nothing moves, further calls reuse the projections, whatever the weather.
 */
export function computeLight(world: World, options: ComputeLightOptions = {}): { PAR: LightBudget; NIR: LightBudget } {
  const settings = resolveSettings(world, 'computeLight', options, DEFAULTS, OWN_OPTIONS)
  const constants = resolveConstants(options.constants)
  const weather = options.weather && createWeather(options.weather, { constants })
  const { row = 0 } = options
  checkCount('The row of the weather', row, 0, (weather?.length ?? 1) - 1)
  const step = { weather, row, constants }
  const { sky, receivers, escaped = escapedAtOnce(receivers) } = illuminate(world, settings, step)
  for (const warning of [...warningsOfStep(settings, step), ...unlitCopies(world)]) options.onWarning?.(warning)
  const budgetOf = (band: 'PAR' | 'NIR'): LightBudget => {
    const reading = readingOf(receivers, settings, band)
    let absorbed = 0
    for (const { start, end, optics } of receivers.groups) {
      for (let at = start; at < end; at++) absorbed += (1 - optics[band]) * reading[at] * receivers.area[at]
    }
    const incident = sky[band]
    const intercepted = incident * powerOf(receivers, receivers.first)
    return { incident, intercepted, absorbed: incident * absorbed, escaped: incident * escaped[band] }
  }
  return { PAR: budgetOf('PAR'), NIR: budgetOf('NIR') }
}
