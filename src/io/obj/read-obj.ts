import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import {
  addColor,
  badMesh,
  createDraft,
  finishImport,
  type MeshDraft,
  type MeshImportOptions,
  quote,
  startImport,
} from '../meshes/import-mesh.ts'
import { addPolygon } from '../meshes/polygons.ts'
import { decodeText } from '../text/decode.ts'
import { parseDecimal } from '../text/numbers.ts'

interface Reading {
  readonly draft: MeshDraft
  /** The lists that a face's corners cite. */
  readonly lists: Record<'v' | 'vt' | 'vn', number[]>
  /** The vertex made for each distinct corner. */
  readonly vertices: Map<number | string, number>
  place(): string
}

const STATEMENTS = new Map<string, (reading: Reading, words: string[]) => void>([
  ['v', readVertex],
  ['vt', (reading, words) => reading.lists.vt.push(...readNumbers(reading, [words[0], words[1] ?? '0'], 2))],
  // Some exporters write nan for the normal of a collapsed face; the normals are then computed afresh.
  ['vn', ({ lists }, words) => lists.vn.push(...[0, 1, 2].map((at) => toNumber(words[at])))],
  ['f', readFace],
])

/** A Wavefront OBJ as one reference mesh. All objects and groups are joined; material libraries are not read. */
export function readObj(source: Uint8Array | string, options: MeshImportOptions = {}): ReferenceMesh {
  const file = startImport('readObj', source, options, 'mesh.obj')
  const lines = decodeText(source, file).split('\n')
  let line = 0
  const reading: Reading = {
    draft: createDraft(),
    lists: { v: [], vt: [], vn: [] },
    vertices: new Map(),
    place: () => `${file}:${line}`,
  }
  let continued = ''
  for (const raw of lines) {
    line++
    const text = raw.split('#', 1)[0].trim()
    if (text.endsWith('\\') && line < lines.length) {
      continued += `${text.slice(0, -1)} `
      continue
    }
    const [keyword, ...words] = (continued + text).trim().split(/\s+/)
    continued = ''
    STATEMENTS.get(keyword.toLowerCase())?.(reading, words)
  }
  return finishImport(reading.draft, file, options)
}

/** Words are parted by spaces, so a comma can only be a decimal one. */
function toNumber(word = ''): number {
  return parseDecimal(word.replace(',', '.'))
}

function readNumbers({ place }: Reading, words: string[], count: number): number[] {
  return Array.from({ length: count }, (_, at) => {
    const value = toNumber(words[at])
    if (Number.isFinite(value)) return value
    const found = words[at] === undefined ? 'the line ends' : `${quote(words[at])} is there`
    throw badMesh(place(), `${count} numbers are needed, but ${found}. Correct the line, or export the mesh again.`)
  })
}

function readVertex(reading: Reading, words: string[]): void {
  reading.lists.v.push(...readNumbers(reading, words, 3))
  if (words.length < 6) return
  const channels = readNumbers(reading, words, 6).slice(3)
  addColor(reading.draft, channels.some((value) => value > 1) ? channels.map((value) => value / 255) : channels)
}

function readFace(reading: Reading, words: string[]): void {
  if (words.length < 3) {
    throw badMesh(reading.place(), `a face has ${words.length} corners. Give it at least three, or remove the line.`)
  }
  const corners = words.map((word) => vertexOfCorner(reading, word))
  addPolygon(reading.draft, corners, reading.place)
}

function vertexOfCorner(reading: Reading, corner: string): number {
  const { draft, lists, vertices } = reading
  const [position, texture, normal] = corner.split('/')
  const v = resolve(reading, 'v', position, 3)
  const vt = texture && lists.vt.length > 0 ? resolve(reading, 'vt', texture, 2) : -1
  const vn = normal && lists.vn.length > 0 ? resolve(reading, 'vn', normal, 3) : -1
  const key = vt < 0 && vn < 0 ? v : `${v} ${vt} ${vn}`
  let vertex = vertices.get(key)
  if (vertex === undefined) {
    vertex = vertices.size
    vertices.set(key, vertex)
    draft.positions.push(lists.v[v], lists.v[v + 1], lists.v[v + 2])
    if (vt >= 0) draft.textureCoordinates.push(lists.vt[vt], lists.vt[vt + 1])
    if (vn >= 0) draft.normals.push(lists.vn[vn], lists.vn[vn + 1], lists.vn[vn + 2])
  }
  return vertex
}

/** Where a cited entry starts in its list. Entries count from 1, or backwards from −1. */
function resolve({ lists, place }: Reading, list: keyof Reading['lists'], word: string, size: number): number {
  const count = lists[list].length / size
  const cited = parseDecimal(word)
  const entry = cited < 0 ? count + cited : cited - 1
  if (Number.isInteger(entry) && entry >= 0 && entry < count) return size * entry
  throw badMesh(
    place(),
    `a face cites ${list} ${quote(word)}, but ${count} "${list}" lines come before it. They count from 1.`,
  )
}
