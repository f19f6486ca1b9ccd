import { checkOptions } from '../options.ts'
import { checkCount, checkRange } from './check-range.ts'
import { DAY, dayOfYear, readClock, type Time, toTime } from './dates.ts'
import { celestialSun, DEGREE } from './sun.ts'

/** Global radiation on the horizontal, parted into that of the sky and that of the sun's disc, in its own unit. */
export interface RadiationSplit {
  /** Global radiation over that above the atmosphere; 0 while the sun is down. */
  readonly clearness: number
  /** The diffuse share, from 0 to 1. */
  readonly fraction: number
  readonly diffuse: number
  readonly direct: number
}

/** A day of the year, somewhere on Earth. */
export interface DayAndPlace {
  readonly date: Time
  /** Degrees north. */
  readonly latitude: number
}

/** Facing the sun above the atmosphere, W m⁻². */
function solarFlux(day: number): number {
  return 1370 * (1 + 0.033 * Math.cos((2 * Math.PI * day) / 365))
}

/** The diffuse share of an hour's radiation (de Jong 1980, in Spitters et al. 1986). */
export function hourlyDiffuseFraction(clearness: number, sinElevation: number): number {
  if (sinElevation <= 0 || clearness <= 0.22) return 1
  if (clearness <= 0.35) return 1 - 6.4 * (clearness - 0.22) ** 2
  const clearSky = 0.847 - 1.61 * sinElevation + 1.04 * sinElevation ** 2
  return Math.max(clearSky, 1.47 - 1.66 * clearness)
}

function dailyDiffuseFraction(clearness: number): number {
  if (clearness < 0.07) return 1
  if (clearness < 0.35) return 1 - 2.3 * (clearness - 0.07) ** 2
  return clearness < 0.75 ? 1.33 - 1.46 * clearness : 0.23
}

function split(global: number, clearness: number, fraction: number): RadiationSplit {
  checkRange('The global radiation', global)
  return { clearness, fraction, diffuse: fraction * global, direct: global - fraction * global }
}

/** Through a day, the sine of the sun's elevation is `mean + swing · cos(hour angle)`. */
function sunPath({ date, latitude }: DayAndPlace): { mean: number; swing: number; day: number } {
  checkRange('The latitude', latitude, -90, 90)
  const noon = (Math.floor(toTime(date, readClock(date).offset) / DAY) + 0.5) * DAY
  const { declination } = celestialSun(noon)
  return {
    mean: Math.sin(latitude * DEGREE) * Math.sin(declination),
    swing: Math.cos(latitude * DEGREE) * Math.cos(declination),
    day: dayOfYear(noon),
  }
}

/** Hours of sun, and the day's radiation on the horizontal above the atmosphere, MJ m⁻². */
export function daylight(place: DayAndPlace): { dayLength: number; extraterrestrial: number } {
  const { mean, swing, day } = sunPath(place)
  const sunset = Math.acos(Math.max(-1, Math.min(1, -mean / swing)))
  return {
    dayLength: (24 * sunset) / Math.PI,
    extraterrestrial: 0.0864 * (solarFlux(day) / Math.PI) * (sunset * mean + swing * Math.sin(sunset)),
  }
}

/** Parts the flux of an hour or less, W m⁻², with the sun `elevation` degrees high (Spitters et al. 1986). */
export function splitHourly(
  global: number,
  sun: { readonly elevation: number; readonly dayOfYear: number },
): RadiationSplit {
  checkOptions('splitHourly', sun, ['elevation', 'dayOfYear'])
  checkRange('The elevation', sun.elevation, -90, 90)
  checkRange('The day of the year', sun.dayOfYear, 1, 367)
  const sinElevation = Math.sin(sun.elevation * DEGREE)
  const clearness = sinElevation > 0 ? global / (solarFlux(sun.dayOfYear) * sinElevation) : 0
  return split(global, clearness, hourlyDiffuseFraction(clearness, sinElevation))
}

/**
 * Parts a day's radiation, MJ m⁻² d⁻¹ (Spitters et al. 1986). Also gives the `dayLength` in hours, and the
 * `extraterrestrial` radiation on the horizontal in MJ m⁻² d⁻¹.
 */
export function splitDaily(
  global: number,
  place: DayAndPlace,
): RadiationSplit & { readonly dayLength: number; readonly extraterrestrial: number } {
  checkOptions('splitDaily', place, ['date', 'latitude'])
  const day = daylight(place)
  const clearness = day.extraterrestrial > 0 ? global / day.extraterrestrial : 0
  return { ...split(global, clearness, dailyDiffuseFraction(clearness)), ...day }
}

/**
 * Shares a day's radiation among equal `intervals` (24 by default) from solar midnight, keeping the sum (Spitters
 * et al. 1986). If the sun is up at the middle of none, all of it goes to the one at noon.
 */
export function spreadOverDay(total: number, options: DayAndPlace & { readonly intervals?: number }): Float64Array {
  checkOptions('spreadOverDay', options, ['date', 'latitude', 'intervals'])
  const { intervals = 24 } = options
  checkRange('The daily total', total)
  checkCount('spreadOverDay: "intervals"', intervals, 1, 86_400)
  const { mean, swing } = sunPath(options)
  const weights = Float64Array.from({ length: intervals }, (_, interval) => {
    const height = Math.max(0, mean - swing * Math.cos((2 * Math.PI * (interval + 0.5)) / intervals))
    return height * (1 + 0.4 * height)
  })
  if (weights.every((weight) => weight === 0)) weights[intervals >> 1] = 1
  const sum = weights.reduce((first, second) => first + second)
  return weights.map((weight) => (total * weight) / sum)
}
