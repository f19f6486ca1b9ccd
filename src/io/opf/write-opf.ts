import { COMPONENT, LINKS, NO_INDEX, type NodeEntity } from '../../components/nodes.ts'
import { tableOf } from '../../components/world.ts'
import { checkSize } from '../limits.ts'
import { idsToWrite, type Subject, shapeToWrite, warnOfLoss, warnOfLostNotes } from '../subject.ts'
import { joinBytes, TextBuffer } from '../tables/text-buffer.ts'
import { escapeXml } from '../xml/entities.ts'
import { AttributeWriter } from '../xml/write-attributes.ts'
import { inFileUnits, XML_DECLARATION } from '../xml/write-mesh.ts'
import { LINK_ELEMENTS } from './read-opf.ts'
import { CENTIMETRES_PER_METRE } from './read-tables.ts'
import { type Instance, TableWriter } from './write-tables.ts'

const RULES = { format: 'An OPF', reserved: ['geometry', ...LINK_ELEMENTS], holdsLists: true }

/** Deeper elements are indented no further, or the size of a file would grow with the square of its depth. */
const INDENTS = Array.from({ length: 9 }, (_, depth) => '\t'.repeat(depth))

/** Writes a subtree as an OPF. */
export function writeOpf(subject: Subject): Uint8Array {
  const attributes = new AttributeWriter(subject, subject.nodes, RULES)
  const tables = new TableWriter(subject.report.file)
  const ids = idsToWrite(subject.world, subject.nodes)
  const out = new TextBuffer()
  out.text('\t<attributeBDD>\n')
  attributes.writeDeclarations(out)
  out.text('\t</attributeBDD>\n')
  writeTopology(out, subject, ids, attributes, tables)
  out.text('</opf>\n')
  warnOfWhatIsLost(subject, ids)
  const opening = new TextEncoder().encode(`${XML_DECLARATION}<opf version="2.0" editable="true">\n`)
  const bytes = joinBytes([opening, ...tables.finish(), out.toBytes()])
  checkSize(subject.report.file, bytes.length)
  return bytes
}

function writeTopology(
  out: TextBuffer,
  subject: Subject,
  ids: number[],
  attributes: AttributeWriter,
  tables: TableWriter,
): void {
  const { world, nodes, report } = subject
  const open: NodeEntity[] = []
  const elementOf = (node: NodeEntity): string =>
    node === nodes[0] ? 'topology' : LINK_ELEMENTS[world.nodes.link[node]]
  const indent = (): string => INDENTS[Math.min(open.length + 1, INDENTS.length - 1)]
  const closeLast = (): void => {
    const element = elementOf(open.pop() as NodeEntity)
    out.text(`${indent()}</${element}>\n`)
  }
  for (const [at, node] of nodes.entries()) {
    while (open.length > 0 && open.at(-1) !== world.topology.parent[node]) closeLast()
    const symbol = escapeXml(tableOf(world, node).symbol, report.file)
    out.text(`${indent()}<${elementOf(node)} class="${symbol}" scale="${world.nodes.scale[node]}" id="${ids[at]}">\n`)
    open.push(node)
    attributes.writeValues(out, node, indent())
    const shape = shapeToWrite(subject, node)
    if (shape) writeGeometry(out, tables.add(shape, world.geometry.color[node]), indent())
    checkSize(report.file, out.length)
  }
  while (open.length > 0) closeLast()
}

function writeGeometry(out: TextBuffer, { shapeId, matrix: m, taperBase, taperTip }: Instance, indent: string): void {
  const row = (at: number): string =>
    `${m[at]} ${m[3 + at]} ${m[6 + at]} ${inFileUnits(m[9 + at], CENTIMETRES_PER_METRE)}`
  out.text(`${indent}<geometry class="Mesh">\n${indent}\t<shapeIndex>${shapeId}</shapeIndex>\n`)
  out.text(`${indent}\t<mat>${row(0)} ${row(1)} ${row(2)}</mat>\n`)
  out.text(`${indent}\t<dUp>${taperTip}</dUp>\n${indent}\t<dDwn>${taperBase}</dDwn>\n${indent}</geometry>\n`)
}

function warnOfWhatIsLost(subject: Subject, ids: number[]): void {
  const { index, link } = subject.world.nodes
  const { nodes } = subject
  const indexed = nodes.filter((node, at) => index[node] !== NO_INDEX && index[node] !== ids[at]).length
  warnOfLoss(subject, RULES.format, 'an index besides the id', indexed > 0 ? ['the numbers of the labels'] : [])
  warnOfLoss(
    subject,
    RULES.format,
    "its root's link",
    link[nodes[0]] === COMPONENT ? [] : [`"${LINKS[link[nodes[0]]]}"`],
  )
  warnOfLostNotes(subject, RULES.format)
}
