import type { NodeEntity } from '../components/nodes.ts'
import { PhytomerError, type Warning } from '../error.ts'
import { checkOptions, choose } from '../options.ts'
import type { LengthUnit } from '../systems/reconstruction/options.ts'
import { isPortablePath, leavesFolder, normalizePath } from './paths.ts'
import type { DateOrder } from './text/date-spellings.ts'
import type { DecimalMark } from './text/decimal-mark.ts'

export type AttributeType = 'integer' | 'real' | 'boolean' | 'text'

/** What reading and writing both take. */
interface FormatOptions {
  /** Told of anything that is odd, repaired or left out. */
  onWarning?: (warning: Warning) => void
  /** The unit of a GWA's coordinates, or its length in metres. Default: `m`. ARCHIMED's files are in `cm`. */
  gwaUnit?: LengthUnit | number
  /** The unit of an OPS's angles. Default: `rad`. */
  angleUnit?: 'rad' | 'deg'
  /** With `false`, only the table of an OPS is read or written, and not the files that it cites. */
  objects?: boolean
}

/** How `read` and `load` take a file. An option applies only to the formats that it names. */
export interface ReadOptions extends FormatOptions {
  /** Gives a file that an OPS cites, or `undefined` if there is none. The path is joined to the OPS's folder, with `/`. */
  readFile?: (path: string) => Uint8Array | string | undefined | Promise<Uint8Array | string | undefined>
  /**
   * Makes display copies of the rows of an OPS that repeat a file: for drawing, not for light or measures. With `auto`,
   * only if the scene would have over 200,000 nodes otherwise. Default: false.
   */
  copies?: boolean | 'auto'
  /** The sheet of a workbook, by name. Default: the first. */
  sheet?: string
  /** New names for attributes, such as `{ longueur: 'Length' }`. */
  rename?: Readonly<Record<string, string>>
  /** Types that override what an OPF or a GWA declares, by the attribute's name in the file. */
  attributeTypes?: Readonly<Record<string, AttributeType>>
  /** Numbers an OPF's nodes from 1 in the order of the file, instead of keeping its ids. */
  renumber?: boolean
  /** Takes every row of an OPS as having no scale column, and gives its objects these scales. Each defaults to 1. */
  legacyScales?: { opf?: number; gwa?: number }
  /** Settles whether `1,234` in an MTG or an OPS is a fraction (`comma`) or thousands (`point`). */
  decimalMark?: DecimalMark
  /** How to read an MTG's dates that do not start with the year. Default: `day-first`. */
  dateOrder?: DateOrder
}

/** How `write` and `save` make a file. An option applies only to the formats that it names. */
export interface WriteOptions extends FormatOptions {
  /** Where the objects of an OPS go, inside the scene's folder. Default: `objects`. */
  folder?: string
  /** Writes each object of an OPS to the path that it was read from, as long as that is inside the scene's folder. */
  keepPaths?: boolean
  /** Writes each organ of a glTF as triangles of its own, for programs that lack GPU instancing. */
  baked?: boolean
  /** For glTF, OBJ and PLY: a node's colour, as 0xRRGGBB in sRGB. Where it gives `undefined`, the organ keeps its own. */
  color?: (node: NodeEntity) => number | undefined
}

export const UNITS_PER_METRE: Readonly<Record<LengthUnit, number>> = { m: 1, dm: 10, cm: 100, mm: 1000 }
export const RADIANS_PER_UNIT = { rad: 1, deg: Math.PI / 180 }

export function unitsPerMetre(unit: LengthUnit | number = 'm'): number {
  return typeof unit === 'number' ? 1 / positive('gwaUnit', unit) : choose('gwaUnit', unit, UNITS_PER_METRE)
}

const SHARED = ['onWarning', 'gwaUnit', 'angleUnit', 'objects']
const READING = [
  'readFile',
  'copies',
  'sheet',
  'rename',
  'attributeTypes',
  'renumber',
  'legacyScales',
  'decimalMark',
  'dateOrder',
]
const TYPES = { integer: 0, real: 0, boolean: 0, text: 0 }

export function checkReadOptions(caller: string, options: ReadOptions): void {
  checkShared(caller, options, READING)
  const {
    attributeTypes = {},
    legacyScales = {},
    rename = {},
    decimalMark = 'point',
    dateOrder = 'day-first',
  } = options
  choose('copies', String(options.copies ?? false), { true: 0, false: 0, auto: 0 })
  choose('decimalMark', decimalMark, { point: 0, comma: 0 })
  choose('dateOrder', dateOrder, { 'day-first': 0, 'month-first': 0 })
  for (const [name, type] of Object.entries(attributeTypes)) choose(`type of ${name}`, type, TYPES)
  checkOptions('legacyScales', legacyScales, ['opf', 'gwa'])
  for (const [kind, scale = 1] of Object.entries(legacyScales)) positive(`legacy scale of ${kind}`, scale)
  for (const [name, newName] of Object.entries(rename)) {
    if (typeof newName === 'string' && newName !== '') continue
    throw new PhytomerError('bad-option', `The new name of "${name}" must be text that is not empty.`)
  }
}

export function checkWriteOptions(caller: string, options: WriteOptions): void {
  checkShared(caller, options, ['folder', 'keepPaths', 'baked', 'color'])
  if (options.color !== undefined && typeof options.color !== 'function') {
    throw new PhytomerError('bad-option', `The color of ${caller} must be a function from a node to 0xRRGGBB.`)
  }
  const { folder = '' } = options
  if (typeof folder === 'string' && !leavesFolder(folder) && isPortablePath(normalizePath(folder))) return
  throw new PhytomerError('bad-option', `The folder cannot be "${folder}". Give a plain path inside the scene's own.`)
}

function checkShared(caller: string, options: FormatOptions, others: readonly string[]): void {
  checkOptions(caller, options, [...SHARED, ...others])
  unitsPerMetre(options.gwaUnit)
  choose('angleUnit', options.angleUnit ?? 'rad', RADIANS_PER_UNIT)
}

function positive(option: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value
  throw new PhytomerError('bad-option', `The ${option} cannot be ${value}. Give a number above 0.`)
}
