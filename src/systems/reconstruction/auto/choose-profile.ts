import { choicesOf } from '../binding.ts'
import { type Rules, rulesOf } from '../conventions.ts'
import type { ColumnChoice, Profile } from '../options.ts'
import type { Quantity } from '../quantities.ts'
import type { Settings } from '../settings.ts'
import { type Survey, valuesOf } from './survey.ts'

const TURNING: Quantity[] = ['azimuth', 'elevation', 'orthotropy', 'phyllotaxy', 'deviation', 'endX', 'x', 'y', 'z']

/** The attributes in which these settings look for some quantities. */
export function namesOf(settings: Settings, ...quantities: Quantity[]): ColumnChoice[] {
  const rules = rulesOf(settings.convention)
  return quantities.flatMap((quantity) => choicesOf(settings, rules, quantity))
}

export function countMeasured(survey: Survey, settings: Settings, ...quantities: Quantity[]): number {
  return valuesOf(survey, namesOf(settings, ...quantities)).length
}

function hasAngles(survey: Survey, settings: Settings): boolean {
  const conventions: Rules[] = [settings.convention, ...Object.values(settings.conventions)].map(rulesOf)
  const names = conventions.flatMap(({ rotations }) => rotations.flatMap((rotation) => rotation.names))
  return valuesOf(survey, names).length > 0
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
