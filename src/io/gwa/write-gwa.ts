import type { NodeEntity } from '../../components/nodes.ts'
import { tableOf } from '../../components/world.ts'
import type { OrganShape } from '../../geometry/organ-shape.ts'
import { SOURCE_ID } from '../draft.ts'
import { checkSize } from '../limits.ts'
import { bakeShape } from '../meshes/bake.ts'
import { toUnitRange } from '../meshes/organs.ts'
import { unitsPerMetre } from '../options.ts'
import {
  forEachValue,
  idsToWrite,
  materialToWrite,
  type Subject,
  shapeToWrite,
  warnOfLoss,
  warnOfLostNotes,
} from '../subject.ts'
import { TextBuffer } from '../tables/text-buffer.ts'
import { escapeXml } from '../xml/entities.ts'
import { AttributeWriter } from '../xml/write-attributes.ts'
import { writeMeshParts, XML_DECLARATION } from '../xml/write-mesh.ts'

const RULES = { format: 'A GWA', reserved: ['points', 'normals', 'textureCoords', 'faces', 'Color'], holdsLists: false }

/** Writes the organs of a subtree as a GWA: each is a mesh of its own, in its final place. */
export function writeGwa(subject: Subject): Uint8Array {
  const { world, nodes, report, options } = subject
  const organs = nodes.filter((node) => shapeToWrite(subject, node))
  if (organs.length === 0) {
    throw report.error(
      'no-geometry',
      undefined,
      'a GWA holds meshes, and no node has one. Reconstruct the plant first.',
    )
  }
  const attributes = new AttributeWriter(subject, organs, RULES)
  const ids = idsToWrite(world, organs)
  const out = new TextBuffer()
  out.text(`${XML_DECLARATION}<gwa version="1.0">\n\t<attributes>\n`)
  attributes.writeDeclarations(out)
  out.text('\t\t<attribute name="Color" class="Color"/>\n\t</attributes>\n')
  for (const [at, node] of organs.entries()) {
    const shape = shapeToWrite(subject, node) as OrganShape
    out.text(`\t<mesh id="${ids[at]}" label="${escapeXml(shape.mesh.name, report.file)}">\n`)
    writeMeshParts(out, bakeShape(shape), unitsPerMetre(options.gwaUnit))
    attributes.writeValues(out, node, '\t\t\t')
    const color = materialToWrite(shape, world.geometry.color[node]).diffuse.slice(0, 3)
    out.text(
      `\t\t\t<Color>Color ${color.map((part) => Math.round(255 * toUnitRange(part))).join(' ')}</Color>\n\t</mesh>\n`,
    )
    checkSize(report.file, out.length)
  }
  out.text('</gwa>\n')
  warnOfWhatIsLost(subject, new Set(organs))
  return out.toBytes()
}

function warnOfWhatIsLost(subject: Subject, organs: ReadonlySet<NodeEntity>): void {
  const { world, nodes } = subject
  const isFlat = nodes
    .slice(1)
    .every(
      (node) => organs.has(node) && world.topology.parent[node] === nodes[0] && tableOf(world, node).symbol === 'Mesh',
    )
  warnOfLoss(subject, RULES.format, 'topology', isFlat ? [] : ['links', 'symbols', 'scales'])
  const names = new Set<string>()
  for (const node of nodes) if (!organs.has(node)) forEachValue(subject, node, (_, { name }) => names.add(name))
  names.delete(SOURCE_ID)
  warnOfLoss(subject, RULES.format, 'the attributes of nodes that have no mesh', names)
  warnOfLostNotes(subject, RULES.format)
}
