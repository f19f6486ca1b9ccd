import type { Warning } from '../../error.ts'
import type { Constants } from '../../weather/constants.ts'
import { type Sky, skyOfBeams, skyOfWeather, skyWarnings, sunlessSky } from '../../weather/sky.ts'
import type { Weather } from '../../weather/table.ts'
import type { Settings } from './settings.ts'

/** The step to be lit. */
export interface Step {
  readonly weather: Weather | undefined
  readonly row: number
  /** Seconds, where there is no weather. Default: an hour. */
  readonly duration?: number
  readonly constants: Constants
}

/** The flux of the overcast sky that stands in for weather, W m⁻². */
const DEFAULT_FLUX = 100

export function skyOfStep(settings: Settings, { weather, row, duration = 3600, constants }: Step): Sky {
  const seconds = weather?.columns.duration[row] ?? duration
  if (settings.beams) return skyOfBeams(settings, settings.beams, constants.parFraction, seconds)
  if (weather) return skyOfWeather(settings, weather, row, constants)
  return sunlessSky(settings, DEFAULT_FLUX, constants.parFraction, seconds)
}

/** What light has to assume of the weather. */
export function warningsOfStep(settings: Settings, { weather, constants }: Step): readonly Warning[] {
  return weather && !settings.beams ? skyWarnings(settings, weather, constants) : []
}
