import type { World } from '../../components/world.ts'
import type { EntryPlan } from '../../systems/models/plan/blueprint.ts'
import type { Run } from '../../systems/models/run.ts'
import { standOf } from '../../systems/stand/stand.ts'
import type { Weather } from '../../weather/table.ts'
import { crc32 } from './crc32.ts'
import type { Origin } from './format.ts'

const LONGEST_TEXT = 200

/** A value as text that is the same in every release: keys are sorted, and code is only said to be there. */
function textOf(value: unknown): string {
  const text = spell(value, [])
  return text.length <= LONGEST_TEXT
    ? text
    : `${text.slice(0, 60)}… (checksum ${crc32(new TextEncoder().encode(text))})`
}

function spell(value: unknown, within: readonly unknown[]): string {
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value)
  if (typeof value !== 'object' || value === null) return String(value)
  if (within.includes(value)) return 'itself'
  const spellPart = (part: unknown): string => spell(part, [...within, value])
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, spellPart).join(', ')}]`
  // An object of a class may hold anything, a world included.
  if (Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype)) return 'an object'
  const fields = Object.entries(value).filter(([, field]) => field !== undefined)
  const spelled = fields.map(([key, field]) => `${key}: ${spellPart(field)}`)
  return `{${spelled.sort().join(', ')}}`
}

function listFacts(world: World, { prepared: { plan, options } }: Run): Map<string, string> {
  const { growing, species } = standOf(world)
  const names = (items: Iterable<string>): string => [...items].join(', ') || 'none'
  const facts = new Map([
    ['the species', names((growing ?? species).keys())],
    [
      'the models',
      names(plan.entries.flatMap((entry) => entry.members.map(({ model }) => labelOf(entry, model.process)))),
    ],
    ['the requests', textOf(options.requests ?? [])],
    ['the constants', textOf(options.constants ?? {})],
    ['the storage', options.storage ?? 'float64'],
  ])
  const note = (owner: string, values: Iterable<readonly [string, unknown]>): void => {
    for (const [name, value] of values) facts.set(`"${name}" of ${owner}`, textOf(value))
  }
  for (const [name, { parameters }] of growing ?? species) note(name, Object.entries(parameters))
  for (const entry of plan.entries) {
    note(`the status of ${labelOf(entry)}`, entry.status)
    note(`the series of ${labelOf(entry)}`, entry.series)
    for (const { model } of entry.members) {
      const label = labelOf(entry, model.process)
      facts.set(`the model of ${label}`, model.name)
      facts.set(`the clock of ${label}`, textOf(model.options.clock ?? model.declaration.clock ?? 'every step'))
      note(label, Object.entries(model.parameters))
    }
  }
  return facts
}

function labelOf({ species, symbol }: EntryPlan, process?: string): string {
  return `${species === undefined ? '' : `${species} `}${symbol}${process === undefined ? '' : `/${process}`}`
}

/** Values count to single precision, since engines differ in the last bit of the functions behind synthetic weather. */
function sumRows(weather: Weather, variables: readonly string[]): Uint32Array {
  const values = new Float64Array(variables.length)
  const bytes = new Uint8Array(values.buffer)
  const site = crc32(new TextEncoder().encode(textOf(weather.site)))
  return Uint32Array.from({ length: weather.length }, (_, row) => {
    for (const [at, name] of variables.entries()) {
      const value = weather.columns[name]?.[row] ?? Number.NaN
      values[at] = Number.isNaN(value) ? Number.MAX_VALUE : name === 'date' ? value : Math.fround(value)
    }
    return crc32(bytes, site)
  })
}

function weatherOf({ prepared }: Run): Weather | undefined {
  return prepared.options.weather === undefined ? undefined : prepared.timeline.weather
}

export function takeOrigin(world: World, run: Run, source: string | undefined): Origin {
  const weather = weatherOf(run)
  const variables = Object.keys(weather?.columns ?? {}).filter((name) => !weather?.filled.includes(name))
  return {
    seed: run.wiring.seed,
    parameters: standOf(world).parameters,
    facts: listFacts(world, run),
    weather: weather && { variables, rows: sumRows(weather, variables) },
    source,
  }
}

/** The first thing that a saved run was started with and this one was not. A setting that is new is no difference. */
export function findDifference(saved: Origin, world: World, run: Run): string | undefined {
  const now = listFacts(world, run)
  const { parameters } = standOf(world)
  const facts = Array.from(saved.facts, ([name, text]) => [name, text, now.get(name)])
  const given = Object.entries(saved.parameters).map(([name, value]) => [
    `the parameter "${name}"`,
    textOf(value),
    Object.hasOwn(parameters, name) ? textOf(parameters[name]) : undefined,
  ])
  // Species and models first, since they say most; a parameter before the settings that follow from it.
  const pairs = [...facts.slice(0, 1), ...given, ['the seed', `${saved.seed}`, `${run.wiring.seed}`], ...facts.slice(1)]
  const [name, was, is] = pairs.find((pair) => pair[1] !== pair[2]) ?? []
  return name ? `it has ${was} as ${name}, and this run has ${is ?? 'none'}` : compareWeather(saved, weatherOf(run))
}

/** One weather may go on for longer than the other. */
function compareWeather({ weather: saved }: Origin, weather: Weather | undefined): string | undefined {
  if (!saved || !weather) return saved || weather ? `it has ${saved ? '' : 'no '}weather, unlike this run` : undefined
  const rows = sumRows(weather, saved.variables)
  const row = saved.rows.findIndex((sum, at) => at < rows.length && sum !== rows[at])
  return row < 0 ? undefined : `its weather differs from that of this run at step ${row + 1}`
}
