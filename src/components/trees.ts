import type { Header } from './header.ts'
import type { NodeEntity } from './nodes.ts'

/** A root and everything under it. A world holds any number of trees, and ids are unique within each. */
export interface Tree {
  root: NodeEntity
  size: number
  /** Rises with every edit of the tree's nodes or links. */
  revision: number
  /** No id in the tree is larger. After a removal it may be too large, until an id is next given out. */
  idCeiling: number
  /** Whether the node with that id may be gone. */
  ceilingIsStale: boolean
  /** Nodes by id; built when first needed, then kept up to date. */
  nodeOfId: Map<number, NodeEntity> | undefined
  header: Header | undefined
}

export function createTree(root: NodeEntity): Tree {
  return { root, size: 0, revision: 0, idCeiling: 0, ceilingIsStale: false, nodeOfId: undefined, header: undefined }
}

export function enterTree(tree: Tree, node: NodeEntity, id: number): void {
  tree.size++
  tree.revision++
  tree.nodeOfId?.set(id, node)
  if (id < tree.idCeiling) return
  tree.idCeiling = id
  tree.ceilingIsStale = false
}

export function leaveTree(tree: Tree, id: number): void {
  tree.size--
  tree.revision++
  tree.nodeOfId?.delete(id)
  if (id === tree.idCeiling) tree.ceilingIsStale = true
}
