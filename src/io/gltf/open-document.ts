import { Accessor, type Document, GLB_BUFFER, type GLTF, type JSONDocument, Logger, WebIO } from '@gltf-transform/core'
import { EXTMeshGPUInstancing, EXTMeshoptCompression, KHRMeshQuantization } from '@gltf-transform/extensions'
import { LARGEST_FILE } from '../limits.ts'
import { badMesh, quote } from '../meshes/import-mesh.ts'
import { decodeText } from '../text/decode.ts'

const EXTENSIONS = [EXTMeshGPUInstancing, EXTMeshoptCompression, KHRMeshQuantization]
const KNOWN: string[] = EXTENSIONS.map((extension) => extension.EXTENSION_NAME)
const APPEARANCE_ONLY = /_(materials?|textures?|lights?)_/
/** "glTF", as a little-endian word. */
const MAGIC = 0x46546c67

/** Reads the geometry of a glTF file, once its counts and ranges are known to be safe to act on. */
export async function openDocument(source: Uint8Array | string, file: string): Promise<Document> {
  const { json, resources } = unpack(source, file)
  if (!String(json.asset?.version).startsWith('2.')) throw badMesh(file, 'this is not glTF 2. Export it as glTF 2.0.')
  const needed = json.extensionsRequired?.find((name) => !KNOWN.includes(name) && !APPEARANCE_ONLY.test(name))
  if (needed)
    throw badMesh(file, `it needs the extension ${quote(needed)}. Export it without that compression or feature.`)
  const outside = json.buffers?.find(({ uri }) => uri !== undefined && !uri.startsWith('data:'))
  if (outside) throw badMesh(file, `its data is in another file, ${quote(outside.uri)}. Export it as one .glb.`)
  checkRanges(json, file)
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS)
  if (json.extensionsUsed?.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder')
    await MeshoptDecoder.ready
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder })
  }
  return io.readJSON({ json: geometryOf(json), resources })
}

function unpack(source: Uint8Array | string, file: string): JSONDocument {
  const bytes = typeof source === 'string' ? new Uint8Array(0) : source
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  if (bytes.length < 4 || view.getUint32(0, true) !== MAGIC) {
    const text = decodeText(source, file)
    if (!text.trimStart().startsWith('{')) throw badMesh(file, 'this is neither a GLB nor glTF text. Check its format.')
    return { json: JSON.parse(text), resources: {} }
  }
  if (bytes.length < 20 || view.getUint32(8, true) > bytes.length) {
    throw badMesh(file, 'the GLB is cut short. Copy or export it again.')
  }
  const jsonEnd = 20 + view.getUint32(12, true)
  const json = JSON.parse(new TextDecoder().decode(bytes.subarray(20, jsonEnd)))
  const binary = new Uint8Array(bytes.subarray(jsonEnd + 8))
  if (json.buffers?.[0] && !json.buffers[0].uri && !(json.buffers[0].byteLength <= binary.length)) {
    throw badMesh(file, 'the binary part of the GLB is cut short. Copy or export it again.')
  }
  return { json, resources: { [GLB_BUFFER]: binary } }
}

/** The library trusts these numbers: it would allocate any count, and read past a view into its neighbour. */
function checkRanges({ accessors = [], bufferViews = [], buffers = [] }: GLTF.IGLTF, file: string): void {
  const isSize = (value: number): boolean => Number.isInteger(value) && value >= 0
  let total = 0
  for (const [at, { buffer, byteOffset = 0, byteLength, extensions }] of bufferViews.entries()) {
    const packed = extensions?.[EXTMeshoptCompression.EXTENSION_NAME] as
      | { count: number; byteStride: number }
      | undefined
    if (packed) total += Math.abs(packed.count * packed.byteStride)
    if (isSize(byteOffset) && isSize(byteLength) && byteOffset + byteLength <= buffers[buffer]?.byteLength) continue
    throw badMesh(file, `buffer view ${at} reaches outside its buffer. Export the file again.`)
  }
  for (const [at, { bufferView, byteOffset = 0, count, type, componentType, sparse }] of accessors.entries()) {
    const size = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType)
    const view = bufferView === undefined ? { byteLength: Infinity, byteStride: size } : bufferViews[bufferView]
    const end = byteOffset + (count - 1) * (view?.byteStride ?? size) + size
    total += count * size
    if (isSize(count) && isSize(byteOffset) && end <= view?.byteLength && (sparse?.count ?? 0) <= count) continue
    throw badMesh(file, `accessor ${at} reaches outside its buffer view. Export the file again.`)
  }
  if (!(total <= LARGEST_FILE))
    throw badMesh(file, `it unpacks to over ${LARGEST_FILE / 2 ** 20} MB. Simplify the mesh.`)
}

/** Leaves out all that could cite an image or another file. */
function geometryOf(json: GLTF.IGLTF): GLTF.IGLTF {
  const { asset, scene, scenes, meshes, accessors, bufferViews, buffers } = json
  const isKnown = (name: string): boolean => KNOWN.includes(name)
  return {
    ...{ asset: { ...asset, version: '2.0' }, scene, scenes, meshes, accessors, bufferViews, buffers },
    nodes: json.nodes?.map((node) => ({ ...node, skin: undefined, camera: undefined })),
    materials: json.materials?.map(({ alphaMode, pbrMetallicRoughness }) => ({
      alphaMode,
      pbrMetallicRoughness: { baseColorFactor: pbrMetallicRoughness?.baseColorFactor },
    })),
    extensionsUsed: json.extensionsUsed?.filter(isKnown),
    extensionsRequired: json.extensionsRequired?.filter(isKnown),
  }
}
