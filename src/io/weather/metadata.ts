import { parseDocument } from 'yaml'
import { SITE_RANGES } from '../../weather/create-weather.ts'
import { zoneOffset } from '../../weather/dates.ts'
import type { Site } from '../../weather/table.ts'
import { parseDecimal } from '../text/numbers.ts'
import type { Grid } from './grid.ts'
import { entryFor, knownName } from './names.ts'
import { refuse, type Source } from './source.ts'

export type Metadata = Record<string, unknown>

const MARK = /^\s*#['’]/
/** Characters. The time that the YAML parser takes grows faster than its input. */
const LONGEST_HEADER = 100_000

/** The keys that may give each fact of the site. */
export const SITE_KEYS: Readonly<Record<keyof Site, readonly string[]>> = {
  latitude: ['latitude', 'lat'],
  longitude: ['longitude', 'lon'],
  altitude: ['altitude', 'elevation'],
  utcOffset: ['utcOffset'],
}

/** A spreadsheet pads these lines with delimiters, and quotes the ones that hold a delimiter or a quote. */
function undoSpreadsheet(line: string): string {
  let end = line.length
  while (end > 0 && ',; \t'.includes(line[end - 1])) end--
  const text = line.slice(0, end).replace(/(,"")+$|(;"")+$/, '')
  return text.startsWith('"#') && text.endsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text
}

/** The YAML of the marked lines, each still on its own line number. */
function yamlOf(preamble: readonly string[]): string {
  const lines = preamble.map(undoSpreadsheet).map((line) => (MARK.test(line) ? line.replace(MARK, '') : ''))
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity)
  return lines.map((line) => line.slice(indent)).join('\n')
}

function parseYaml(source: Source, yaml: string): Metadata {
  if (yaml.length > LONGEST_HEADER) refuse(source, 1, `the metadata is over ${LONGEST_HEADER} characters.`, 'too-large')
  const fail = (line: number, cause: string): never =>
    refuse(source, line, `the metadata is not valid (${cause}). Write "#' key: value", or begin a comment with "# ".`)
  const document = parseDocument(yaml, { logLevel: 'error' })
  const [error] = document.errors
  if (error) fail(error.linePos?.[0].line ?? 1, error.message.split(/ at line|\n/)[0])
  let value: unknown
  try {
    value = document.toJS() ?? {}
  } catch (cause) {
    fail(1, (cause as Error).message)
  }
  return typeof value === 'object' && !Array.isArray(value) ? (value as Metadata) : fail(1, 'it has no keys')
}

export function readMetadata(source: Source, { preamble, columns }: Grid): Metadata {
  const metadata = parseYaml(source, yamlOf(preamble))
  const use = entryFor(metadata, 'use')
  if (use == null) return metadata
  const names = new Map([...columns].map(([name, { title }]) => [title.toLowerCase(), name]))
  const titles = Array.isArray(use) ? use.map(String) : String(use).split(/[\s,]+/)
  metadata.use = titles.filter(Boolean).map((title) => names.get(title.toLowerCase()) ?? knownName(title) ?? title)
  return metadata
}

/** The line that holds a key, for a message. */
export function lineOfKey({ preamble }: Grid, key: string): number {
  return Math.max(1, preamble.findIndex((line) => line.toLowerCase().includes(key.toLowerCase())) + 1)
}

function offsetOfZone(metadata: Metadata): number | undefined {
  const seconds = entryFor(metadata, 'utc_offset_seconds')
  if (typeof seconds === 'number') return seconds / 3600
  const [whole, sign, hours, minutes = ''] =
    /^(?:Etc\/)?(?:UTC|GMT|Z)$|^(?:UTC|GMT) ?([+-])(\d\d?)(:\d\d)?$/i.exec(String(entryFor(metadata, 'timezone'))) ?? []
  if (!whole) return undefined
  return sign ? zoneOffset(sign + hours.padStart(2, '0') + minutes) : 0
}

export function readSite(source: Source, grid: Grid, metadata: Metadata): Site {
  const utcOffset = offsetOfZone(metadata)
  const site: Record<string, number> = utcOffset === undefined ? {} : { utcOffset }
  for (const [name, keys] of Object.entries(SITE_KEYS)) {
    const key = keys.find((key) => entryFor(metadata, key) != null)
    if (!key) continue
    const text = String(entryFor(metadata, key))
    const [low, high] = SITE_RANGES[name as keyof Site]
    site[name] = parseDecimal(text.replace(',', '.').replace(/ ?[°m]$/, ''))
    if (site[name] >= low && site[name] <= high) continue
    refuse(source, lineOfKey(grid, key), `the ${key} is "${text}". Give a number from ${low} to ${high}.`)
  }
  return site
}
