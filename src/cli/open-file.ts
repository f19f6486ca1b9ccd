import { type Command, Option } from 'commander'
import { NO_MESH } from '../components/geometry.ts'
import { NONE, type NodeEntity } from '../components/nodes.ts'
import { nextInPreorder } from '../components/topology.ts'
import { createWorld, type World } from '../components/world.ts'
import { PhytomerError, type Warning } from '../error.ts'
import { type ReadOptions, UNITS_PER_METRE } from '../io/options.ts'
import { load } from '../node/load.ts'
import type { LengthUnit } from '../systems/index.ts'
import { autoReconstruct, boundsOf } from '../systems/index.ts'
import { updateGeometry } from '../systems/update-geometry.ts'
import { keyAndValue } from './arguments.ts'

const PROFILES = ['amap', 'amapStudio', 'digitised', 'diagram'] as const

/** How every command is told to read a file. */
export interface FileOptions
  extends Pick<ReadOptions, 'sheet' | 'objects' | 'copies' | 'angleUnit' | 'decimalMark' | 'dateOrder'> {
  unit?: LengthUnit
  gwaUnit?: LengthUnit
  profile?: (typeof PROFILES)[number]
  rename?: [string, string][]
}

export interface OpenedFile {
  world: World
  root: NodeEntity
  warnings: Warning[]
}

function choice(flags: string, help: string, choices: readonly string[]): Option {
  return new Option(flags, help).choices(choices)
}

/** The options of plant files alone. */
export function addFileOptions(command: Command): Command {
  const units = Object.keys(UNITS_PER_METRE)
  return command
    .addOption(choice('--unit <unit>', "the unit of an MTG's lengths; by default they are taken as they are", units))
    .addOption(
      choice('--gwa-unit <unit>', "the unit of a GWA's coordinates; by default m, but ARCHIMED writes cm", units),
    )
    .addOption(choice('--profile <name>', 'how an MTG is reconstructed; by default chosen from the file', PROFILES))
    .option('--sheet <name>', 'the sheet of a workbook; by default the first')
    .addOption(choice('--angle-unit <unit>', "the unit of an OPS's angles; by default rad", ['rad', 'deg']))
}

/** The options that plant files and weather files share. */
export function addTextOptions(command: Command): Command {
  return command
    .option('--rename <old=new>', 'give a column another name, as in longueur=Length; may be repeated', keyAndValue)
    .addOption(choice('--decimal-mark <mark>', 'settles a number such as 1,234', ['point', 'comma']))
    .addOption(choice('--date-order <order>', 'settles a date such as 03/04/2021', ['day-first', 'month-first']))
}

/** What a reader is to be given for these options. */
export function readOptionsOf(options: FileOptions): ReadOptions {
  const { gwaUnit, sheet, objects, copies, angleUnit, decimalMark, dateOrder, rename = [] } = options
  return { gwaUnit, sheet, objects, copies, angleUnit, decimalMark, dateOrder, rename: Object.fromEntries(rename) }
}

/** Opens a file in a new world and prints its warnings. With `geometry`, a file that has none is reconstructed. */
export async function openFile(path: string, options: FileOptions, { geometry = false } = {}): Promise<OpenedFile> {
  const world = createWorld()
  const warnings: Warning[] = []
  const onWarning = (warning: Warning): void => void warnings.push(warning)
  const root = await load(world, path, { ...readOptionsOf(options), onWarning })
  printWarnings(warnings)
  if (geometry && !hasGeometry(world, root)) reconstructFile(path, world, root, options)
  return { world, root, warnings }
}

/** Metres. */
const TALLEST_PLANT = 130

/** Builds geometry from a file's attributes, and says how. */
export function reconstructFile(path: string, world: World, root: NodeEntity, { unit, profile }: FileOptions): void {
  try {
    console.error(
      `${path}: ${autoReconstruct(world, root, { ...(unit && { unit }), ...(profile && { profile }) }).summary}`,
    )
    updateGeometry(world)
  } catch (error) {
    throw error instanceof PhytomerError
      ? new PhytomerError(error.code, `${path}: ${error.message}`, { cause: error })
      : error
  }
  const bounds = unit === undefined ? boundsOf(world, root) : undefined
  const height = bounds ? bounds.max[2] - bounds.min[2] : 0
  if (height <= TALLEST_PLANT) return
  const message = `${path}: it is ${Math.round(height)} m tall. If its lengths are in centimetres, give --unit cm.`
  printWarning({ code: 'taller-than-any-plant', message })
}

export function hasGeometry({ topology, geometry }: World, root: NodeEntity): boolean {
  for (let node = root; node !== NONE; node = nextInPreorder(topology, node, root)) {
    if (geometry.mesh[node] !== NO_MESH) return true
  }
  return false
}

export function printWarning({ message }: Warning): void {
  console.error(`Warning: ${message}`)
}

const PRINTED_OF_A_KIND = 10

function printWarnings(warnings: readonly Warning[]): void {
  const counts = new Map<string, number>()
  const printed = warnings.filter(
    ({ code }) => (counts.set(code, (counts.get(code) ?? 0) + 1).get(code) as number) <= PRINTED_OF_A_KIND,
  )
  for (const warning of printed) printWarning(warning)
  if (printed.length < warnings.length)
    console.error('There are more warnings like these: phytomer info --json lists them.')
}
