import type { Material } from '../../geometry/material.ts'
import type { OrganShape } from '../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { IDENTITY_MATRIX } from '../../math/matrix.ts'
import { checkSize } from '../limits.ts'
import { bakeShape } from '../meshes/bake.ts'
import { materialToWrite } from '../subject.ts'
import { TextBuffer } from '../tables/text-buffer.ts'
import { escapeXml } from '../xml/entities.ts'
import { writeMeshParts } from '../xml/write-mesh.ts'
import { CENTIMETRES_PER_METRE, COLOR_PARTS } from './read-tables.ts'

/** An organ as an OPF has it. */
export interface Instance {
  readonly shapeId: number
  readonly matrix: ArrayLike<number>
  readonly taperBase: number
  readonly taperTip: number
}

/** Writes the meshes, materials and shapes of an OPF as organs come to use them. */
export class TableWriter {
  private readonly file: string
  private readonly meshes = new TextBuffer()
  private readonly materials = new TextBuffer()
  private readonly shapes = new TextBuffer()
  /** For each shared mesh, its Id and that of its shape in each colour. */
  private readonly known = new Map<ReferenceMesh, { meshId: number; shapeIds: Map<number, number> }>()
  private count = 0

  constructor(file: string) {
    this.file = file
  }

  /** A bent organ is not an affine image of its mesh, so it gets a mesh of its own. */
  add(shape: OrganShape, color: number): Instance {
    const { mesh } = shape
    if (shape.curve) {
      const meshId = this.addMesh({ ...mesh, ...bakeShape(shape), tapers: false })
      const shapeId = this.addShape(mesh.name, meshId, materialToWrite(shape, color))
      return { shapeId, matrix: IDENTITY_MATRIX, taperBase: 1, taperTip: 1 }
    }
    const known = this.known.get(mesh) ?? { meshId: this.addMesh(mesh), shapeIds: new Map<number, number>() }
    const shapeId = known.shapeIds.get(color) ?? this.addShape(mesh.name, known.meshId, materialToWrite(shape, color))
    known.shapeIds.set(color, shapeId)
    this.known.set(mesh, known)
    return { ...shape, shapeId }
  }

  /** The three tables, in pieces. */
  finish(): Uint8Array[] {
    const tables = { meshBDD: this.meshes, materialBDD: this.materials, shapeBDD: this.shapes }
    const tag = (text: string): Uint8Array => new TextEncoder().encode(`\t<${text}>\n`)
    return Object.entries(tables).flatMap(([name, rows]) => [tag(name), rows.toBytes(), tag(`/${name}`)])
  }

  /** The mesh takes the Id of the shape that is added next. */
  private addMesh(mesh: ReferenceMesh): number {
    const name = escapeXml(mesh.name, this.file)
    this.meshes.text(`\t\t<mesh name="${name}" shape="" Id="${this.count}" enableScale="${mesh.tapers}">\n`)
    writeMeshParts(this.meshes, mesh, CENTIMETRES_PER_METRE)
    this.meshes.text('\t\t</mesh>\n')
    checkSize(this.file, this.meshes.length)
    return this.count
  }

  private addShape(name: string, meshId: number, material: Material): number {
    const id = this.count++
    const row = (element: string, text: unknown): string => `\t\t\t<${element}>${text}</${element}>\n`
    const colors = COLOR_PARTS.map((part) => row(part, material[part].join(' '))).join('')
    this.materials.text(`\t\t<material Id="${id}">\n${colors}${row('shininess', material.shininess)}\t\t</material>\n`)
    const parts = row('name', escapeXml(name, this.file)) + row('meshIndex', meshId) + row('materialIndex', id)
    this.shapes.text(`\t\t<shape Id="${id}">\n${parts}\t\t</shape>\n`)
    return id
  }
}
