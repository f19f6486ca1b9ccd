import { NONE, type NodeEntity } from '../components/nodes.ts'
import { listInPostorder } from '../components/topology.ts'
import { checkNode, treeOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions, choose } from '../options.ts'
import {
  addNode,
  checkTemplate,
  createFromTemplate,
  duplicateId,
  type NodeTemplate,
  TEMPLATE_FIELDS,
} from './add-node.ts'
import { announceNode } from './create-node.ts'
import { childrenOf } from './fields.ts'
import { compileFilter, FILTER_OPTIONS, type NodeFilter } from './filter.ts'
import { checkIdRoom, indexOfIds, nextId } from './ids.ts'
import { detach, markRelinked, reattach } from './relink.ts'
import { copyValue } from './values.ts'

/** Where an inserted node goes. */
export interface InsertOptions {
  /**
   * What the new node is to its target. A `child` or a `sibling` goes last in its list; a `generation` takes over the
   * target's children; a `parent` goes last among the target's siblings and takes the target. Default: `child`.
   */
  as?: 'child' | 'sibling' | 'generation' | 'parent'
}

/** Which nodes `insertNodes` inserts next to, and how. */
export interface InsertNodesOptions extends InsertOptions, NodeFilter {
  /** Leaves alone what lies under a matching node. Default: false. */
  topmost?: boolean
}

/** A template, or a function that makes one from the target. The scale defaults to the target's. */
export type Insertion = NodeTemplate | ((target: NodeEntity) => NodeTemplate)

type Form = (world: World, target: NodeEntity, template: NodeTemplate) => NodeEntity

const FORMS: Record<NonNullable<InsertOptions['as']>, Form> = {
  child: addNode,
  sibling: (world, target, template) => addNode(world, world.topology.parent[target], template),
  generation(world, target, template) {
    const children = childrenOf(world, target)
    const node = addNode(world, target, template)
    for (const child of children) reattach(world, child, node)
    return node
  },
  parent(world, target, template) {
    const above = world.topology.parent[target]
    const node = above === NONE ? createRoot(world, target, template) : addNode(world, above, template)
    reattach(world, target, node)
    if (above === NONE) announceNode(world, node)
    return node
  },
}

/** Inserts a node next to `target` and returns it. No existing link, scale or index changes. */
export function insertNode(
  world: World,
  target: NodeEntity,
  template: Insertion,
  options: InsertOptions = {},
): NodeEntity {
  checkNode(world, target)
  checkOptions('insertNode', options, ['as'])
  return insertAt(world, target, [target], template, choose('form of insertion', options.as ?? 'child', FORMS))[0]
}

/**
 * Inserts a node next to each matching node of a subtree, in post-order, and returns the root of the tree. All nodes
 * are tested and all templates made before anything changes.
 */
export function insertNodes(
  world: World,
  start: NodeEntity,
  template: Insertion,
  options: InsertNodesOptions = {},
): NodeEntity {
  checkNode(world, start)
  checkOptions('insertNodes', options, [...FILTER_OPTIONS, 'as', 'topmost'])
  const form = choose('form of insertion', options.as ?? 'child', FORMS)
  const matches = compileFilter(world, start, options)
  const matched = new Set<NodeEntity>()
  const walked = listInPostorder(world.topology, start, (node) => {
    if (matches(node)) matched.add(node)
    return !(options.topmost && matched.has(node))
  })
  const targets = walked.filter((node) => matched.has(node))
  insertAt(world, start, targets, template, form)
  return treeOf(world, start).root
}

function insertAt(
  world: World,
  start: NodeEntity,
  targets: NodeEntity[],
  insertion: Insertion,
  form: Form,
): NodeEntity[] {
  const tree = treeOf(world, start)
  if (form === FORMS.sibling && targets.includes(tree.root)) {
    throw new PhytomerError('bad-edit', `Node ${world.nodes.id[tree.root]} is a root, so it cannot have a sibling.`)
  }
  checkIdRoom(world, tree, targets.length)
  const given = new Set<number>()
  let next = nextId(world, tree)
  const templates = targets.map((target) => {
    const template = typeof insertion === 'function' ? insertion(target) : insertion
    checkOptions('A new node', template, TEMPLATE_FIELDS)
    const { id = next, scale = world.nodes.scale[target], attributes = {} } = template
    checkTemplate(template, id)
    if (given.has(id) || (id <= tree.idCeiling && indexOfIds(world, tree).has(id))) throw duplicateId(id)
    given.add(id)
    next = Math.max(next, id + 1)
    const copies = Object.entries(attributes).map(([name, value]) => [name, copyValue(value)])
    return { ...template, id, scale, attributes: Object.fromEntries(copies) }
  })
  return targets.map((target, at) => form(world, target, templates[at]))
}

/** A node that takes the place of a root in its tree and in its plant, and has no child yet. */
function createRoot(world: World, root: NodeEntity, template: NodeTemplate): NodeEntity {
  const node = createFromTemplate(world, root, template)
  detach(world, node)
  treeOf(world, root).root = node
  world.plants.root[world.nodes.plant[node]] = node
  markRelinked(world, node)
  return node
}
