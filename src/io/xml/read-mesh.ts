import type { Mesh } from '../../geometry/mesh.ts'
import type { Scope, XmlDocument } from './read-xml.ts'
import { readNumbers } from './values.ts'

/** A mesh as OPF and GWA both write it, checked and in metres. */
export interface MeshParts extends Mesh {
  readonly normals?: Float64Array
  readonly textureCoordinates?: Float64Array
}

/** The scope of a `mesh` element. Its coordinates are divided by `unitsPerMetre`; unknown children go to `other`. */
export function meshScope(
  document: XmlDocument,
  unitsPerMetre: number,
  other: (name: string, text: string) => void,
  done: (mesh: MeshParts) => void,
): Scope {
  const lists = new Map<string, number[]>([
    ['points', []],
    ['normals', []],
    ['textureCoords', []],
  ])
  const faces: Faces = { triangles: [], largest: -1, elementOfLargest: 0 }
  return {
    open: (name) => (name === 'faces' ? facesScope(document, faces) : undefined),
    leaf(name, text) {
      const list = lists.get(name)
      if (list) readNumbers(document, name, text, list)
      else other(name, text)
    },
    close() {
      const [points, normals, textureCoordinates] = lists.values()
      checkPoints(document, points, faces)
      done({
        positions: new Float64Array(points).map((coordinate) => coordinate / unitsPerMetre),
        triangles: new Uint32Array(faces.triangles),
        normals: ifItFits(document, 'normals', normals, points.length, 'computed afresh'),
        textureCoordinates: ifItFits(
          document,
          'textureCoords',
          textureCoordinates,
          (2 * points.length) / 3,
          'left out',
        ),
      })
    },
  }
}

interface Faces {
  readonly triangles: number[]
  largest: number
  elementOfLargest: number
}

function facesScope(document: XmlDocument, faces: Faces): Scope {
  const readIndices = (name: string, text: string): number[] => {
    const indices = readNumbers(document, name, text)
    for (const index of indices) {
      if (!Number.isInteger(index) || index < 0) {
        throw document.error('bad-mesh', `${index} is not a vertex index. Give a whole number from 0.`)
      }
      if (index <= faces.largest) continue
      faces.largest = index
      faces.elementOfLargest = document.element
    }
    return indices
  }
  return {
    leaf(name, text) {
      if (name !== 'face') return document.ignore(name)
      const polygon = readIndices(name, text)
      if (polygon.length < 3)
        throw document.error('bad-count', `this face has ${polygon.length} vertices. It needs 3 or more.`)
      for (let at = 2; at < polygon.length; at++) faces.triangles.push(polygon[0], polygon[at - 1], polygon[at])
    },
    text(text) {
      const indices = readIndices('faces', text)
      if (indices.length % 3 !== 0) {
        throw document.error('bad-count', `faces has ${indices.length} indices. It needs 3 for each triangle.`)
      }
      for (const index of indices) faces.triangles.push(index)
    },
  }
}

function checkPoints(document: XmlDocument, points: number[], { largest, elementOfLargest }: Faces): void {
  if (points.length % 3 !== 0) {
    throw document.error('bad-count', `this mesh's points has ${points.length} numbers. It needs 3 for each vertex.`)
  }
  if (!points.every(Number.isFinite))
    throw document.error('bad-mesh', 'a point of this mesh is not finite. Correct it.')
  if (largest < points.length / 3) return
  const cause = `a face cites vertex ${largest}, but its mesh has ${points.length / 3} vertices, numbered from 0.`
  throw document.error('bad-mesh', cause, elementOfLargest)
}

function ifItFits(
  document: XmlDocument,
  name: string,
  list: number[],
  length: number,
  fate: string,
): Float64Array | undefined {
  if (list.length === 0) return undefined
  if (list.length === length && list.every(Number.isFinite)) return new Float64Array(list)
  const fault = list.length === length ? 'are not all finite' : `have ${list.length} numbers instead of ${length}`
  document.warn('bad-mesh', `this mesh's ${name} ${fault}, and are ${fate}.`)
  return undefined
}
