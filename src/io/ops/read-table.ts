import { RADIANS_PER_UNIT, type ReadOptions } from '../options.ts'
import { extensionOf } from '../paths.ts'
import { quote, type Report } from '../report.ts'
import { DECIMAL_MARK_HINT, NumberReader } from '../text/decimal-mark.ts'
import { decodeText } from '../text/decode.ts'
import { parseDecimal } from '../text/numbers.ts'
import { isSheetError, splitRows, unquote } from '../text/rows.ts'
import type { Placement } from './placement.ts'

/** A row of an OPS. The names are those of the attributes that its object's root gets. */
export interface SceneRow extends Placement {
  sceneID: number
  plantID: number
  filePath: string
  functional_group: string
}

/** Two opposite corners of the ground, in metres. */
export type Terrain = [number[], number[]]

export interface SceneTable {
  terrain?: Terrain
  readonly rows: { readonly line: number; readonly row: SceneRow }[]
}

interface Line {
  readonly line: number
  readonly fields: string[]
  /** Whether an empty cell stands among the numbers that follow the path. */
  readonly hasGap?: boolean
}

const GROUP = /^#\[Archimed\](.*)$/is
const OBJECT_PATH = /\.(?:opf|gwa)$/i
const DELIMITER = /\.(?:opf|gwa)"?([;,])"? ?[-+.\d]/i
const TWO_TURNS = 4 * Math.PI
const ROW_SHAPE = 'sceneID plantID file.opf x y z scale azimuth inclination rotation'

/** Reads the table of an OPS, without opening the files that it cites. */
export function readSceneTable(data: Uint8Array | string, report: Report, options: ReadOptions): SceneTable {
  const lines = splitLines(decodeText(data, report.file), report)
  const tokens = (): string[] => lines.flatMap(({ fields }) => (isComment(fields[0]) ? [] : fields))
  const reader = new NumberReader(report, options.decimalMark, tokens)
  const table: SceneTable = { rows: [] }
  let group = ''
  for (const { line, fields } of lines) {
    const numbers = (texts: string[]): number[] => texts.map((text) => readFinite(reader, text, line, report))
    if (isComment(fields[0])) group = GROUP.exec(fields[0])?.[1].trim() ?? group
    else if (fields[0].toUpperCase() === 'T' && fields.length >= 6) {
      const [x0, y0, z, x1, y1] = numbers(fields.slice(1, 6))
      if (table.terrain) report.warn('second-terrain', line, 'this terrain replaces the one above.')
      table.terrain = [
        [x0, y0, z],
        [x1, y1, z],
      ]
    } else if (fields.length >= 9 && OBJECT_PATH.test(fields[2])) {
      const [sceneID, plantID] = numbers(fields.slice(0, 2))
      if (!Number.isInteger(sceneID) || !Number.isInteger(plantID)) {
        throw report.error('bad-row', line, `the ids ${sceneID} and ${plantID} must be whole numbers.`)
      }
      const placement = readPlacement(numbers(fields.slice(3, options.legacyScales ? 9 : 10)), fields[2], options)
      table.rows.push({ line, row: { sceneID, plantID, filePath: fields[2], ...placement, functional_group: group } })
    } else if (!table.terrain && table.rows.length === 0 && isCaption(fields)) {
      report.warn('ignored-text', line, `${quote(fields.join(' '))} above the table is ignored.`)
    } else if (!isChaining(fields)) {
      throw report.error(
        'bad-row',
        line,
        `${quote(fields.join(' '))} is not a row of a scene. Write "${ROW_SHAPE}", or start a comment with #.`,
      )
    }
  }
  if (!table.terrain && table.rows.length === 0)
    throw report.error('no-nodes', undefined, 'this scene has no terrain and no object.')
  if (!options.legacyScales) warnOfShortRows(lines, report)
  if (!options.angleUnit) warnOfDegrees(table, report)
  return table
}

function warnOfDegrees({ rows }: SceneTable, report: Report): void {
  for (const { line, row } of rows) {
    const angle = [row.inclinationAzimut, row.inclinationAngle, row.rotation].find((each) => Math.abs(each) > TWO_TURNS)
    if (angle === undefined) continue
    const advice = 'If the angles are degrees, set the angleUnit option (--angle-unit deg).'
    report.warn('unusual-value', line, `the angle ${angle} is taken as radians. ${advice}`)
    return
  }
}

/** A comment is one field. A path may hold spaces if tabs, or a spreadsheet's separators, are around it. */
function splitLines(text: string, report: Report): Line[] {
  return Array.from(splitRows(text, DELIMITER.exec(text)?.[1] ?? '\t', report), ({ line, columns, cells }) => {
    const texts = cells.map(String)
    if (isComment(texts[0])) return { line, fields: [texts.join(' ')] }
    const words = texts.flatMap((cell, at) =>
      at === 2 && OBJECT_PATH.test(cell) ? cell : (cell.match(/"[^"]*"|\S+/g) ?? []),
    )
    const comment = words.findIndex((word, at) => at > 2 && isComment(word))
    const hasGap = columns.some((column, at) => at > 3 && at < 9 && column > columns[at - 1] + 1)
    return { line, fields: words.slice(0, comment < 0 ? undefined : comment).map(unquote), hasGap }
  })
}

function isComment(text: string): boolean {
  return text.startsWith('#') && !isSheetError(text)
}

/** A title, or the names of the columns: nothing that could be a mistyped terrain or object. */
function isCaption(fields: string[]): boolean {
  const numbers = fields.filter((field) => !Number.isNaN(parseDecimal(field)))
  return /^\p{L}{2}/u.test(fields[0]) && numbers.length < 3 && !fields.some((field) => OBJECT_PATH.test(field))
}

function isChaining(fields: string[]): boolean {
  const areIds = fields.slice(0, 2).every((field) => Number.isInteger(parseDecimal(field)))
  return fields.length === 3 && areIds && /^[+-]?\d/.test(fields[2]) && !OBJECT_PATH.test(fields[2])
}

/** Runs of tabs count as one, so a row with an empty cell looks like a legacy row. Its neighbours or its gap give it away. */
function warnOfShortRows(lines: readonly Line[], report: Report): void {
  const rows = lines.filter(({ fields }) => OBJECT_PATH.test(fields[2] ?? ''))
  const short = rows.filter(({ fields }) => fields.length === 9)
  for (const { line } of short.filter(({ hasGap }) => hasGap || short.length < rows.length)) {
    report.warn(
      'short-row',
      line,
      'this row has six numbers after its path, and is read as having no scale. Check for an empty cell.',
    )
  }
}

function readFinite(reader: NumberReader, text: string, line: number, report: Report): number {
  const value = reader.read(text, line)
  if (value !== undefined && Number.isFinite(value)) return value
  throw report.error(
    'bad-number',
    line,
    `${quote(text)} is not a number. ${text.includes(',') ? DECIMAL_MARK_HINT : 'Correct it.'}`,
  )
}

/** ARCHIMED leaves an object of scale 0 at full size, and hand-written scenes rely on that. */
function readPlacement(numbers: number[], path: string, { legacyScales, angleUnit = 'rad' }: ReadOptions): Placement {
  const [x, y, z] = numbers
  const legacyScale = (extensionOf(path) === '.gwa' ? legacyScales?.gwa : legacyScales?.opf) ?? 1
  const scale = numbers.length === 6 ? legacyScale : numbers[3] || 1
  const [inclinationAzimut, inclinationAngle, rotation] = numbers
    .slice(-3)
    .map((angle) => angle * RADIANS_PER_UNIT[angleUnit])
  return { pos: [x, y, z], scale, inclinationAzimut, inclinationAngle, rotation }
}
