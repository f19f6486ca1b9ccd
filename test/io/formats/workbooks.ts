import { strToU8, zipSync } from 'fflate'

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

/** The parts of a workbook. A cell is text, a number, or `{ t, xml }`. Sheets are stored in reverse order. */
export function workbookParts(sheets, { date1904 = false } = {}) {
  const strings = []
  const cell = (value, reference) => {
    if (value === '') return ''
    if (typeof value === 'object') return `<c r="${reference}" t="${value.t}">${value.xml}</c>`
    if (typeof value === 'number') return `<c r="${reference}"><v>${value}</v></c>`
    return `<c r="${reference}" t="s"><v>${strings.push(`<si><t>${escaped(value)}</t></si>`) - 1}</v></c>`
  }
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, String.fromCharCode(65 + column) + (at + 1))).join('')}</row>`
  const names = Object.keys(sheets)
  const path = (at) => `worksheets/sheet${names.length - at}.xml`
  const parts = Object.fromEntries(
    names.map((name, at) => [
      `xl/${path(at)}`,
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
    ]),
  )
  const listed = names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')
  const related = names.map((_, at) => `<Relationship Id="r${at}" Type="x/worksheet" Target="${path(at)}"/>`).join('')
  return {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${listed}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related}<Relationship Id="s" Type="x/sharedStrings" Target="sharedStrings.xml"/></Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.join('')}</sst>`,
    ...parts,
  }
}

export const zip = (parts) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([path, part]) => [path, typeof part === 'string' ? strToU8(part) : part]),
    ),
    { mtime: new Date(2021, 0, 1) },
  )

/** The grid of an MTG's text, with numbers as numbers. */
export const gridOf = (text) =>
  text.split('\n').map((line) => line.split('\t').map((cell) => (/^-?\d[\d.e-]*$/.test(cell) ? Number(cell) : cell)))
