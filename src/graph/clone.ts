import { addCurve, curveAt } from '../components/curves.ts'
import { assignMesh, STRAIGHT } from '../components/geometry.ts'
import { NONE, type NodeEntity } from '../components/nodes.ts'
import { hasOwnPlace } from '../components/plants.ts'
import { ensureTable } from '../components/status.ts'
import { checkNode, tableOf, treeOf, type World } from '../components/world.ts'
import { checkOptions } from '../options.ts'
import { announceNode, createNode } from './create-node.ts'
import { checkIdRoom, nextId } from './ids.ts'
import { inheritPlant, observersOf } from './observers.ts'
import { leavesPlantWhole } from './relink.ts'
import { listSubtree } from './traverse.ts'
import { copyRow, copyValue } from './values.ts'

/** Where `clone` puts the copy. */
export interface CloneOptions {
  /** The copy becomes this node's last child, with new ids. Default: it is a new tree, with the same ids. */
  parent?: NodeEntity
  /** The world that gets the copy, and that `parent` is in. Default: that of the original. */
  into?: World
}

/** Copies a subtree with its attributes and geometry, and returns the top of the copy. Meshes are shared. */
export function clone(world: World, start: NodeEntity, options: CloneOptions = {}): NodeEntity {
  checkOptions('clone', options, ['parent', 'into'])
  const { parent, into = world } = options
  const sources = listSubtree(world, start)
  if (parent !== undefined) {
    checkNode(into, parent)
    checkIdRoom(into, treeOf(into, parent), sources.length)
  }
  const firstId = parent === undefined ? undefined : nextId(into, treeOf(into, parent))
  const curves = new Map<number, number>()
  const copies: NodeEntity[] = []
  const path: number[] = []
  for (const [at, source] of sources.entries()) {
    while (at > 0 && sources[path[path.length - 1]] !== world.topology.parent[source]) path.pop()
    const above = at === 0 ? (parent ?? NONE) : copies[path[path.length - 1]]
    const copy = copyNode(world, source, into, above, firstId === undefined ? world.nodes.id[source] : firstId + at)
    copyGeometry(world, source, into, copy, curves)
    for (const observer of observersOf(world)) observer.copied?.(source, copy, into)
    copies.push(copy)
    path.push(at)
  }
  if (parent === undefined) treeOf(into, copies[0]).header = structuredClone(treeOf(world, start).header)
  for (const copy of copies) announceNode(into, copy)
  return copies[0]
}

function copyNode(world: World, source: NodeEntity, into: World, parent: NodeEntity, id: number): NodeEntity {
  const { link, scale, index, row, plant } = world.nodes
  const { symbol, columns } = tableOf(world, source)
  const table = ensureTable(into.memory, into.status, symbol)
  const isPlaced = world.plants.root[plant[source]] === source && staysPlaced(world, source, into, parent)
  const copy = createNode(into, parent, table, link[source], scale[source], index[source], id, isPlaced)
  if (into.plants.root[into.nodes.plant[copy]] === copy)
    inheritPlant(world, plant[source], into, into.nodes.plant[copy])
  copyRow(columns.values(), row[source], into, copy)
  const notes = world.notes.get(source)
  if (notes) into.notes.set(copy, copyValue(notes))
  return copy
}

function staysPlaced(world: World, root: NodeEntity, into: World, parent: NodeEntity): boolean {
  const wasPlaced = hasOwnPlace(world.plants, world.nodes.plant[root])
  if (parent === NONE) return wasPlaced
  const joinsScene = world.topology.parent[root] === NONE && into.nodes.scale[parent] === 0
  return joinsScene || (wasPlaced && leavesPlantWhole(into, parent, world.nodes.link[root]))
}

/** `curves` gives the number in `into` of each curve that has been copied there. */
function copyGeometry(
  world: World,
  source: NodeEntity,
  into: World,
  copy: NodeEntity,
  curves: Map<number, number>,
): void {
  for (const observer of observersOf(world)) observer.leaving?.(source)
  const { geometry, poses } = world
  assignMesh(into.geometry, copy, geometry.meshes[geometry.mesh[source]])
  into.geometry.color[copy] = geometry.color[source]
  into.poses.kind[copy] = poses.kind[source]
  copyEntry(geometry.taper, source, into.geometry.taper, copy, 2)
  copyEntry(poses.spine, source, into.poses.spine, copy, 8)
  copyEntry(poses.section, source, into.poses.section, copy, 8)
  const curve = geometry.curve[source]
  if (into !== world && curve !== STRAIGHT && !curves.has(curve)) {
    curves.set(curve, addCurve(into.memory, into.curves, curveAt(world.curves, curve)))
  }
  into.geometry.curve[copy] = curves.get(curve) ?? curve
}

function copyEntry(from: Float64Array, source: NodeEntity, to: Float64Array, copy: NodeEntity, size: number): void {
  for (let at = 0; at < size; at++) to[size * copy + at] = from[size * source + at]
}
