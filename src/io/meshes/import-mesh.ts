import { PhytomerError } from '../../error.ts'
import { createMaterial, type Material } from '../../geometry/material.ts'
import { createReferenceMesh, type ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { checkOptions, choose } from '../../options.ts'
import { checkSize } from '../limits.ts'
import { toUnitRange } from './organs.ts'

/** How a mesh file becomes a reference mesh. */
export interface MeshImportOptions {
  /** The file's name, for messages. */
  file?: string
  /** Default: the file's name, without its folder and extension. */
  name?: string
  /** Default: a matt one with the file's mean colour, if it has colours. */
  material?: Material
  /** Whether an organ's taper applies to the mesh. Default: false. */
  tapers?: boolean
  /** The file's vertical axis, which becomes z. Default: `y` for glTF, otherwise `z`. */
  up?: 'y' | 'z'
}

/** What a reader found. A list that does not cover every vertex is dropped. */
export interface MeshDraft {
  readonly positions: number[]
  readonly triangles: number[]
  readonly normals: number[]
  readonly textureCoordinates: number[]
  /** Sums of red, green, blue and alpha in sRGB, and then the number of colours summed. */
  readonly colorSums: number[]
}

const TURNS = {
  y: (vectors: number[]) => vectors.map((value, at) => [value, 0 - vectors[at + 1], vectors[at - 1]][at % 3]),
  z: (vectors: number[]) => vectors,
}

/** Checks a reader's arguments, and returns the name to use in messages. */
export function startImport(
  caller: string,
  source: Uint8Array | string,
  options: MeshImportOptions,
  file: string,
): string {
  checkOptions(caller, options, ['file', 'name', 'material', 'tapers', 'up'])
  if (typeof source !== 'string' && !ArrayBuffer.isView(source)) {
    throw new PhytomerError('bad-option', `${caller} takes the content of a file, as a Uint8Array.`)
  }
  checkSize(options.file ?? file, source.length)
  return options.file ?? file
}

export function createDraft(): MeshDraft {
  return { positions: [], triangles: [], normals: [], textureCoordinates: [], colorSums: [0, 0, 0, 0, 0] }
}

export function addColor({ colorSums }: MeshDraft, channels: readonly number[]): void {
  for (let at = 0; at < 4; at++) colorSums[at] += toUnitRange(channels[at] ?? 1)
  colorSums[4]++
}

export function finishImport(draft: MeshDraft, file: string, options: MeshImportOptions): ReferenceMesh {
  const { positions, triangles, normals, textureCoordinates, colorSums } = draft
  if (triangles.length === 0) {
    throw badMesh(file, 'there are no faces. A point cloud or a curve must be made into a surface first.')
  }
  const turn = choose('up axis', options.up ?? 'z', TURNS)
  const covers = (values: number[], size: number): boolean =>
    3 * values.length === size * positions.length && values.every(Number.isFinite) && values.some(Boolean)
  const [red, green, blue, alpha] = colorSums.map((sum) => sum / colorSums[4])
  return createReferenceMesh(
    { positions: turn(positions), triangles },
    {
      name: options.name ?? file.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, ''),
      material: options.material ?? createMaterial(colorSums[4] > 0 ? { diffuse: [red, green, blue, alpha] } : {}),
      normals: covers(normals, 3) ? turn(normals) : undefined,
      textureCoordinates: covers(textureCoordinates, 2) ? textureCoordinates : undefined,
      tapers: options.tapers,
    },
  )
}

/** `place` is the file, with its line if one is to blame. */
export function badMesh(place: string, message: string, options?: ErrorOptions): PhytomerError {
  return new PhytomerError('bad-mesh-file', `${place}: ${message}`, options)
}

/** A piece of a file, cut short and escaped for a message. */
export function quote(token: string | undefined): string {
  return JSON.stringify((token ?? '').slice(0, 40))
}
