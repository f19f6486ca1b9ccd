import { PhytomerError } from '../../error.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { badMesh, finishImport, type MeshImportOptions, startImport } from '../meshes/import-mesh.ts'

/**
 * The default scene of a GLB, or of a `.gltf` that holds its own data, as one reference mesh. Transforms and instances
 * are applied. Textures, skins and animations are not read, and nothing is fetched.
 */
export async function readGltf(source: Uint8Array | string, options: MeshImportOptions = {}): Promise<ReferenceMesh> {
  const file = startImport('readGltf', source, options, 'mesh.glb')
  const [{ openDocument }, { flattenScene }] = await Promise.all([
    import('./open-document.ts'),
    import('./flatten-scene.ts'),
  ])
  try {
    return finishImport(flattenScene(await openDocument(source, file), file), file, {
      ...options,
      up: options.up ?? 'y',
    })
  } catch (cause) {
    if (cause instanceof PhytomerError) throw cause
    throw badMesh(file, 'the glTF data is damaged. Export it again, or check it with the Khronos validator.', { cause })
  }
}
