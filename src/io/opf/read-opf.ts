import { COMPONENT, LARGEST_SCALE, NO_INDEX } from '../../components/nodes.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { createDraft, type Draft, draftColumn, draftNode, draftValue, SOURCE_ID, TOP } from '../draft.ts'
import { checkNodeCount } from '../limits.ts'
import type { ReadOptions } from '../options.ts'
import { quote, type Report } from '../report.ts'
import { AttributeReader } from '../xml/read-attributes.ts'
import { type Scope, SKIP, type XmlAttributes, XmlDocument } from '../xml/read-xml.ts'
import { checkRoot, readTuple, readWhole } from '../xml/values.ts'
import { CENTIMETRES_PER_METRE, OpfTables } from './read-tables.ts'

/** The element of a child, by the number of its link. */
export const LINK_ELEMENTS: readonly string[] = ['decomp', 'follow', 'branch']

interface Reading {
  readonly document: XmlDocument
  readonly draft: Draft
  readonly attributes: AttributeReader
  /** For each organ of the draft, the shape that it cites and the element that does so. */
  readonly shapeIds: number[]
  readonly shapeElements: number[]
}

/** Reads an OPF: a tree whose nodes are instances of shared meshes. */
export function readOpf(data: Uint8Array | string, report: Report, options: ReadOptions): Draft {
  const document = new XmlDocument(data, report)
  const draft = createDraft('opf')
  const attributes = new AttributeReader(document, draft, options.attributeTypes)
  const reading: Reading = { document, draft, attributes, shapeIds: [], shapeElements: [] }
  const tables = new OpfTables(document)
  const sections: Scope = {
    open(name, element) {
      if (name === 'attributeBDD') return attributes.tableScope()
      if (name !== 'topology') return tables.open(name)
      if (draft.parent.length > 0) throw document.error('bad-element', 'this is a second topology. An OPF has one.')
      return new NodeScope(reading, TOP, COMPONENT, element)
    },
  }
  document.read({
    open(name, element) {
      checkRoot(document, name, element, 'opf', '2.0')
      return sections
    },
  })
  if (draft.parent.length === 0) throw document.error('no-nodes', 'this OPF has no topology element, so no plant.', 0)
  checkNodeCount(report.file, draft.parent.length)
  resolveShapes(reading, tables.referenceMeshes())
  // Julia's writer leaves its table of symbols on the root, among the attributes.
  for (const [symbol, scale] of attributes.takeRootLists('symbols', 'scales')) {
    if (/^\d+$/.test(scale)) draft.header.classes.push({ symbol, scale: Number(scale) })
  }
  attributes.finish()
  assignIds(draft, report, options.renumber ?? false)
  return draft
}

class NodeScope implements Scope {
  private readonly reading: Reading
  private readonly node: number
  private hasGeometry = false

  constructor(reading: Reading, parent: number, link: number, element: XmlAttributes) {
    const { document, draft } = reading
    const symbol = element.class?.trim()
    if (!symbol) throw document.error('bad-element', 'this node has no class. Give it one, such as class="Leaf".')
    const scale = readWhole(document, 'scale', element.scale, 0, LARGEST_SCALE)
    const id = element.id === undefined ? NO_INDEX : readWhole(document, 'id', element.id)
    this.reading = reading
    this.node = draftNode(draft, parent, link, symbol, scale, id)
  }

  open(name: string, element: XmlAttributes): Scope | undefined {
    const { document } = this.reading
    if (name === 'geometry') {
      if (this.hasGeometry) {
        document.warn('duplicate-name', 'this is a second geometry of one node. It is left out.')
        return SKIP
      }
      this.hasGeometry = true
      return new GeometryScope(this.reading, this.node)
    }
    const link = LINK_ELEMENTS.indexOf(name)
    if (link >= 0) return new NodeScope(this.reading, this.node, link, element)
    if (element.scale === undefined || element.class === undefined) return undefined
    throw document.error('bad-element', `${quote(name)} is a node of no known link. Name it decomp, follow or branch.`)
  }

  leaf(name: string, text: string): void {
    this.reading.attributes.add(this.node, name, text)
  }
}

class GeometryScope implements Scope {
  private readonly reading: Reading
  private readonly node: number
  private shape: number | undefined
  private rows: number[] | undefined
  private base = 1
  private tip = 1

  constructor(reading: Reading, node: number) {
    this.reading = reading
    this.node = node
  }

  leaf(name: string, text: string): void {
    const { document } = this.reading
    if (name === 'mat') this.rows = readTuple(document, name, text, 12)
    else if (name === 'shapeIndex') this.shape = readWhole(document, name, text)
    else if (name === 'dUp') this.tip = readTuple(document, name, text, 1)[0]
    else if (name === 'dDwn') this.base = readTuple(document, name, text, 1)[0]
    else document.ignore(name)
  }

  close(): void {
    const { shape, rows, base, tip } = this
    const { document, draft, shapeIds, shapeElements } = this.reading
    if (shape === undefined) return
    if (!rows) throw document.error('bad-element', 'this geometry has no mat. Give it the 12 numbers that place it.')
    if (!rows.every(Number.isFinite) || Math.abs(base) === Infinity || Math.abs(tip) === Infinity) {
      document.warn('bad-geometry', 'this geometry has a number that is not finite, so its node has no shape.')
      return
    }
    const { nodes, numbers } = draft.organs
    for (let column = 0; column < 3; column++) numbers.push(rows[column], rows[4 + column], rows[8 + column])
    for (let row = 0; row < 3; row++) numbers.push(rows[4 * row + 3] / CENTIMETRES_PER_METRE)
    numbers.push(base, tip)
    nodes.push(this.node)
    shapeIds.push(shape)
    shapeElements.push(document.element)
  }
}

function resolveShapes(
  { document, draft, shapeIds, shapeElements }: Reading,
  meshes: Map<number, ReferenceMesh>,
): void {
  for (const [organ, id] of shapeIds.entries()) {
    const mesh = meshes.get(id)
    if (!mesh) {
      const cause = `this geometry cites shape ${id}, which shapeBDD does not have. Correct its shapeIndex.`
      throw document.error('unknown-shape', cause, shapeElements[organ])
    }
    draft.organs.meshes.push(mesh)
  }
}

/** The file's ids are in `draft.index`, and ranks in document order in `draft.id`. */
function assignIds(draft: Draft, report: Report, renumber: boolean): void {
  const column = draftColumn(draft, SOURCE_ID)
  const seen = new Set<number>()
  let fault: string | undefined
  for (const [node, id] of draft.index.entries()) {
    if (id === NO_INDEX) fault ??= `a ${draft.symbol[node]} has no id`
    else draftValue(column, node, id)
    if (seen.has(id)) fault ??= `the id ${id} is used more than once`
    seen.add(id)
  }
  if (renumber) return
  if (fault) report.warn('renumbered', undefined, `${fault}, so the nodes are numbered in the order of the file.`)
  else for (const [node, id] of draft.index.entries()) draft.id[node] = id
}
