import { type Color, createMaterial, type Material } from '../../geometry/material.ts'
import { createReferenceMesh, type ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { parseFlag } from '../text/numbers.ts'
import { type MeshParts, meshScope } from '../xml/read-mesh.ts'
import type { Scope, XmlAttributes, XmlDocument } from '../xml/read-xml.ts'
import { readTuple, readWhole } from '../xml/values.ts'

export const CENTIMETRES_PER_METRE = 100

export const COLOR_PARTS = ['emission', 'ambient', 'diffuse', 'specular'] as const

const DEFAULT_MATERIAL = createMaterial({ diffuse: [0.8, 0.8, 0.8, 1] })

interface Shape {
  readonly element: number
  name?: string
  meshIndex?: number
  materialIndex?: number
}

/** The meshes, materials and shapes of an OPF, each by its Id. */
export class OpfTables {
  private readonly document: XmlDocument
  private readonly meshes = new Map<number, ReferenceMesh>()
  private readonly materials = new Map<number, Material>()
  private readonly shapes = new Map<number, Shape>()

  constructor(document: XmlDocument) {
    this.document = document
  }

  /** The scope of one of the three tables, or none for another element. */
  open(name: string): Scope | undefined {
    if (name === 'meshBDD') return this.tableScope('mesh', this.meshes, (id, row) => this.meshScope(id, row))
    if (name === 'materialBDD') return this.tableScope('material', this.materials, (id) => this.materialScope(id))
    return name === 'shapeBDD' ? this.tableScope('shape', this.shapes, (id) => this.shapeScope(id)) : undefined
  }

  /** One reference mesh for each shape. Shapes that cite one mesh share its vertices. */
  referenceMeshes(): Map<number, ReferenceMesh> {
    const byShape = new Map<number, ReferenceMesh>()
    for (const [id, { element, name, meshIndex, materialIndex }] of this.shapes) {
      const mesh = this.meshes.get(meshIndex ?? Number.NaN)
      if (!mesh) {
        const fault =
          meshIndex === undefined ? 'has no meshIndex' : `cites mesh ${meshIndex}, which meshBDD does not have`
        throw this.document.error('unknown-mesh', `shape ${id} ${fault}. Give it the Id of a mesh.`, element)
      }
      const material = this.materials.get(materialIndex ?? Number.NaN) ?? DEFAULT_MATERIAL
      byShape.set(id, { ...mesh, name: name || mesh.name || `shape${id}`, material })
    }
    return byShape
  }

  private tableScope(row: string, table: Map<number, unknown>, open: (id: number, row: XmlAttributes) => Scope): Scope {
    return {
      open: (name, attributes) => {
        if (name !== row) return undefined
        const id = readWhole(this.document, 'Id', attributes.Id)
        if (table.has(id))
          throw this.document.error('duplicate-id', `there is already a ${row} ${id}. Give this one another Id.`)
        return open(id, attributes)
      },
    }
  }

  private meshScope(id: number, { name = '', enableScale = '' }: XmlAttributes): Scope {
    const tapers = parseFlag(enableScale.trim()) ?? true
    const keep = ({ normals, textureCoordinates, ...mesh }: MeshParts): void => {
      this.meshes.set(id, createReferenceMesh(mesh, { name: name.trim(), normals, textureCoordinates, tapers }))
    }
    return meshScope(this.document, CENTIMETRES_PER_METRE, (other) => this.document.ignore(other), keep)
  }

  private materialScope(id: number): Scope {
    const material = { ...DEFAULT_MATERIAL }
    this.materials.set(id, material)
    return {
      leaf: (name, text) => {
        const part = COLOR_PARTS.find((part) => part === name)
        if (!part && name !== 'shininess') return this.document.ignore(name)
        const numbers = part ? readTuple(this.document, name, text, 4, 3) : readTuple(this.document, name, text, 1)
        if (!numbers.every(Number.isFinite))
          throw this.document.error('bad-number', `${name} is not finite. Correct it.`)
        if (part) material[part] = [numbers[0], numbers[1], numbers[2], numbers[3] ?? 1] satisfies Color
        else material.shininess = numbers[0]
      },
    }
  }

  private shapeScope(id: number): Scope {
    const shape: Shape = { element: this.document.element }
    this.shapes.set(id, shape)
    return {
      leaf: (name, text) => {
        if (name === 'name') shape.name = text.trim()
        else if (name === 'meshIndex' || name === 'materialIndex') shape[name] = readWhole(this.document, name, text)
        else this.document.ignore(name)
      },
    }
  }
}
