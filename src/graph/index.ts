export { addNode, type NodeTemplate } from './add-node.ts'
export { getAttribute, getAttributes, getNumber, setAttribute } from './attributes.ts'
export { childrenOf, idOf, indexOf, isNode, linkOf, parentOf, rootOf, roots, scaleOf, symbolOf } from './fields.ts'
export { removeSubtree } from './remove-node.ts'
