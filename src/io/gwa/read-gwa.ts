import { BRANCH, COMPONENT } from '../../components/nodes.ts'
import { createMaterial, type Material } from '../../geometry/material.ts'
import { createReferenceMesh } from '../../geometry/reference-mesh.ts'
import {
  createDraft,
  type Draft,
  draftColumn,
  draftMeshInPlace,
  draftNode,
  draftValue,
  SOURCE_ID,
  TOP,
} from '../draft.ts'
import { type ReadOptions, unitsPerMetre } from '../options.ts'
import { quote, type Report } from '../report.ts'
import { parseDecimal } from '../text/numbers.ts'
import { AttributeReader } from '../xml/read-attributes.ts'
import { meshScope } from '../xml/read-mesh.ts'
import { type Scope, type XmlAttributes, XmlDocument } from '../xml/read-xml.ts'
import { checkRoot, readWhole } from '../xml/values.ts'

/** Reads a GWA: meshes that are already in place, under a root of scale 0. */
export function readGwa(data: Uint8Array | string, report: Report, options: ReadOptions): Draft {
  const document = new XmlDocument(data, report)
  const draft = createDraft('gwa')
  const attributes = new AttributeReader(document, draft, options.attributeTypes)
  const root = draftNode(draft, TOP, COMPONENT, 'GWA', 0, 1)

  const openMesh = (element: XmlAttributes): Scope => {
    const position = draft.parent.length - 1
    const id = element.id === undefined ? position : readWhole(document, 'id', element.id)
    const name = element.label?.trim() || `mesh${position + 1}`
    const node = draftNode(draft, root, BRANCH, 'Mesh', 1, id)
    draftValue(draftColumn(draft, SOURCE_ID), node, id)
    let material: Material | undefined
    const other = (child: string, text: string): void => {
      if (child === 'Color') material = readColor(document, text.trim())
      else attributes.add(node, child, text)
    }
    return meshScope(document, unitsPerMetre(options.gwaUnit), other, ({ normals, textureCoordinates, ...mesh }) => {
      if (mesh.triangles.length === 0) {
        throw document.error('bad-mesh', `mesh ${quote(name)} has no points or no faces. Complete it or remove it.`)
      }
      draftMeshInPlace(draft, node, createReferenceMesh(mesh, { name, material, normals, textureCoordinates }))
    })
  }

  const sections: Scope = {
    open(name, element) {
      if (name === 'attributes') return attributes.tableScope()
      return name === 'mesh' ? openMesh(element) : undefined
    },
  }
  document.read({
    open(name, element) {
      checkRoot(document, name, element, 'gwa', '1.0')
      return sections
    },
  })
  if (draft.parent.length === 1) throw document.error('no-nodes', 'this GWA has no mesh.', 0)
  attributes.finish()
  return draft
}

function readColor(document: XmlDocument, text: string): Material | undefined {
  const parts = text
    .replace(/^Color\s*/i, '')
    .split(/\s+/)
    .map((token) => parseDecimal(token))
  if (parts.length < 3 || parts.length > 4 || !parts.every((part) => part >= 0 && part <= 255)) {
    document.warn('bad-value', `the colour ${quote(text)} is not like "Color 120 100 50". The mesh is left grey.`)
    return undefined
  }
  const full = text.includes('.') && parts.every((part) => part <= 1) ? 1 : 255
  const [red, green, blue, alpha = 1] = parts.map((part) => part / full)
  return createMaterial({ diffuse: [red, green, blue, alpha] })
}
