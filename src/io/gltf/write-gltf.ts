import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { checkOptions, type OneOrMany } from '../../options.ts'
import { EXPORT_OPTIONS, listOrgans, type MeshExportOptions } from '../meshes/organs.ts'

/** How `writeGlb` and `writeGltf` write organs. */
export interface GltfOptions extends MeshExportOptions {
  /** Writes every organ's vertices out, for importers that lack `EXT_mesh_gpu_instancing`. Default: false. */
  baked?: boolean
}

/**
 * One or several subtrees as binary glTF, y up. Organs of one shape and colour are instances of one mesh. Each
 * instance, and each baked vertex, has its node's id in the attribute `_NODE_ID`. Leave the world as it is until done.
 */
export function writeGlb(
  world: World,
  nodes: NodeEntity | readonly NodeEntity[],
  options: GltfOptions = {},
): Promise<Uint8Array> {
  return write('encodeGlb', world, nodes, options)
}

/** The same as `writeGlb`, as one self-contained `.gltf` file. */
export function writeGltf(
  world: World,
  nodes: NodeEntity | readonly NodeEntity[],
  options: GltfOptions = {},
): Promise<Uint8Array> {
  return write('encodeGltf', world, nodes, options)
}

async function write(
  encoder: 'encodeGlb' | 'encodeGltf',
  world: World,
  nodes: OneOrMany<NodeEntity>,
  options: GltfOptions,
): Promise<Uint8Array> {
  checkOptions('The glTF writer', options, [...EXPORT_OPTIONS, 'baked'])
  const [{ buildDocument }, encoders] = await Promise.all([
    import('./build-document.ts'),
    import('./encode-document.ts'),
  ])
  const organs = listOrgans(world, nodes, options)
  if (organs.some(({ node }) => Math.fround(world.nodes.id[node]) !== world.nodes.id[node])) {
    const message = 'glTF holds node ids as 32-bit reals, so those above 16,777,216 are rounded. PLY keeps them exact.'
    options.onWarning?.({ code: 'rounded-ids', message })
  }
  return encoders[encoder](buildDocument(world, organs, options.baked ?? false))
}
