import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import {
  addColor,
  badMesh,
  createDraft,
  finishImport,
  type MeshDraft,
  type MeshImportOptions,
  startImport,
} from '../meshes/import-mesh.ts'
import { addPolygon } from '../meshes/polygons.ts'
import type { Element } from './header.ts'
import { openPly, type Values } from './values.ts'

/** Each quantity, in every spelling that is in use. */
const SPELLINGS = {
  position: ['x y z'],
  normal: ['nx ny nz', 'normal_x normal_y normal_z'],
  texture: ['s t', 'u v', 'texture_u texture_v'],
  color: ['red green blue', 'diffuse_red diffuse_green diffuse_blue', 'r g b'],
}
const CORNER_LISTS = ['vertex_indices', 'vertex_index']

/** A PLY, in text or binary, as a reference mesh. Elements other than vertices and faces are passed over. */
export function readPly(source: Uint8Array | string, options: MeshImportOptions = {}): ReferenceMesh {
  const file = startImport('readPly', source, options, 'mesh.ply')
  const { header, values } = openPly(source, file)
  const [vertices, ...others] = header.elements.filter(({ name }) => name === 'vertex')
  if (!vertices || others.length > 0 || !findProperties(vertices, 'position')) {
    throw badMesh(file, 'the header needs one vertex element, with the properties x, y and z. Export the mesh again.')
  }
  const draft = createDraft()
  const faces: number[][] = []
  for (const element of header.elements) {
    const color = findProperties(element, 'color')
    const use = element === vertices ? vertexReader(element, draft, values) : undefined
    forEachRecord(element, values, (scalars, corners) => {
      use?.(scalars)
      if (element.name === 'face' && corners) faces.push(checkCorners(corners, vertices.count, values))
      if (color)
        addColor(
          draft,
          color.map((at) => scalars[at] / element.properties[at].type.full),
        )
    })
  }
  values.finish()
  for (const corners of faces) addPolygon(draft, corners, () => file)
  return finishImport(draft, file, options)
}

function findProperties({ properties }: Element, quantity: keyof typeof SPELLINGS): number[] | undefined {
  return SPELLINGS[quantity]
    .map((names) => names.split(' ').map((name) => properties.findIndex((property) => property.name === name)))
    .find((places) => !places.includes(-1))
}

function forEachRecord(element: Element, values: Values, visit: (scalars: number[], corners?: number[]) => void): void {
  const { count, properties } = element
  const scalars = properties.map(() => Number.NaN)
  for (let record = 0; record < count && properties.length > 0; record++) {
    let corners: number[] | undefined
    for (let at = 0; at < properties.length; at++) {
      const { name, type, lengthType } = properties[at]
      if (!lengthType) {
        scalars[at] = values.next(type)
        continue
      }
      const items: number[] = []
      for (let left = values.next(lengthType); left > 0; left--) items.push(values.next(type))
      if (CORNER_LISTS.includes(name)) corners = items
    }
    visit(scalars, corners)
  }
}

function vertexReader(element: Element, draft: MeshDraft, values: Values): (scalars: number[]) => void {
  const position = findProperties(element, 'position') ?? []
  const normal = findProperties(element, 'normal') ?? []
  const texture = findProperties(element, 'texture') ?? []
  return (scalars) => {
    for (const at of position) {
      if (!Number.isFinite(scalars[at])) {
        const vertex = Math.floor(draft.positions.length / 3)
        throw badMesh(values.place(), `vertex ${vertex} has the coordinate ${scalars[at]}. Give it a finite one.`)
      }
      draft.positions.push(scalars[at])
    }
    for (const at of normal) draft.normals.push(scalars[at])
    for (const at of texture) draft.textureCoordinates.push(scalars[at])
  }
}

function checkCorners(corners: number[], vertices: number, values: Values): number[] {
  if (corners.length < 3) {
    throw badMesh(values.place(), `a face has ${corners.length} corners. Give it at least three, or remove it.`)
  }
  const stray = corners.find((corner) => !Number.isInteger(corner) || corner < 0 || corner >= vertices)
  if (stray === undefined) return corners
  throw badMesh(values.place(), `a face cites vertex ${stray}, but there are ${vertices}. They count from 0.`)
}
