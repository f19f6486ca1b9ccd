import { COLORMAPS } from 'phytomer/render'
import type { Coloring } from '../protocol.ts'

/** What is simulated or read. A change starts it anew. Whatever is left out is as the command line had it. */
export interface Choice {
  source?: string
  seed?: number
  parameters: Record<string, string>
  unit?: string
  profile?: string
}

/** How it is shown. */
export interface Look extends Coloring {
  /** Steps a second. */
  speed: number
  wind: boolean
  shadows: boolean
  wireframe: boolean
}

/** All that the address holds. */
export interface Settings {
  choice: Choice
  look: Look
  /** The step at which a run is paused. */
  step?: number
}

/** Parameters that have a field of their own, and their own name in the address. Others are written `set.NAME`. */
export const STAND_PARAMETERS = ['plants', 'density']
const PREFIX = 'set.'
/** More would fill a tab's memory before the season ends. */
export const MOST_PLANTS = 100_000

const USUAL_LOOK: Look = {
  color: '',
  colormap: 'viridis',
  speed: 8,
  wind: !matchMedia('(prefers-reduced-motion: reduce)').matches,
  shadows: true,
  wireframe: false,
}

const isWhole = (text: string): boolean => /^\d{1,15}$/.test(text)
const isSwitch = (text: string): boolean => text === 'true' || text === 'false'
const CHECKS = new Map<string, (text: string) => boolean>([
  ['seed', isWhole],
  ['step', isWhole],
  ['plants', (text) => Number(text) <= MOST_PLANTS],
  ['speed', (text) => Number(text) >= 0.01 && Number(text) <= 10_000],
  ['colormap', (text) => COLORMAPS.includes(text)],
  ['wind', isSwitch],
  ['shadows', isSwitch],
  ['wireframe', isSwitch],
])

/** The settings in the page's address. A value that makes no sense is left out, with a warning. */
export function readSettings(): Settings & { warnings: string[] } {
  const entries = [...new URLSearchParams(location.search)]
  const wrong = entries.filter(([name, text]) => CHECKS.get(name)?.(text) === false)
  const given = new Map(entries.filter((entry) => !wrong.includes(entry)))
  const number = (name: string): number | undefined => (given.has(name) ? Number(given.get(name)) : undefined)
  const parameters = [...given]
    .filter(([name]) => name.startsWith(PREFIX) || STAND_PARAMETERS.includes(name))
    .map(([name, text]) => [name.replace(PREFIX, ''), text])
  const look = Object.entries(USUAL_LOOK).map(([name, usual]) => {
    const text = given.get(name) ?? String(usual)
    return [name, typeof usual === 'string' ? text : typeof usual === 'number' ? Number(text) : text === 'true']
  })
  const [source, unit, profile] = ['source', 'unit', 'profile'].map((name) => given.get(name))
  return {
    choice: { source, unit, profile, seed: number('seed'), parameters: Object.fromEntries(parameters) },
    look: Object.fromEntries(look),
    step: number('step'),
    warnings: wrong.map(([name, text]) => `The address has ${name}=${text}, which is not possible and was ignored.`),
  }
}

/** Puts whatever differs from the usual in the address, without adding to the history. */
export function writeSettings({ choice: { parameters, ...choice }, look, step }: Settings): void {
  const entries = [
    ...Object.entries(choice),
    ...Object.entries(parameters).map(([name, text]) => [STAND_PARAMETERS.includes(name) ? name : PREFIX + name, text]),
    ...Object.entries(look).filter(([name, value]) => value !== USUAL_LOOK[name as keyof Look]),
    ['step', step],
  ]
  const address = new URL(location.href)
  address.search = String(
    new URLSearchParams(
      entries.flatMap(([name, value]) => (value === undefined ? [] : [[String(name), String(value)]])),
    ),
  )
  if (address.href !== location.href) history.replaceState(null, '', address)
}
