import { DataTexture, FloatType, type IUniform, RGBAFormat, UnsignedByteType } from 'three'

export type TextureUniform = IUniform<DataTexture | null>

/** Puts RGBA texels into a uniform's texture, row by row. The texture is replaced by a taller one when it is full. */
export function writeTexelRows(uniform: TextureUniform, texels: Float32Array | Uint8Array, columns: number): void {
  const rows = 2 ** Math.ceil(Math.log2(Math.max(texels.length / (4 * columns), 1)))
  if (!uniform.value || uniform.value.image.height < rows) {
    uniform.value?.dispose()
    const [List, type] = texels instanceof Float32Array ? [Float32Array, FloatType] : [Uint8Array, UnsignedByteType]
    uniform.value = new DataTexture(new List(4 * columns * rows), columns, rows, RGBAFormat, type)
  }
  uniform.value.image.data?.set(texels)
  uniform.value.needsUpdate = true
}
