import { PhytomerError, type Warning } from '../error.ts'
import type { Constants } from './constants.ts'
import { hourlyDiffuseFraction } from './diffuse.ts'
import { withRadiation } from './radiation.ts'
import { type Direction, skySectors, unitDirection } from './sky-sectors.ts'
import { type Brightness, spreadOverSectors, sunOverlap } from './sky-shares.ts'
import { type SunSpell, sunSpells } from './sky-sun.ts'
import type { Weather } from './table.ts'

/** The light that falls on a scene during one step. */
export interface Sky {
  /** The sectors, then any sources that have a direction of their own. */
  readonly directions: readonly Direction[]
  /** Each direction's share of the flux. They add up to 1, in the dark too. */
  readonly shares: Float64Array
  /** Mean fluxes on the horizontal, W m⁻². */
  readonly PAR: number
  readonly NIR: number
  /** Seconds. */
  readonly duration: number
}

export interface SkySettings {
  readonly sectors: number
  readonly brightness: Brightness
  readonly hasOwnSun: boolean
  /** Seconds. */
  readonly radiationStep: number
  readonly latitude: number | undefined
}

/** Parallel light from one side. */
export interface LightBeam {
  /** From the ground towards the source: east, north, up. It need not be of unit length. */
  readonly direction: readonly [number, number, number]
  /** Short-wave flux on the horizontal, W m⁻². */
  readonly flux: number
}

const ZENITH: Direction = [0, 0, 1]
/** The sine of the elevation under which shadows grow too long to draw, and the sun joins the sectors. */
export const LOWEST_SOURCE = 0.03

function skyOf(directions: readonly Direction[], fluxes: Float64Array, par: number, duration: number): Sky {
  const global = fluxes.reduce((sum, flux) => sum + flux, 0)
  const shares = fluxes.map((flux) => flux / global)
  return { directions, shares, PAR: par * global, NIR: (1 - par) * global, duration }
}

/** A sky with no sun, that gives `global` W m⁻² of which the share `par` is PAR. */
export function sunlessSky(settings: SkySettings, global: number, par: number, duration: number): Sky {
  const directions = skySectors(settings.sectors)
  const shares = new Float64Array(directions.length)
  spreadOverSectors(shares, directions, 1, settings.brightness, ZENITH, 1)
  return { directions, shares, PAR: par * global, NIR: (1 - par) * global, duration }
}

/** A black sky with the given sources. */
export function skyOfBeams(settings: SkySettings, beams: readonly LightBeam[], par: number, duration: number): Sky {
  const lit = beams.filter(({ flux }) => flux > 0)
  if (lit.length === 0) return sunlessSky(settings, 0, par, duration)
  const sectors = skySectors(settings.sectors)
  const directions = [...sectors, ...lit.map(({ direction }) => unitDirection(...direction))]
  return skyOf(directions, Float64Array.from([...sectors.map(() => 0), ...lit.map(({ flux }) => flux)]), par, duration)
}

function sunnySky(settings: SkySettings, spells: SunSpell[], clearness: number, par: number, duration: number): Sky {
  const sectors = skySectors(settings.sectors)
  const fluxes = new Float64Array(sectors.length)
  const direct = new Float64Array(spells.length)
  const total = { flux: 0, east: 0, north: 0, up: 0 }
  spells.forEach(({ sun, extraterrestrial, weight }, at) => {
    const global = clearness * extraterrestrial * weight
    const diffuse = hourlyDiffuseFraction(clearness, sun[2])
    spreadOverSectors(fluxes, sectors, diffuse * global, settings.brightness, sun, diffuse)
    direct[at] = (1 - diffuse) * global
    total.flux += direct[at]
    total.east += direct[at] * sun[0]
    total.north += direct[at] * sun[1]
    total.up += direct[at] * sun[2]
  })
  const meanSun = unitDirection(total.east, total.north, total.up)
  if (settings.hasOwnSun && meanSun[2] >= LOWEST_SOURCE) {
    return skyOf([...sectors, meanSun], Float64Array.of(...fluxes, total.flux), par, duration)
  }
  spells.forEach(({ sun }, at) => {
    spreadOverSectors(fluxes, sectors, direct[at], sunOverlap, sun, sectors.length)
  })
  return skyOf(sectors, fluxes, par, duration)
}

const converted = new WeakMap<Weather, { constants: Constants; inWatts: Weather }>()

function inWatts(weather: Weather, constants: Constants): Weather {
  const known = converted.get(weather)
  if (known?.constants.parFraction === constants.parFraction) return known.inWatts
  const inWatts = withRadiation(weather, { constants })
  converted.set(weather, { constants, inWatts })
  return inWatts
}

/** What is assumed of this weather: the unit of daily radiation, and an overcast sky where the sun cannot be placed. */
export function skyWarnings({ latitude }: SkySettings, weather: Weather, constants: Constants): Warning[] {
  const warnings = inWatts(weather, constants).warnings.slice(weather.warnings.length)
  const lacking = weather.columns.date ? (latitude ?? weather.site.latitude) === undefined && 'latitude' : 'dates'
  if (!lacking || (weather.repeats && !weather.columns.date)) return warnings
  const message = `${weather.metadata.file ?? 'Weather'}: with no ${lacking} the sun cannot be placed, so the sky is taken as overcast. Give the ${lacking} for direct light.`
  return [...warnings, { code: 'no-sun', message }]
}

/** A row's global flux and its share of PAR or, if the file gives or prefers that, its clearness. */
function readRadiation(weather: Weather, row: number, constants: Constants, knowsSun: boolean) {
  const { columns } = inWatts(weather, constants)
  const [global, par, clearness] = ['Ri_SW_f', 'Ri_PAR_f', 'clearness'].map((name) => columns[name]?.[row])
  const { use, file = 'Weather' } = weather.metadata
  const prefersClearness = !Number.isFinite(global) || (Array.isArray(use) && use.includes('clearness'))
  if (prefersClearness && knowsSun && Number.isFinite(clearness)) {
    return { clearness: Math.max(0, clearness), global: 0, par: constants.parFraction }
  }
  // Pyranometers read a little below zero at night.
  if (Number.isFinite(global)) {
    return {
      global: Math.max(0, global),
      par: par >= 0 && par <= global && global > 0 ? par / global : constants.parFraction,
    }
  }
  const cause = Number.isFinite(clearness)
    ? 'gives a clearness, but not both a date and a latitude. Add them, or give Ri_SW_f in W m⁻²'
    : 'has no radiation, which light needs. Give Ri_SW_f or Ri_PAR_f in W m⁻², or a clearness'
  throw new PhytomerError('missing-weather', `${file}: row ${row + 1} ${cause}.`)
}

/** The sky of one row of weather, with the sun followed through the row, however long it is. */
export function skyOfWeather(settings: SkySettings, weather: Weather, row: number, constants: Constants): Sky {
  const latitude = settings.latitude ?? weather.site.latitude
  const start = weather.columns.date?.[row]
  const duration = weather.columns.duration[row]
  const knowsSun = latitude !== undefined && Number.isFinite(start)
  const { clearness, global, par } = readRadiation(weather, row, constants, knowsSun)
  const spells = knowsSun ? sunSpells(start, duration, { ...weather.site, latitude }, settings.radiationStep) : []
  const above = spells.reduce((sum, spell) => sum + spell.extraterrestrial * spell.weight, 0)
  if (above === 0 || (clearness ?? global) === 0) return sunlessSky(settings, global, par, duration)
  return sunnySky(settings, spells, clearness ?? global / above, par, duration)
}
