import { type Document, VertexLayout, WebIO } from '@gltf-transform/core'
import { EXTMeshGPUInstancing } from '@gltf-transform/extensions'
import { joinBytes } from '../tables/text-buffer.ts'

const utf8 = new TextEncoder()
/** A multiple of three, so that the pieces need no padding between them. */
const PIECE = 3 << 12

function createWriter(): WebIO {
  return new WebIO().registerExtensions([EXTMeshGPUInstancing]).setVertexLayout(VertexLayout.SEPARATE)
}

export function encodeGlb(document: Document): Promise<Uint8Array> {
  return createWriter().writeBinary(document)
}

/** JSON with its one buffer inside it, as a data URI. The buffer is never held as one string. */
export async function encodeGltf(document: Document): Promise<Uint8Array> {
  const { json, resources } = await createWriter().writeJSON(document)
  const [bytes] = Object.values(resources)
  const opening = `{"buffers":[{"byteLength":${bytes.length},"uri":"data:application/octet-stream;base64,`
  const pieces = [utf8.encode(opening)]
  for (let at = 0; at < bytes.length; at += PIECE) {
    pieces.push(utf8.encode(btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + PIECE)))))
  }
  pieces.push(utf8.encode(`"}],${JSON.stringify({ ...json, buffers: undefined }).slice(1)}\n`))
  return joinBytes(pieces)
}
