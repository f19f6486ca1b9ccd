import { LARGEST_ID, NONE, type NodeEntity } from '../components/nodes.ts'
import { nextInPreorder } from '../components/topology.ts'
import type { Tree } from '../components/trees.ts'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'

/** The nodes of a tree by id. */
export function indexOfIds(world: World, tree: Tree): Map<number, NodeEntity> {
  if (!tree.nodeOfId) {
    tree.nodeOfId = new Map()
    for (let node = tree.root; node !== NONE; node = nextInPreorder(world.topology, node, tree.root)) {
      tree.nodeOfId.set(world.nodes.id[node], node)
    }
  }
  return tree.nodeOfId
}

/** One more than the largest id in the tree or, once a run has begun, than the largest that it has held. */
export function nextId(world: World, tree: Tree): number {
  if (tree.ceilingIsStale && !world.retiresIds) lowerCeiling(world, tree)
  return tree.idCeiling + 1
}

/** From now on, ids of removed nodes are not given out again. */
export function retireIds(world: World): void {
  if (world.retiresIds) return
  for (const tree of world.trees) nextId(world, tree)
  world.retiresIds = true
}

function lowerCeiling(world: World, tree: Tree): void {
  const ids = indexOfIds(world, tree)
  // Counting down finds it at once when ids are dense; the scan bounds the cost when they are not.
  const lowest = tree.idCeiling - ids.size
  while (tree.idCeiling > lowest && !ids.has(tree.idCeiling)) tree.idCeiling--
  if (!ids.has(tree.idCeiling)) {
    tree.idCeiling = 0
    for (const id of ids.keys()) tree.idCeiling = Math.max(tree.idCeiling, id)
  }
  tree.ceilingIsStale = false
}

/** Refuses an edit that needs `count` new ids above those of the tree and above `least`, if there are not that many. */
export function checkIdRoom(world: World, tree: Tree, count: number, least = 0): void {
  if (Math.max(nextId(world, tree) - 1, least) + count <= LARGEST_ID) return
  throw new PhytomerError('bad-node', `The tree has run out of ids, which end at ${LARGEST_ID}. Use smaller ones.`)
}
