import { LIVING, NONE, type NodeEntity } from '../components/nodes.ts'
import { nextInPreorder } from '../components/topology.ts'
import { checkNode, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { compileFilter, FILTER_OPTIONS, type NodeFilter } from './filter.ts'

/** Which nodes a walk gives, and how far it goes. */
export interface WalkOptions extends NodeFilter {
  /** Whether the start node takes part. Default: true for `traverse`, otherwise false. */
  self?: boolean
  /** Downwards, the most levels to visit, matching or not; upwards, the most ancestors to give. Negative: no limit. */
  depth?: number
  /** Makes a node that fails the filter a barrier: nothing beyond it is reached. Default: false. */
  contiguous?: boolean
}

const WALK_OPTIONS = [...FILTER_OPTIONS, 'self', 'depth', 'contiguous']

/**
 * Calls `visit` on each matching node of a subtree, in pre-order. Children are read after the call, so those that it
 * adds are visited too. It may remove or move what lies under the node, but not the node or its ancestors.
 */
export function traverse(
  world: World,
  start: NodeEntity,
  visit: (node: NodeEntity) => void,
  options: WalkOptions = {},
): void {
  const depth = checkWalk('traverse', world, start, options)
  const { self = true, contiguous = false } = options
  const matches = compileFilter(world, start, options)
  const { topology, nodes } = world
  let node = start
  let level = self ? 1 : 0
  if (level > depth) return
  for (;;) {
    const above = topology.parent[node]
    const isMatch = level > 0 && matches(node)
    if (isMatch) visit(node)
    if (nodes.state[node] !== LIVING || (topology.parent[node] !== above && node !== start)) throw lostPlace()
    if (level < depth && topology.firstChild[node] !== NONE && (isMatch || !contiguous || level === 0)) {
      node = topology.firstChild[node]
      level++
      continue
    }
    for (; node !== start && topology.nextSibling[node] === NONE; level--) {
      node = topology.parent[node]
      if (node === NONE) throw lostPlace()
    }
    if (node === start) return
    node = topology.nextSibling[node]
  }
}

/** The matching nodes under a node, in pre-order. */
export function descendants(world: World, start: NodeEntity, options: WalkOptions = {}): NodeEntity[] {
  checkWalk('descendants', world, start, options)
  const found: NodeEntity[] = []
  traverse(world, start, (node) => found.push(node), { ...options, self: options.self ?? false })
  return found
}

/** The matching nodes above a node, nearest first. */
export function ancestors(world: World, start: NodeEntity, options: WalkOptions = {}): NodeEntity[] {
  let wanted = checkWalk('ancestors', world, start, options)
  const { self = false, contiguous = false } = options
  const matches = compileFilter(world, start, options)
  const found: NodeEntity[] = []
  if (self && matches(start)) found.push(start)
  else if (self && contiguous) return found
  for (let node = world.topology.parent[start]; node !== NONE && wanted > 0; node = world.topology.parent[node]) {
    if (matches(node)) {
      found.push(node)
      wanted--
    } else if (contiguous) break
  }
  return found
}

/** @internal A node and everything under it, in pre-order. */
export function listSubtree(world: World, start: NodeEntity): NodeEntity[] {
  checkNode(world, start)
  const listed: NodeEntity[] = []
  for (let node = start; node !== NONE; node = nextInPreorder(world.topology, node, start)) listed.push(node)
  return listed
}

/** Returns the depth limit. */
function checkWalk(caller: string, world: World, start: NodeEntity, options: WalkOptions): number {
  checkNode(world, start)
  checkOptions(caller, options, WALK_OPTIONS)
  const { depth = Infinity } = options
  if (Number.isInteger(depth) || Math.abs(depth) === Infinity) return depth < 0 ? Infinity : depth
  throw new PhytomerError('bad-option', `The depth cannot be ${depth}. Give a whole number of levels.`)
}

function lostPlace(): PhytomerError {
  return new PhytomerError(
    'edit-during-walk',
    'A node was removed or moved while it was being visited. List the nodes with descendants, then edit them.',
  )
}
