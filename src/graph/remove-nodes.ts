import { BRANCH, COMPONENT, LINKS, type Link, NONE, type NodeEntity, SUCCESSOR } from '../components/nodes.ts'
import { hasOwnPlace } from '../components/plants.ts'
import { appendChild, listInPostorder, unlinkChild } from '../components/topology.ts'
import { checkNode, treeOf, type World } from '../components/world.ts'
import { PhytomerError, type Warning } from '../error.ts'
import { checkOptions } from '../options.ts'
import { childrenOf } from './fields.ts'
import { compileFilter, FILTER_OPTIONS, type NodeFilter, type NodeTest } from './filter.ts'
import { reattach, settle, splitPlant } from './relink.ts'
import { removeSubtree } from './remove-node.ts'
import { listSubtree } from './traverse.ts'

/** What becomes of the children of a removed node. */
export interface RemoveOptions {
  /**
   * The new link of each orphan: a fixed one, `keep`, or a function that sees the child while it is still under the
   * node that goes. Default: a successor takes that node's link, and any other child keeps its own.
   */
  relink?: Link | 'keep' | ((child: NodeEntity) => Link)
  /** Hears of each component that loses a branch for a parent, and of each branch that loses a component. */
  onWarning?: (warning: Warning) => void
}

/** Which nodes `removeNodes` takes, and what becomes of their children. */
export interface RemoveNodesOptions extends RemoveOptions, NodeFilter {
  /** Stops after the first removal. Default: false. */
  firstOnly?: boolean
}

/**
 * Removes one node; its children go last among those of its parent, which is returned. A root can go only if it has a
 * single child, which becomes the root and is returned.
 */
export function removeNode(world: World, node: NodeEntity, options: RemoveOptions = {}): NodeEntity {
  checkNode(world, node)
  checkOptions('removeNode', options, ['relink', 'onWarning'])
  const parent = world.topology.parent[node]
  if (parent === NONE) return removeRoots(world, node, (root) => root === node, options)
  dissolve(world, node, options)
  return parent
}

/**
 * Removes each matching node of a subtree as `removeNode` does: matching roots first, then the rest from the tips down,
 * so that `where` sees a node with its new children. Returns what stands in the place of `start`: itself, the new root
 * or its parent.
 */
export function removeNodes(world: World, start: NodeEntity, options: RemoveNodesOptions): NodeEntity {
  checkNode(world, start)
  checkOptions('removeNodes', options, [...FILTER_OPTIONS, 'relink', 'firstOnly'])
  const { firstOnly = false, where, relink } = options
  const matches = compileFilter(world, start, options)
  const parent = world.topology.parent[start]
  const mayGo: NodeTest = (root) => (!firstOnly || root === start) && matches(root)
  const top = parent === NONE ? removeRoots(world, start, mayGo, options) : start
  if (firstOnly && top !== start) return top
  const goes: NodeTest = (node) => world.topology.parent[node] !== NONE && matches(node)
  if (where || typeof relink === 'function' || firstOnly) {
    for (const node of listInPostorder(world.topology, top)) {
      if (!goes(node)) continue
      dissolve(world, node, options)
      if (node === top) return parent
      if (firstOnly) break
    }
    return top
  }
  const doomed = new Set(listSubtree(world, top).filter(goes))
  const result = doomed.has(top) ? parent : top
  dissolveTogether(world, top, doomed, options)
  return result
}

/** Reduces each unbranched run of nodes to its last one, which takes the link that opened the run. Returns as `removeNodes`. */
export function simplifySegments(world: World, start: NodeEntity): NodeEntity {
  const { topology, nodes } = world
  return removeNodes(world, start, {
    where(node) {
      const child = topology.firstChild[node]
      const isHigh = topology.parent[topology.parent[node]] !== NONE
      return isHigh && child !== NONE && child === topology.lastChild[node] && nodes.link[child] !== BRANCH
    },
    relink(child) {
      const link = nodes.link[topology.parent[child]]
      return LINKS[link === SUCCESSOR ? nodes.link[child] : link]
    },
  })
}

/** The link of a child once a parent that has the link `lost` is gone. */
function newLink(world: World, child: NodeEntity, lost: number, { relink, onWarning }: RemoveOptions): number {
  const own = world.nodes.link[child]
  if (relink === 'keep') return own
  if (relink !== undefined) {
    const link = typeof relink === 'function' ? relink(child) : relink
    if (LINKS.includes(link)) return LINKS.indexOf(link)
    throw new PhytomerError('bad-option', `An orphan cannot take the link "${link}". Use "/", "<" or "+".`)
  }
  if (own === SUCCESSOR) return lost
  if (lost === (own === BRANCH ? COMPONENT : BRANCH)) {
    const message = `Node ${world.nodes.id[child]} keeps its link ${LINKS[own]}, but its removed parent had ${LINKS[lost]}.`
    onWarning?.({ code: 'doubtful-link', message })
  }
  return own
}

function dissolve(world: World, node: NodeEntity, options: RemoveOptions): void {
  const children = childrenOf(world, node)
  const links = children.map((child) => newLink(world, child, world.nodes.link[node], options))
  for (const [at, child] of children.entries()) handOver(world, child, links[at], world.topology.parent[node])
  removeSubtree(world, node)
}

/** Gives the outcome of dissolving the doomed nodes from the tips down, while moving each orphan only once. */
function dissolveTogether(world: World, start: NodeEntity, doomed: Set<NodeEntity>, options: RemoveOptions): void {
  const { nodes, topology } = world
  const heirs = new Map<NodeEntity, { heir: NodeEntity; lost: number }>()
  const moves: [child: NodeEntity, link: number, heir: NodeEntity][] = []
  const tops: NodeEntity[] = []
  for (const node of doomed) {
    const parent = topology.parent[node]
    const above = node === start ? undefined : heirs.get(parent)
    const heir = above?.heir ?? parent
    const lost = above && nodes.link[node] === SUCCESSOR ? above.lost : nodes.link[node]
    heirs.set(node, { heir, lost })
    if (!above) tops.push(node)
    for (const child of childrenOf(world, node)) {
      if (!doomed.has(child)) moves.push([child, newLink(world, child, lost, options), heir])
    }
  }
  for (const [child, link, heir] of moves) handOver(world, child, link, heir)
  for (const node of tops) removeSubtree(world, node)
}

/** Moves an orphan to its new parent. If its placed plant is losing its root, it keeps that place as a plant. */
function handOver(world: World, child: NodeEntity, link: number, heir: NodeEntity): void {
  const { nodes, plants } = world
  const plant = nodes.plant[child]
  if (plant !== nodes.plant[heir] && plants.root[plant] !== child && hasOwnPlace(plants, plant)) {
    const part = splitPlant(world, child)
    plants.isPlaced[part] = 1
  }
  nodes.link[child] = link
  reattach(world, child, heir)
}

/** Removes the root for as long as it `goes`, and returns the root that is left. If it fails, the tree is as it was. */
function removeRoots(world: World, start: NodeEntity, goes: NodeTest, options: RemoveOptions): NodeEntity {
  const { nodes, plants, topology } = world
  const tree = treeOf(world, start)
  const steps: [root: NodeEntity, child: NodeEntity, link: number][] = []
  try {
    while (goes(tree.root)) {
      const child = onlyChild(world, tree.root)
      steps.push([tree.root, child, nodes.link[child]])
      nodes.link[child] = newLink(world, child, nodes.link[tree.root], options)
      unlinkChild(topology, child)
      tree.root = child
      tree.revision++
    }
  } catch (error) {
    for (const [root, child, link] of steps) {
      if (topology.parent[child] === NONE) appendChild(topology, root, child)
      nodes.link[child] = link
    }
    tree.root = start
    tree.revision++
    throw error
  }
  if (steps.length === 0) return start
  plants.root[nodes.plant[tree.root]] = tree.root
  settle(world, tree.root)
  for (const [root] of steps) removeSubtree(world, root)
  return tree.root
}

function onlyChild(world: World, root: NodeEntity): NodeEntity {
  const children = childrenOf(world, root)
  if (children.length === 1) return children[0]
  throw new PhytomerError(
    'bad-edit',
    `Root ${world.nodes.id[root]} has ${children.length} children, and can go only with exactly one. Use removeSubtree to drop the tree.`,
  )
}
