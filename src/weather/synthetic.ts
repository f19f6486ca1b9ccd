import { createRandom, type Random } from '../math/random.ts'
import { checkOptions } from '../options.ts'
import { saturationPressure } from './air.ts'
import { checkCount, checkRange } from './check-range.ts'
import { checkSite } from './create-weather.ts'
import { DAY, dayOfYear, type Time, toTime } from './dates.ts'
import { daylight } from './diffuse.ts'
import { WATTS, withRadiation } from './radiation.ts'
import { DEGREE } from './sun.ts'
import { assembleWeather, byName, type Weather } from './table.ts'

/** The climate and the period of `syntheticWeather`. */
export interface SyntheticWeatherOptions {
  /** A whole number; 1 by default. */
  readonly seed?: number
  /** The first day; 2021-01-01 by default. */
  readonly start?: Time
  /** 365 by default. */
  readonly days?: number
  /** Degrees north; 45 by default. Seasons are reversed in the south. */
  readonly latitude?: number
  /** Of the year, °C. By default it follows the latitude: 27 at the equator, 13.5 at 45°. */
  readonly meanTemperature?: number
  /** How far midsummer is above that mean, °C. By default a fifth of the latitude. */
  readonly amplitude?: number
  /** The mean of a year, mm. By default it follows the latitude: 2,200 at the equator, about 800 at 45°. */
  readonly rainfall?: number
}

type Climate = Required<Pick<SyntheticWeatherOptions, 'latitude' | 'meanTemperature' | 'amplitude' | 'rainfall'>>

/** What a day inherits from the one before: rain, and a spell of warmth or cold in standard deviations. */
interface Spell {
  wet: boolean
  warmth: number
}

const RAIN_AFTER_RAIN = 0.55
const RAIN_AFTER_DRY = 0.225
const WET_SHARE = RAIN_AFTER_DRY / (1 - RAIN_AFTER_RAIN + RAIN_AFTER_DRY)
const WARMTH_MEMORY = 0.7
/** Day of the year, north of the equator. */
const WARMEST_DAY = 202
const MOST_DAYS = 1_000_000

const exponential = (random: Random): number => -Math.log(1 - random())
const normal = (random: Random): number => Math.sqrt(2 * exponential(random)) * Math.cos(2 * Math.PI * random())

function climateOf(options: SyntheticWeatherOptions): Climate {
  const { latitude = 45 } = options
  checkSite({ latitude })
  const {
    meanTemperature = 27 - latitude ** 2 / 150,
    amplitude = Math.abs(latitude) / 5,
    rainfall = 700 + 1500 * Math.cos(latitude * DEGREE) ** 8,
  } = options
  checkRange('The mean temperature', meanTemperature, -60, 50)
  checkRange('The amplitude', amplitude, 0, 40)
  checkRange('The rainfall', rainfall, 0)
  return { latitude, meanTemperature, amplitude, rainfall }
}

function drawDay(date: number, climate: Climate, spell: Spell, random: Random): Record<string, number> {
  const { latitude, meanTemperature, amplitude, rainfall } = climate
  spell.wet = random() < (spell.wet ? RAIN_AFTER_RAIN : RAIN_AFTER_DRY)
  spell.warmth = WARMTH_MEMORY * spell.warmth + Math.sqrt(1 - WARMTH_MEMORY ** 2) * normal(random)
  const season = (latitude < 0 ? -1 : 1) * Math.cos((2 * Math.PI * (dayOfYear(date) - WARMEST_DAY)) / 365.25)
  const clearness = (spell.wet ? 0.18 : 0.42) + 0.3 * random() + 0.004 * amplitude * season
  const T = meanTemperature + amplitude * season + (0.7 + 0.2 * amplitude) * spell.warmth
  // Clear days have warm afternoons and cold nights, and the night's minimum is near the dew point.
  const halfRange = 1.5 + 7 * Math.max(0, clearness)
  return {
    date,
    duration: DAY / 1000,
    T,
    Tmin: T - halfRange,
    Tmax: T + halfRange,
    Rh: saturationPressure(T - halfRange) / saturationPressure(T),
    Wind: 0.5 + 2 * Math.sqrt(exponential(random)),
    Precipitations: spell.wet ? (exponential(random) * rainfall) / (365.25 * WET_SHARE) : 0,
    clearness,
    Ri_SW_f: clearness * daylight({ date, latitude }).extraterrestrial * WATTS['MJ/m2/d'],
  }
}

/**
 * Plausible daily weather of no real place, with spells of rain and of warmth (after Richardson 1981). Radiation is
 * the mean of 24 hours, W m⁻². The same seed gives the same days, however many are asked for.
 */
export function syntheticWeather(options: SyntheticWeatherOptions = {}): Weather {
  const known = ['seed', 'start', 'days', 'latitude', 'meanTemperature', 'amplitude', 'rainfall']
  checkOptions('syntheticWeather', options, known)
  const { seed = 1, start = '2021-01-01', days = 365 } = options
  checkCount('The seed', seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)
  checkCount('The number of days', days, 1, MOST_DAYS)
  const climate = climateOf(options)
  const first = toTime(start)
  const random = createRandom(seed)
  const spell = { wet: false, warmth: 0 }
  const columns = byName<Float64Array>()
  for (let row = 0; row < days; row++) {
    for (const [name, value] of Object.entries(drawDay(first + row * DAY, climate, spell, random))) {
      columns[name] ??= new Float64Array(days)
      columns[name][row] = value
    }
  }
  const site = { latitude: climate.latitude }
  return withRadiation(assembleWeather({ length: days, columns, site, radiationUnit: 'W/m2' }))
}
