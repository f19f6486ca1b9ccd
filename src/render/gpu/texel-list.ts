import type { Regl, Texture2D } from 'regl'
import { LIST_COLUMNS } from '../shaders/pieces.ts'
import { createDataTexture, uploadRows } from './batch-textures.ts'
import type { Resource } from './resources.ts'

/** A list of vectors of four numbers in a texture, which `listed` reads in a shader. It grows as it must. */
export class TexelList implements Resource {
  texture: Texture2D
  readonly #regl: Regl

  constructor(regl: Regl) {
    this.#regl = regl
    this.texture = createDataTexture(regl, LIST_COLUMNS, 1, 'float')
  }

  write(numbers: Float32Array): void {
    const rowSize = 4 * LIST_COLUMNS
    const rows = Math.ceil(numbers.length / rowSize)
    if (rows > this.texture.height) {
      const taller = createDataTexture(this.#regl, LIST_COLUMNS, 2 ** Math.ceil(Math.log2(rows)), 'float')
      this.texture.destroy()
      this.texture = taller
    }
    const padded = new Float32Array(rows * rowSize)
    padded.set(numbers)
    if (rows > 0) uploadRows(this.texture, padded, 0, rows)
  }

  destroy(): void {
    this.texture.destroy()
  }
}
