import { titleKey } from '../text/titles.ts'

/** Each variable's name in memory, then its other spellings, those of ARCHIMED included. */
const SPELLINGS = [
  'date datetime timestamp',
  'hour_start',
  'hour_end',
  'duration',
  'T temperature',
  'Tmin',
  'Tmax',
  'Wind',
  'Rh relativeHumidity',
  'Rhmin',
  'Rhmax',
  'P',
  'Precipitations',
  'Ca Cₐ atmosphereCO2_ppm',
  'clearness',
  'Ri_SW_f Re_SW_f',
  'Ri_PAR_f',
  'Ri_NIR_f',
  'Ri_TIR_f',
  'Ri_custom_f',
  'Rg',
  'e',
  'es eₛ',
  'VPD',
  'rho ρ',
  'lambda λ',
  'gamma γ',
  'emissivity epsilon ε',
  'Delta Δ',
].map((line) => line.split(' '))

const NAMES = new Map(SPELLINGS.flatMap((all) => all.map((spelling) => [titleKey(spelling), all[0]] as const)))

/** The units that may follow a title in brackets. With any other, it is not taken for the variable. */
const UNITS: readonly (readonly [names: RegExp, units: RegExp])[] = [
  [/^T(min|max)?$/, /^(°|º|deg)? ?c$/],
  [/^Wind$/, /^m(\/s|[ .]s-1| s⁻¹)$/],
  [/^Rh$/, /^(%|0-1|-)$/],
  [/^(P|VPD|e|es)$/, /^kpa$/],
  [/^Precipitations$/, /^mm$/],
  [/^Ca$/, /^ppm$/],
]

/** A title in lower case, and apart from it the unit that follows in brackets. */
export function splitTitle(title: string): { words: string; unit?: string } {
  const [, words = title.toLowerCase(), unit] = /^([^([]+)[([]([^([]+)[)\]]$/.exec(title.toLowerCase()) ?? []
  return { words, unit }
}

/** The variable that a title stands for, in any letter case and with any blanks, if it is one that Phytomer knows. */
export function knownName(title: string): string | undefined {
  const { words, unit } = splitTitle(title)
  const name = NAMES.get(titleKey(words))
  if (name === undefined || unit === undefined) return name
  return UNITS.some(([names, units]) => names.test(name) && units.test(unit)) ? name : undefined
}

/** The entry for a title: that of the same spelling, else one in another letter case. */
export function entryFor<Value>(entries: Readonly<Record<string, Value>>, title: string): Value | undefined {
  if (Object.hasOwn(entries, title)) return entries[title]
  return Object.entries(entries).find(([key]) => key.toLowerCase() === title.toLowerCase())?.[1]
}

/**
 * The name in memory of each title. Where two stand for one variable, the caller's renaming has it, then the exact
 * spelling, then the first; the other keeps its title.
 */
export function nameColumns(titles: readonly string[], rename: Readonly<Record<string, string>>): string[] {
  const present = new Set(titles)
  const renamed = titles.map((title) => {
    const others = Object.entries(rename).filter(([key]) => key === title || !present.has(key))
    const name = entryFor(Object.fromEntries(others), title)
    return name === undefined ? undefined : (knownName(name) ?? name)
  })
  const taken = new Set(titles.map((title, at) => renamed[at] ?? title))
  const names = titles.map((title, at) => {
    const name = knownName(title)
    if (renamed[at] !== undefined || name === undefined || taken.has(name)) return renamed[at] ?? title
    taken.add(name)
    return name
  })
  // A column called "time" holds the time of day beside a date, and the whole date without one.
  const time = names.findIndex((name) => name.toLowerCase() === 'time')
  if (time >= 0 && !taken.has('date')) names[time] = 'date'
  return names
}
