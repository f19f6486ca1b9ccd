import { choicesOf } from '../binding.ts'
import { type Rules, rulesOf } from '../conventions.ts'
import type { ColumnChoice, Profile, ReconstructionOptions } from '../options.ts'
import type { Quantity } from '../quantities.ts'
import type { Settings } from '../settings.ts'
import { findColumn, type Survey, valuesOf } from './survey.ts'

const TURNING: Quantity[] = ['azimuth', 'elevation', 'orthotropy', 'phyllotaxy', 'deviation', 'endX', 'x', 'y', 'z']

/** The attributes in which these settings look for some quantities. */
export function namesOf(settings: Settings, ...quantities: Quantity[]): ColumnChoice[] {
  const rules = rulesOf(settings.convention)
  return quantities.flatMap((quantity) => choicesOf(settings, rules, quantity))
}

export function countMeasured(survey: Survey, settings: Settings, ...quantities: Quantity[]): number {
  return valuesOf(survey, namesOf(settings, ...quantities)).length
}

/** The attributes that hold angles, with or without those that only turn an organ about its own length. */
function angleNames(settings: Settings, withRolls: boolean): string[] {
  const conventions: Rules[] = [settings.convention, ...Object.values(settings.conventions)].map(rulesOf)
  return conventions.flatMap(({ rotations, lengthAxis }) =>
    rotations.flatMap(({ axis, isGlobal, names }) => (withRolls || isGlobal || axis !== lengthAxis ? names : [])),
  )
}

function hasAngles(survey: Survey, settings: Settings): boolean {
  return valuesOf(survey, angleNames(settings, true)).length > 0
}

/** The attributes that lean an organ away from its bearer. */
export function tiltNames(settings: Settings): ColumnChoice[] {
  return [...angleNames(settings, false), ...namesOf(settings, 'azimuth', 'elevation', 'endX')]
}

/** Finds all three coordinates under other names than AMAP's, such as `x` or `Z_cm`. */
export function guessCoordinates(survey: Survey, settings: Settings, notes: string[]): ReconstructionOptions {
  if (countMeasured(survey, settings, 'x', 'y', 'z') > 0 || hasAngles(survey, settings)) return {}
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => {
    const pattern = new RegExp(`^(coord_?)?${axis}{1,2}(_?coord)?(_[cdm]?m)?$`, 'i')
    return findColumn(survey, (name) => pattern.test(name))
  })
  if (!x || !y || !z || new Set(valuesOf(survey, [z])).size < 2) return {}
  notes.push(`coordinates from ${x}, ${y}, ${z}`)
  return { columns: { x, y, z } }
}

/** Whether anything in the file says which way an organ points. */
export function hasDirections(survey: Survey, settings: Settings): boolean {
  return hasAngles(survey, settings) || countMeasured(survey, settings, ...TURNING) > 0
}

/** The profile that suits a file, and why. */
export function chooseProfile(survey: Survey, settings: Settings, writer = ''): [Profile, string] {
  const count = (...quantities: Quantity[]): number => countMeasured(survey, settings, ...quantities)
  const points = count('x', 'y', 'z')
  const hasEnds = count('endX') > 0
  const lengths = count('length')
  if (/xplo|amapstudio/i.test(writer) && lengths > 0) return ['amapStudio', `the file was written by ${writer}`]
  // Where each organ has a length and angles, its coordinates are AMAP's: those of its base.
  const isAmap = hasEnds || (lengths >= points / 2 && hasAngles(survey, settings))
  if (points > 1 && !isAmap && 4 * points > lengths) return ['digitised', 'the file has coordinates']
  if (lengths > 0 || hasEnds) return ['amap', 'the file has sizes']
  return ['diagram', 'the file has no Length']
}
