import { NONE } from '../../components/nodes.ts'
import { createWorld, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { isReferenceMesh, type ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { addNode } from '../../graph/add-node.ts'
import { maps } from '../../math/index.ts'
import { checkOptions } from '../../options.ts'
import { setOrgan } from '../../systems/shapes/set-organ.ts'
import { updateGeometry } from '../../systems/update-geometry.ts'
import type { Label, Snapshot } from '../snapshot/snapshot.ts'
import { type SnapshotOptions, subjectOf, takeSnapshot } from '../snapshot/take-snapshot.ts'

/** `color` is one colour, a list with one for each mesh, or a record by name. `root` and `filter` choose a world's organs. */
export type GalleryOptions = Pick<SnapshotOptions, 'color' | 'root' | 'filter'>

export const GALLERY_OPTIONS = ['color', 'root', 'filter']

/** Each mesh starts this many times as far along x as the last one ends. */
const SPREAD = 1.1

/** Reference meshes side by side along x, with their names, for a renderer to show: those listed, or those a world uses. */
export function takeGallery(source: World | readonly ReferenceMesh[], options: GalleryOptions = {}): Snapshot {
  checkOptions('takeGallery', options, Array.isArray(source) ? ['color'] : GALLERY_OPTIONS)
  const meshes = [...new Set(Array.isArray(source) ? source : meshesOf(source as World, options))]
  if (!meshes.every(isReferenceMesh)) {
    throw new PhytomerError('bad-source', 'A gallery is of a world, or of a list of reference meshes.')
  }
  const shelf = createWorld()
  const labels: Label[] = []
  const [front, floor] = [1, 2].map((axis) =>
    meshes.reduce((least, { bounds }) => Math.min(least, bounds.min[axis]), 0),
  )
  let offset = 0
  for (const mesh of meshes) {
    const { min, max } = mesh.bounds
    const transformation = maps.place({ translate: [offset, 0, 0] })
    setOrgan(shelf, addNode(shelf, undefined, { symbol: 'Mesh' }), mesh, { transformation })
    labels.push({ text: mesh.name, position: [offset + (min[0] + max[0]) / 2, front, floor] })
    offset = SPREAD * (offset + max[0])
  }
  const snapshot = takeSnapshot(shelf, { color: options.color })
  for (const { nodes } of snapshot.batches) nodes.fill(NONE)
  return { ...snapshot, figure: { azimuth: -90, elevation: 45, scene: { background: 'white' }, labels } }
}

function meshesOf(world: World, options: GalleryOptions): unknown[] {
  if (!world?.geometry) return [world]
  updateGeometry(world)
  const { meshes, mesh } = world.geometry
  return subjectOf(world, options)
    .drawn()
    .map((node) => meshes[mesh[node]])
}
