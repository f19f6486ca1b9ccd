export { addNode, type NodeTemplate } from './add-node.ts'
export { getAttribute, getAttributes, getNumber, observationsOf, setAttribute } from './attributes.ts'
export {
  type BranchingOrderOptions,
  branchingOrder,
  countTerminals,
  type PipeModelOptions,
  pipeModel,
} from './branching.ts'
export { type CloneOptions, clone } from './clone.ts'
export { type ColumnTable, type TableColumn, tableRows } from './column-table.ts'
export { areEqual } from './equality.ts'
export {
  childrenOf,
  idOf,
  indexOf,
  isNode,
  isTerminal,
  linkOf,
  nextSiblingOf,
  parentOf,
  previousSiblingOf,
  rootOf,
  roots,
  scaleOf,
  siblingsOf,
  symbolOf,
} from './fields.ts'
export type { NodeFilter } from './filter.ts'
export { findNode, nodesOf } from './find.ts'
export { type FormatTreeOptions, formatTree } from './format-tree.ts'
export { type InsertNodesOptions, type InsertOptions, insertNode, insertNodes } from './insert-nodes.ts'
export { type MoveOptions, moveNode } from './move-node.ts'
/** Queries within one scale of a tree and between scales, in the words of AMAPmod and OpenAlea. */
export * as multiscale from './multiscale.ts'
export { type NodeGraph, type NodeTableOptions, nodeGraph, nodeTable } from './node-table.ts'
export { type NodeLabel, relabelNode } from './relabel-node.ts'
export { prune, removeSubtree } from './remove-node.ts'
export {
  type RemoveNodesOptions,
  type RemoveOptions,
  removeNode,
  removeNodes,
  simplifySegments,
} from './remove-nodes.ts'
export { type Summary, summarize } from './summarize.ts'
export { select, type TransformOptions, type TransformStep, transform } from './transform.ts'
export { ancestors, descendants, traverse, type WalkOptions } from './traverse.ts'
