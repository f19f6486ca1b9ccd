import type { Draft } from '../draft.ts'
import { readMtgRows } from '../mtg/read-mtg.ts'
import type { ReadOptions } from '../options.ts'
import { resolvePath } from '../paths.ts'
import { listNames, quote, Report } from '../report.ts'
import { parseDecimal } from '../text/numbers.ts'
import type { Cell, Row } from '../text/rows.ts'
import { type Scope, SKIP, type XmlAttributes, XmlDocument } from '../xml/read-xml.ts'
import { openArchive } from './archive.ts'

const WORKBOOK = 'xl/workbook.xml'
const EPOCH_1900 = Date.UTC(1899, 11, 30)
const EPOCH_1904 = Date.UTC(1904, 0, 1)

/** Reads the children of the root element of one part of the workbook. */
type PartReader = (path: string, open: NonNullable<Scope['open']>) => void

/** Reads an MTG from a sheet of an Excel workbook. Formulas give their stored results, and macros are never opened. */
export function readWorkbook(data: Uint8Array | string, report: Report, options: ReadOptions): Draft {
  const unpack = openArchive(typeof data === 'string' ? new TextEncoder().encode(data) : data, report)
  const readPart: PartReader = (path, open) => {
    const part = unpack(path)
    if (!part) throw report.error('bad-workbook', undefined, `it has no part ${quote(path)}. Save it again as .xlsx.`)
    new XmlDocument(part, new Report(`${report.file}/${path}`)).read(
      { open: () => ({ open }) },
      { removeNSPrefix: true },
    )
  }
  const { sheets, epoch } = readSheetList(readPart)
  const { targets, stringsPath } = readRelations(readPart)
  const name = chooseSheet([...sheets.keys()], options.sheet, report)
  const strings: string[] = []
  if (stringsPath)
    readPart(stringsPath, (element) => (element === 'si' ? textScope((text) => strings.push(text)) : SKIP))
  const rows: Row[] = []
  return report.about(sheets.size > 1 ? `${report.file}[${name}]` : report.file, (sheetReport) => {
    const sheetData = sheetScope(rows, strings, sheetReport)
    readPart(targets.get(sheets.get(name)) ?? name, (element) => (element === 'sheetData' ? sheetData : SKIP))
    if (
      options.sheet === undefined &&
      sheets.size > 1 &&
      !rows.some(({ cells }) => /^CLASSES/i.test(String(cells[0])))
    ) {
      const advice = `Choose among ${listNames([...sheets.keys()].map(quote))} with the sheet option (--sheet).`
      throw sheetReport.error('wrong-format', undefined, `the first sheet holds no MTG. ${advice}`)
    }
    return readMtgRows(rows, sheetReport, options, epoch)
  })
}

function readSheetList(readPart: PartReader): { sheets: Map<string, string | undefined>; epoch: number } {
  const sheets = new Map<string, string | undefined>()
  let epoch = EPOCH_1900
  readPart(WORKBOOK, (element, { date1904 }) => {
    if (element === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) epoch = EPOCH_1904
    return element === 'sheets' ? { leaf: (_sheet, _text, { name = '', id }) => sheets.set(name, id) } : SKIP
  })
  return { sheets, epoch }
}

function readRelations(readPart: PartReader): { targets: Map<string | undefined, string>; stringsPath?: string } {
  const targets = new Map<string | undefined, string>()
  let stringsPath: string | undefined
  readPart('xl/_rels/workbook.xml.rels', (_element, { Id, Type = '', Target = '' }) => {
    targets.set(Id, resolvePath(WORKBOOK, Target))
    if (Type.endsWith('/sharedStrings')) stringsPath = targets.get(Id)
    return SKIP
  })
  return { targets, stringsPath }
}

function chooseSheet(names: string[], wanted: string | undefined, report: Report): string {
  const key = String(wanted).toLowerCase()
  const name = wanted === undefined ? names[0] : names.find((name) => name.toLowerCase() === key)
  if (name !== undefined) return name
  throw report.error(
    'unknown-sheet',
    undefined,
    `there is no sheet ${quote(wanted ?? '')}. It has ${listNames(names.map(quote))}.`,
  )
}

/** Joins the runs of a rich text, leaving out its phonetic readings. */
function textScope(done: (text: string) => void): Scope {
  let joined = ''
  const runs: Scope = {
    open: (name) => (name === 't' ? undefined : name === 'r' ? runs : SKIP),
    leaf(_name, text) {
      joined += text
    },
  }
  const unescaped = (): string =>
    joined.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
  return { ...runs, close: () => done(unescaped()) }
}

function sheetScope(rows: Row[], strings: readonly string[], report: Report): Scope {
  let line = 0
  return {
    open(name, { r }) {
      if (name !== 'row') return SKIP
      line = Number(r) || line + 1
      const row: Row = { line, columns: [], cells: [] }
      let column = -1
      return {
        open(child, cell) {
          if (child !== 'c') return SKIP
          column = columnOf(cell.r) ?? column + 1
          return cellScope(row, column, cell, strings, report)
        },
        close() {
          if (row.cells.length > 0) rows.push(row)
        },
      }
    },
  }
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference.toUpperCase())?.[0]
  return letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : undefined
}

function cellScope(
  row: Row,
  column: number,
  { r, t = 'n' }: XmlAttributes,
  strings: readonly string[],
  report: Report,
): Scope {
  const put = (value: Cell): void => {
    const cell = typeof value === 'string' ? value.trim() : value
    if (cell === '') return
    row.columns.push(column)
    row.cells.push(cell)
  }
  return {
    open: (name) => (name === 'v' ? undefined : name === 'is' ? textScope(put) : SKIP),
    leaf(_name, text) {
      if (text.trim() === '') return
      const value = cellValue(t, text.trim(), strings)
      if (value !== undefined) put(value)
      else
        report.warn('bad-value', row.line, `cell ${r ?? column + 1} holds the error ${quote(text)}, and is left out.`)
    },
  }
}

function cellValue(type: string, text: string, strings: readonly string[]): Cell | undefined {
  if (type === 's') return strings[Number(text)]
  if (type === 'b') return text === '1' || text === 'true'
  if (type === 'e') return undefined
  const number = type === 'n' ? parseDecimal(text) : Number.NaN
  return Number.isNaN(number) ? text : number
}
