import { DAY, dayOfYear, HOUR } from './dates.ts'
import type { Direction } from './sky-sectors.ts'
import { celestialSun, DEGREE } from './sun.ts'
import type { Site } from './table.ts'

/** A stretch of daylight short enough for the sun to count as still. */
export interface SunSpell {
  /** Towards the sun at its middle. */
  readonly sun: Direction
  /** Its mean flux on the horizontal above the atmosphere, W m⁻². */
  readonly extraterrestrial: number
  /** The share of the whole step that it stands for. */
  readonly weight: number
}

type Place = Site & { readonly latitude: number }

/** The sun's course through one day, in radians. */
interface Course {
  readonly declination: number
  readonly hourAngleAtMidnight: number
}

/** A part of one day, in ms. */
interface Stretch {
  readonly midnight: number
  readonly start: number
  readonly end: number
}

const { sin, cos, PI } = Math
const TURN = 2 * PI
/** W m⁻². */
const SOLAR_CONSTANT = 82_000 / 60
/** The height of the sun's centre when its rim appears. */
const SUNRISE = -0.83 * DEGREE
/** The sun's course changes slowly, so a long step is judged from a few of its days, evenly spread. */
const daysToJudge = (days: number): number => Math.min(days, 4 + Math.floor(days / 12), 32)

/** For a clock that keeps mean solar time, as in the ARCHIMED model. */
function localCourse(day: number): Course {
  const w = TURN / 365.24
  const B = (TURN * (day - 81)) / 365
  const equationOfTime = 0.1645 * sin(2 * B) - 0.1255 * cos(B) - 0.025 * sin(B)
  return {
    declination: Math.asin(-sin(23.44 * DEGREE) * cos(w * (day + 10) + 0.0334 * sin(w * (day - 2)))),
    hourAngleAtMidnight: (PI / 12) * (equationOfTime - 12),
  }
}

function courseOf(midnight: number, middle: number, { longitude, utcOffset }: Place): Course {
  if (longitude === undefined || utcOffset === undefined) return localCourse(dayOfYear(midnight))
  const { declination, hourAngle } = celestialSun(middle - utcOffset * HOUR)
  return { declination, hourAngleAtMidnight: hourAngle + longitude * DEGREE - (TURN * (middle - midnight)) / DAY }
}

/** The square of the mean distance to the sun over that of the day (Spencer 1971). */
function distanceFactor(day: number): number {
  const a = (TURN * day) / 365
  return 1.00011 + 0.034221 * cos(a) + 0.00128 * sin(a) + 0.000719 * cos(2 * a) + 0.000077 * sin(2 * a)
}

/** The spells from `start` to `end` of one day. Their weights are shares of so many `covered` days. */
function spellsOfDay({ midnight, start, end }: Stretch, place: Place, longest: number, covered: number): SunSpell[] {
  const { declination, hourAngleAtMidnight } = courseOf(midnight, (start + end) / 2, place)
  const latitude = place.latitude * DEGREE
  const mean = sin(latitude) * sin(declination)
  const swing = cos(latitude) * cos(declination)
  const flux = SOLAR_CONSTANT * distanceFactor(dayOfYear(midnight))
  const sunset = Math.acos(Math.max(-1, Math.min(1, (sin(SUNRISE) - mean) / swing)))
  const [first, last] = [start, end].map((time) => hourAngleAtMidnight + (TURN * (time - midnight)) / DAY)
  const [east, north, tilt] = [-cos(declination), cos(latitude) * sin(declination), sin(latitude) * cos(declination)]
  const arcs: SunSpell[][] = []
  for (let noon = TURN * Math.round(first / TURN); noon - sunset < last; noon += TURN) {
    const from = Math.max(first, noon - sunset)
    const span = Math.min(last, noon + sunset) - from
    const count = Math.ceil((span * DAY) / TURN / longest - 1e-6)
    const width = span / count
    const evenness = sin(width / 2) / (width / 2)
    const weight = width / TURN / covered
    const spellAt = (_: unknown, spell: number): SunSpell => {
      const angle = from + (spell + 0.5) * width
      const cosine = cos(angle)
      const extraterrestrial = Math.max(0, flux * (mean + swing * cosine * evenness))
      return { sun: [east * sin(angle), north - tilt * cosine, mean + swing * cosine], extraterrestrial, weight }
    }
    arcs.push(Array.from({ length: count }, spellAt))
  }
  return arcs.flat()
}

/** Cuts the daylight of a step into equal spells of at most `longest` seconds. `start` is on the weather's clock, in ms. */
export function sunSpells(start: number, seconds: number, place: Place, longest: number): SunSpell[] {
  const end = start + 1000 * seconds
  const firstDay = Math.floor(start / DAY)
  const days = Math.ceil(end / DAY) - firstDay
  const judged = daysToJudge(days)
  const stretches = Array.from({ length: judged }, (_, pick): Stretch => {
    const midnight = (firstDay + Math.floor(((pick + 0.5) * days) / judged)) * DAY
    return { midnight, start: Math.max(start, midnight), end: Math.min(end, midnight + DAY) }
  })
  const covered = stretches.reduce((sum, stretch) => sum + (stretch.end - stretch.start) / DAY, 0)
  return stretches.flatMap((stretch) => spellsOfDay(stretch, place, 1000 * longest, covered))
}
