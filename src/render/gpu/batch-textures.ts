import type { Regl, Texture2D } from 'regl'
import { PhytomerError } from '../../error.ts'
import { changedRanges, PAGE_SIZE } from '../../systems/instances/buffers.ts'
import { VERTEX_COLOR_COLUMNS } from '../shaders/organ-vertex.ts'
import type { StagedBatch } from '../stage/stage.ts'
import { createMeshPack, type MeshPack } from './mesh-pack.ts'
import type { Resource } from './resources.ts'

/** A batch on the GPU. Each texture is made, and brought up to date, only when a draw asks for it. */
export interface BatchTextures extends Resource {
  readonly pack: MeshPack
  /** The organs in a row of a texture, and the rows. */
  readonly grid: [number, number]
  poses(revision: number): Texture2D
  previousPoses(revision: number): Texture2D
  feet(revision: number): Texture2D
  colors(): Texture2D
  vertexColors(): Texture2D
}

interface Upload {
  readonly texture: Texture2D
  /** The stage's revision when the texture was last brought up to date. */
  revision: number
}

export function createDataTexture(regl: Regl, width: number, height: number, type: 'float' | 'uint8'): Texture2D {
  if (height > regl.limits.maxTextureSize) {
    throw new PhytomerError(
      'too-large',
      `The scene needs a texture of ${height} rows, and this GPU allows ${regl.limits.maxTextureSize}. Draw fewer plants.`,
    )
  }
  return regl.texture({ width, height, type, format: 'rgba' })
}

export function createBatchTextures(regl: Regl, batch: StagedBatch): BatchTextures {
  const room = batch.nodes.length
  const columns = Math.min(room, PAGE_SIZE)
  const pack = createMeshPack(regl, batch.mesh, room)
  const uploads = new Map<string, Upload>()
  const uploadNamed = (name: string, width: number, height: number, type: 'float' | 'uint8'): Upload => {
    const upload = uploads.get(name) ?? { texture: createDataTexture(regl, width, height, type), revision: -1 }
    uploads.set(name, upload)
    return upload
  }
  const paged = (name: string, data: Float32Array, pageRevisions: Uint32Array, revision: number): Texture2D => {
    const width = (columns * data.length) / (4 * room)
    const upload = uploadNamed(name, width, room / columns, 'float')
    if (upload.revision === revision) return upload.texture
    for (const [first, end] of changedRanges({ ...batch, pageRevisions }, upload.revision)) {
      uploadRows(upload.texture, data, first / columns, Math.ceil(end / columns))
    }
    upload.revision = revision
    return upload.texture
  }
  const whole = (name: string, bytes: Uint8Array, width: number, texels: number): Texture2D => {
    const upload = uploadNamed(name, width, Math.ceil(texels / width), 'uint8')
    if (upload.revision === batch.colorRevision) return upload.texture
    const rows = Math.ceil(bytes.length / (4 * width))
    const padded = new Uint8Array(4 * width * rows)
    padded.set(bytes)
    uploadRows(upload.texture, padded, 0, rows)
    upload.revision = batch.colorRevision
    return upload.texture
  }
  return {
    pack,
    grid: [columns, room / columns],
    poses: (revision) => paged('poses', batch.data, batch.pageRevisions, revision),
    previousPoses: (revision) => paged('previous', batch.previous as Float32Array, batch.previousRevisions, revision),
    feet: (revision) => paged('feet', batch.feet, batch.pageRevisions, revision),
    colors: () => whole('colors', batch.colors as Uint8Array, columns, room),
    vertexColors: () =>
      whole(
        'vertices',
        batch.vertexColors as Uint8Array,
        VERTEX_COLOR_COLUMNS,
        (room * batch.mesh.positions.length) / 3,
      ),
    destroy() {
      pack.destroy()
      for (const { texture } of uploads.values()) texture.destroy()
    },
  }
}

/** Sends rows `first` to `end` − 1 of an array that is laid out like the texture. */
export function uploadRows(texture: Texture2D, data: Float32Array | Uint8Array, first: number, end: number): void {
  const { width } = texture
  texture.subimage({ width, height: end - first, data: data.subarray(4 * width * first, 4 * width * end) }, 0, first)
}
