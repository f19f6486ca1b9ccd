import { DRAW, markNode } from '../../components/changes.ts'
import { assignMesh } from '../../components/geometry.ts'
import type { World } from '../../components/world.ts'
import { areMeshesEqual } from '../../geometry/mesh-equality.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { crc32 } from './crc32.ts'
import type { SavedShapes } from './format.ts'

/**
 * Gives every node the mesh that it was saved with, even where a function would now choose another. A mesh that the
 * world has made again, or had before (`own`), stands for its copy in the file, so that later organs share it too.
 */
export function settleMeshes(
  world: World,
  saved: SavedShapes,
  entities: Int32Array,
  own: readonly ReferenceMesh[],
): void {
  const { geometry } = world
  const copies = new Set(saved.meshes)
  const originals = new Map<number, ReferenceMesh[]>()
  for (const mesh of new Set([...geometry.meshNumbers.keys(), ...own])) {
    if (copies.has(mesh)) continue
    const key = keyOf(mesh)
    const alike = originals.get(key) ?? []
    originals.set(key, alike)
    alike.push(mesh)
  }
  const meshes = saved.meshes.map((copy) => {
    const alike = originals.get(keyOf(copy)) ?? []
    const at = alike.findIndex((mesh) => areMeshesEqual(mesh, copy))
    return at < 0 ? copy : alike.splice(at, 1)[0]
  })
  for (let number = 0; number < entities.length; number++) {
    const node = entities[number]
    const mesh = meshes[saved.mesh[number]]
    if (geometry.meshes[geometry.mesh[node]] === mesh) continue
    assignMesh(geometry, node, mesh)
    markNode(world, node, DRAW)
  }
}

function keyOf({ positions }: ReferenceMesh): number {
  return crc32(new Uint8Array(positions.buffer, positions.byteOffset, positions.byteLength))
}
