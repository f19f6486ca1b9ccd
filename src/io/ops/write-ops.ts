import { NO_MESH } from '../../components/geometry.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { tableOf, type World } from '../../components/world.ts'
import { getAttribute } from '../../graph/attributes.ts'
import { childrenOf } from '../../graph/fields.ts'
import { listSubtree } from '../../graph/traverse.ts'
import { invertMatrix } from '../../math/matrix.ts'
import { displayCopies } from '../../systems/copies/copies.ts'
import { SOURCE_ID } from '../draft.ts'
import { writeGwa } from '../gwa/write-gwa.ts'
import { writeOpf } from '../opf/write-opf.ts'
import { normalizePath, resolvePath } from '../paths.ts'
import { forEachValue, itemsOf, type Subject, warnOfLoss, warnOfLostCopies } from '../subject.ts'
import { confinePath, ObjectFiles } from './object-files.ts'
import { matrixOfPlacement } from './placement.ts'
import { TERRAIN } from './read-ops.ts'
import type { SceneRow } from './read-table.ts'
import { rowOf, writeSceneTable } from './write-table.ts'

/** Writes a scene: its objects' files, each by its path, and last the table. A lone plant is a scene of one object. */
export function writeOps(subject: Subject): Map<string, Uint8Array> {
  const { world, nodes, report } = subject
  const [root] = nodes
  const { originalOf, ofOriginal } = displayCopies(world)
  const isScene = world.nodes.scale[root] === 0 && !isGwa(world, root) && !ofOriginal.get(root)?.size
  const terrain = isScene ? terrainOf(subject) : undefined
  const roots = isScene ? childrenOf(world, root) : [root, ...nodes.filter((node) => originalOf.get(node) === root)]
  if (!terrain && roots.length === 0)
    throw report.error('no-nodes', undefined, 'the scene has no terrain and no object to write.')
  const objects = new ObjectFiles()
  const rows = writeObjects(subject, roots, objects)
  if (isScene) warnOfWhatIsLost(subject, terrain !== undefined)
  const files = new Map(Array.from(objects.files, ([path, bytes]) => [resolvePath(report.file, path), bytes]))
  return files.set(report.file, writeSceneTable(subject, terrain, rows))
}

/** A display copy is a row that cites the file of its original. */
function writeObjects(scene: Subject, roots: readonly NodeEntity[], objects: ObjectFiles): SceneRow[] {
  const { world } = scene
  const { originalOf } = displayCopies(world)
  const rows = new Map<NodeEntity, SceneRow>()
  for (const [at, root] of roots.entries()) {
    if (!originalOf.has(root)) rows.set(root, writeObject(scene, root, at + 1, objects))
  }
  for (const [at, root] of roots.entries()) {
    const cited = rows.get(originalOf.get(root) ?? NONE)
    if (cited) rows.set(root, { ...rowOf(world, root, at + 1, true), filePath: cited.filePath })
  }
  warnOfLostCopies({ ...scene, nodes: scene.nodes.filter((node) => !rows.has(node)) })
  return roots.flatMap((root) => rows.get(root) ?? [])
}

function writeObject(scene: Subject, root: NodeEntity, rank: number, objects: ObjectFiles): SceneRow {
  const { world, options, report } = scene
  const nodes = listSubtree(world, root).filter((node) => !displayCopies(world).originalOf.has(node))
  const hasGeometry = nodes.some((node) => world.geometry.mesh[node] !== NO_MESH)
  const row = rowOf(world, root, rank, hasGeometry)
  const extension = hasGeometry && isGwa(world, root) ? '.gwa' : '.opf'
  const usualName = `scene${row.sceneID}_plant${row.plantID}_${rank}${extension}`
  const usualPath = normalizePath(`./${options.folder ?? 'objects'}/${usualName}`)
  if (options.objects === false) return { ...row, filePath: row.filePath || usualPath }
  const path = (options.keepPaths && confinePath(row.filePath, extension)) || usualPath
  const toOwnSpace = invertMatrix(matrixOfPlacement(row))
  if (!toOwnSpace)
    throw report.error('bad-geometry', undefined, `object ${rank} has the scale ${row.scale}, too small to undo.`)
  const object = { ...scene, nodes, toOwnSpace, heldElsewhere: new Set(Object.keys(row)) }
  return { ...row, filePath: objects.add(path, extension === '.gwa' ? writeGwa(object) : writeOpf(object), rank) }
}

function isGwa(world: World, root: NodeEntity): boolean {
  return world.nodes.scale[root] === 0 && tableOf(world, root).symbol === 'GWA'
}

function terrainOf({ world, nodes }: Subject): number[] | undefined {
  const corners = itemsOf(Object(getAttribute(world, nodes[0], TERRAIN))).flatMap((corner) => itemsOf(Object(corner)))
  return corners.length === 6 && corners.every(Number.isFinite) ? (corners as number[]) : undefined
}

function warnOfWhatIsLost(subject: Subject, hasTerrain: boolean): void {
  const [root] = subject.nodes
  const lost = subject.world.geometry.mesh[root] === NO_MESH ? [] : ['its mesh']
  forEachValue(subject, root, (_, { name }) => {
    if (name !== SOURCE_ID && !(name === TERRAIN && hasTerrain)) lost.push(name)
  })
  warnOfLoss(subject, 'An OPS', "anything of the scene's root but its terrain", lost)
}
