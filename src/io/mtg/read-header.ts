import type { Header } from '../../components/header.ts'
import { LARGEST_SCALE } from '../../components/nodes.ts'
import { quote, type Report } from '../report.ts'
import { parseDecimal } from '../text/numbers.ts'
import { type Row, unquote } from '../text/rows.ts'
import { kindOfFeature } from './features.ts'
import { SCENE } from './labels.ts'

interface Reading {
  readonly header: Header
  readonly report: Report
  /** The scale of each symbol so far, and the type of each feature. */
  readonly scales: Map<string, number>
  readonly types: Map<string, string>
}

interface Section {
  readonly title: RegExp
  read(reading: Reading, fields: string[], line: number): void
}

const SECTIONS: Record<string, Section> = {
  CODE: { title: /^$/, read: readForm },
  CLASSES: { title: /^SYMBOL SCALE\b/i, read: readClass },
  DESCRIPTION: { title: /^LEFT RIGHT( RELTYPE\b|$)/i, read: readDescription },
  FEATURES: { title: /^NAME TYPE\b/i, read: readFeature },
}

export const KEYWORD = /^(CODE|CLASSES|DESCRIPTION|FEATURES|MTG) ?: ?(.*)$/i
const WRITER = /^#\s*(\S+) generated MTG/i

/** Reads rows into `header`, up to and including the `MTG:` keyword. Returns the scale of each symbol. */
export function readHeader(rows: Iterator<Row>, header: Header, report: Report): Map<string, number> {
  const reading: Reading = { header, report, scales: new Map(), types: new Map() }
  let section: Section | undefined
  let lastLine: number | undefined
  for (let next = rows.next(); !next.done; next = rows.next()) {
    const { line, cells } = next.value
    lastLine = line
    const writer = WRITER.exec(String(cells[0]))?.[1]
    if (writer) header.writer ??= writer
    const fields = fieldsOf(next.value, section === SECTIONS.FEATURES)
    if (fields.length === 0) continue
    const [, word, rest] = KEYWORD.exec(fields.join(' ')) ?? []
    const keyword = word?.toUpperCase()
    // A title such as "Code: plot 7" or "MTG: apple trees" opens nothing.
    if (keyword && (section || rest === '' || /^FORM/i.test(rest))) {
      if (keyword === 'MTG') return checkClasses(reading, line)
      section = SECTIONS[keyword]
      if (rest !== '' && keyword === 'CODE') readForm(reading, [rest], line)
    } else if (section && !section.title.test(fields.join(' '))) section.read(reading, fields, line)
  }
  if (!section) throw report.error('wrong-format', undefined, 'this is not an MTG: it has no CLASSES: or MTG: section.')
  throw report.error('no-nodes', lastLine, 'the file ends before its MTG: section. It may be truncated.')
}

/** A feature's name keeps its spaces when a tab, and then a known type, follows it. */
function fieldsOf({ cells }: Row, isFeature: boolean): string[] {
  const [visible] = cells.join('\t').split('#', 1)
  const [name, ...others] = visible.split('\t').map((cell) => cell.trim())
  if (isFeature && others.length > 0 && kindOfFeature(name, others[0])) return [name, ...others.filter(Boolean)]
  return visible.split(/\s+/).map(unquote).filter(Boolean)
}

function checkClasses({ scales, report }: Reading, line: number): Map<string, number> {
  if (scales.size > 0) return scales
  throw report.error(
    'no-classes',
    line,
    'no symbol is declared before MTG:. Add a CLASSES: section with each symbol and its scale.',
  )
}

function readForm({ report }: Reading, fields: string[], line: number): void {
  const form = fields.join(' ')
  if (/^FORM.?B/i.test(form)) {
    throw report.error(
      'form-b',
      line,
      'FORM-B, which lists stems from tip to base, cannot be read. Rewrite the file in FORM-A.',
    )
  }
  if (!/^FORM.?A\b/i.test(form))
    report.warn('ignored-text', line, `${quote(form)} under CODE is ignored. The file is read as FORM-A.`)
}

function readClass({ header, report, scales }: Reading, fields: string[], line: number): void {
  const [written, scaleText = '', decomposition, indexation, definition] = fields
  const symbol = written === '$' ? SCENE : written
  const scale = parseDecimal(scaleText.replace(/,0{1,2}$/, ''))
  if (!Number.isInteger(scale) || scale < 0 || scale > LARGEST_SCALE) {
    const cause = `symbol ${quote(written)} has the scale ${quote(scaleText)}. Give a whole number from 0 to ${LARGEST_SCALE}.`
    throw report.error('bad-scale', line, cause)
  }
  const earlier = scales.get(symbol)
  if (earlier === scale) return
  if (earlier !== undefined) {
    throw report.error(
      'bad-scale',
      line,
      `symbol ${quote(written)} is declared at scales ${earlier} and ${scale}. Keep one.`,
    )
  }
  scales.set(symbol, scale)
  header.classes.push({ symbol, scale, decomposition, indexation, definition })
}

function readDescription({ header, report }: Reading, fields: string[], line: number): void {
  const at = fields.findIndex((field) => field === '<' || field === '+' || field === '/')
  if (at < 2) {
    report.warn(
      'ignored-text',
      line,
      `the DESCRIPTION row ${quote(fields.join(' '))} is not like "A A,B + ?", and is ignored.`,
    )
    return
  }
  const right = fields.slice(1, at).join(',').split(',').filter(Boolean)
  header.description.push({ left: fields[0], right, link: fields[at], max: fields[at + 1] ?? '?' })
}

function readFeature({ header, report, types }: Reading, [name, type = '', file]: string[], line: number): void {
  const earlier = types.get(name)
  if (earlier !== undefined) {
    if (earlier !== type)
      report.warn('duplicate-name', line, `feature ${quote(name)} is declared again. It stays ${earlier}.`)
    return
  }
  const isKnown = kindOfFeature(name, type) !== undefined
  if (!isKnown)
    report.warn(
      'unknown-type',
      line,
      `feature ${quote(name)} has the unknown type ${quote(type)}, and is read as text.`,
    )
  types.set(name, type)
  header.features.push({ name, type: isKnown ? type.toUpperCase() : type, ...(file && { file }) })
}
