import { checkOptions } from '../options.ts'
import { checkRange } from './check-range.ts'
import { DAY, type Time, toTime } from './dates.ts'

/** Angles in degrees. */
export interface SunPosition {
  readonly declination: number
  /** Above the horizon, without refraction. */
  readonly elevation: number
  /** Clockwise from north, from 0 up to 360. */
  readonly azimuth: number
  /** The unit vector towards the sun: east, north, up. */
  readonly direction: readonly [number, number, number]
}

export const DEGREE = Math.PI / 180
const J2000 = Date.UTC(2000, 0, 1, 12)
const { sin, cos, asin, atan2 } = Math

/** The sun's declination, and its hour angle at Greenwich, in radians (Michalsky 1988). */
export function celestialSun(time: number): { declination: number; hourAngle: number } {
  const days = (time - J2000) / DAY
  const anomaly = (357.528 + 0.9856003 * days) * DEGREE
  const longitude = (280.46 + 0.9856474 * days + 1.915 * sin(anomaly) + 0.02 * sin(2 * anomaly)) * DEGREE
  const obliquity = (23.439 - 4e-7 * days) * DEGREE
  const rightAscension = atan2(cos(obliquity) * sin(longitude), cos(longitude))
  const siderealHours = 6.697375 + 0.0657098242 * days + 24 * (time / DAY - Math.floor(time / DAY))
  return {
    declination: asin(sin(obliquity) * sin(longitude)),
    hourAngle: 15 * siderealHours * DEGREE - rightAscension,
  }
}

/** Where the sun is at a time in UTC, seen from degrees north and east. Good to 0.01° from 1950 to 2050 (Michalsky 1988). */
export function sunPosition(time: Time, site: { readonly latitude: number; readonly longitude: number }): SunPosition {
  checkOptions('sunPosition', site, ['latitude', 'longitude', 'altitude', 'utcOffset'])
  checkRange('The latitude', site.latitude, -90, 90)
  checkRange('The longitude', site.longitude, -180, 360)
  const { declination, hourAngle } = celestialSun(toTime(time))
  const latitude = site.latitude * DEGREE
  const local = hourAngle + site.longitude * DEGREE
  const east = -cos(declination) * sin(local)
  const north = sin(declination) * cos(latitude) - cos(declination) * sin(latitude) * cos(local)
  const up = sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(local)
  return {
    declination: declination / DEGREE,
    elevation: atan2(up, Math.hypot(east, north)) / DEGREE,
    azimuth: (atan2(east, north) / DEGREE + 360) % 360,
    direction: [east, north, up],
  }
}
