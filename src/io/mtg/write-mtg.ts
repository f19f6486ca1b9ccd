import { LINKS, type NodeEntity } from '../../components/nodes.ts'
import type { AttributeValue } from '../../components/status.ts'
import { tableOf } from '../../components/world.ts'
import { checkSize } from '../limits.ts'
import { quote } from '../report.ts'
import { forEachValue, kindOf, type Subject, warnOfLostMeshes } from '../subject.ts'
import { TextBuffer } from '../tables/text-buffer.ts'
import { formatNumber } from '../text/numbers.ts'
import { unquote } from '../text/rows.ts'
import { formatDay } from './dates.ts'
import { meansAbsent } from './features.ts'
import { Labels, plainLabel, SCENE } from './labels.ts'
import { layOut } from './layout.ts'
import { formatHeader, headerToWrite } from './write-header.ts'

/** Writes a subtree as an MTG, one node a row. */
export function writeMtg(subject: Subject): Uint8Array {
  const { world, report } = subject
  const header = headerToWrite(subject)
  const labels = new Labels(
    new Map([[SCENE, 0], ...header.classes.map(({ symbol, scale }) => [symbol, scale] as const)]),
  )
  const positions = new Map(header.features.map(({ name }, position) => [name, position]))
  const { places, columns } = layOut(subject)
  const out = new TextBuffer()
  let cells: string[] = []
  const writeRow = (column: number, code: string): void => {
    const values = cells.length > 0 ? '\t'.repeat(columns - column) + cells.join('\t') : ''
    out.text(`${'\t'.repeat(column)}${code}${values}\n`)
    checkSize(report.file, out.length)
    cells = []
  }
  out.text(formatHeader(header))
  cells = [...positions.keys()]
  writeRow(0, 'ENTITY-CODE')
  for (const { node, column, continues } of places) {
    const put = (value: AttributeValue, { name }: { name: string }): void => {
      const cell = formatCell(subject, node, name, value)
      if (cell !== '') cells[positions.get(name) as number] = cell
    }
    forEachValue(subject, node, put)
    writeRow(column, (continues ? '^' : '') + LINKS[world.nodes.link[node]] + labelOf(subject, node, labels))
    for (const observation of world.notes.get(node)?.observations ?? []) {
      for (const [name, value] of observation) put(value, { name })
      writeRow(column, '*')
    }
  }
  warnOfLostMeshes(subject, 'An MTG')
  return out.toBytes()
}

/** The label as it was read if that is still right, or else the symbol and the index. */
function labelOf({ world, report }: Subject, node: NodeEntity, labels: Labels): string {
  const { symbol } = tableOf(world, node)
  const index = world.nodes.index[node]
  const readsBack = (text: string): boolean =>
    labels.parse(text)?.symbol === symbol && labels.parse(text)?.index === index
  const written = world.notes.get(node)?.label
  const label = written !== undefined && readsBack(written) ? written : plainLabel(symbol, index)
  if (readsBack(label)) return label
  const cause = `the label ${quote(label)} of node ${world.nodes.id[node]} would read back as the symbol ${quote(labels.parse(label)?.symbol)}.`
  throw report.error('cannot-hold', undefined, `${cause} Use symbols that do not end in a digit.`)
}

function formatCell({ world, report }: Subject, node: NodeEntity, name: string, value: AttributeValue): string {
  const refuse = (advice: string): Error =>
    report.error(
      'cannot-hold',
      undefined,
      `an MTG cannot hold ${quote(value)}, the ${name} of node ${world.nodes.id[node]}. ${advice}`,
    )
  if (typeof value === 'number') return formatNumber(value)
  if (typeof value === 'object') {
    if (kindOf(value) !== 'date') return ''
    const year = (value as Date).getUTCFullYear()
    if (year < 0 || year > 9999) throw refuse('Its years run from 0 to 9999.')
    return formatDay(value as Date)
  }
  const text = String(value).trim()
  if (/[\t\n\r#\0]/.test(String(value))) throw refuse('Remove its tab, line break or "#": the format has no escapes.')
  if (meansAbsent(text)) throw refuse('It would read back as no value: change it.')
  return unquote(text) === text ? text : `"${text.replaceAll('"', '""')}"`
}
