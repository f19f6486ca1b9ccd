import { BRANCH, COMPONENT, NONE, type NodeEntity, SUCCESSOR } from '../components/nodes.ts'
import { nextAfterSubtree } from '../components/topology.ts'
import type { Tree } from '../components/trees.ts'
import { treeOf, type World } from '../components/world.ts'

/** Where a node stands in the tree of its own scale. */
export interface Standing {
  /** The fatherless node from which it descends. */
  readonly base: NodeEntity
  readonly height: number
  readonly order: number
  readonly rank: number
}

/** Answers found so far, so that asking about each node of a tree takes linear time in all, even as it grows. */
interface Answers {
  /** A new last child changes no other node's answers. It adds 1 to both revision and size; any other edit parts them. */
  readonly edits: number
  readonly complexes: Map<NodeEntity, NodeEntity>
  readonly entries: Map<NodeEntity, NodeEntity>
  readonly standings: Map<NodeEntity, Standing>
}

const answersOfTree = new WeakMap<Tree, Answers>()

function answersFor(world: World, node: NodeEntity): Answers {
  const tree = treeOf(world, node)
  let answers = answersOfTree.get(tree)
  const edits = tree.revision - tree.size
  if (answers?.edits !== edits) {
    answers = { edits, complexes: new Map(), entries: new Map(), standings: new Map() }
    answersOfTree.set(tree, answers)
  }
  return answers
}

/** Climbs to a node whose answer is known, then derives each answer on the way back from the one above it. */
function inherit<Answer>(
  known: Map<NodeEntity, Answer>,
  start: NodeEntity,
  above: (node: NodeEntity) => NodeEntity,
  derive: (node: NodeEntity, inherited: Answer | undefined) => Answer,
): Answer {
  const path: NodeEntity[] = []
  let node = start
  for (; node !== NONE && !known.has(node); node = above(node)) path.push(node)
  let answer = known.get(node)
  for (const below of path.reverse()) {
    answer = derive(below, answer)
    known.set(below, answer)
  }
  return answer as Answer
}

/** The nearest ancestor of a smaller scale, or `NONE`. */
export function findComplex(world: World, start: NodeEntity): NodeEntity {
  const { complexes } = answersFor(world, start)
  const { parent } = world.topology
  const { scale } = world.nodes
  return inherit(
    complexes,
    start,
    (node) => parent[node],
    (node) => {
      let complex = parent[node]
      while (complex !== NONE && scale[complex] >= scale[node]) complex = complexes.get(complex) ?? NONE
      return complex
    },
  )
}

/** The node of this scale among a node and its successive complexes, or `NONE`. */
export function findComplexAt(world: World, node: NodeEntity, scale: number): NodeEntity {
  let complex = node
  while (complex !== NONE && world.nodes.scale[complex] > scale) complex = findComplex(world, complex)
  return complex !== NONE && world.nodes.scale[complex] === scale ? complex : NONE
}

/** The node reached by climbing for as long as the link is `/`. Its link is the edge of all that reach it. */
export function findEntry(world: World, start: NodeEntity): NodeEntity {
  const { link } = world.nodes
  if (link[start] !== COMPONENT) return start
  return inherit(
    answersFor(world, start).entries,
    start,
    (node) => (link[node] === COMPONENT ? world.topology.parent[node] : NONE),
    (node, entry) => entry ?? node,
  )
}

export function findFather(world: World, node: NodeEntity): NodeEntity {
  const { link, scale } = world.nodes
  const entry = findEntry(world, node)
  const bearer = world.topology.parent[entry]
  if (bearer === NONE) return NONE
  if (scale[bearer] >= scale[node]) return findComplexAt(world, bearer, scale[node])
  return link[node] === SUCCESSOR ? neighbourInAxis(world, node, world.topology.previousSibling) : NONE
}

/** The later sibling that succeeds a node, where the metamers of an axis are all stored as its children; or `NONE`. */
export function findSiblingSon(world: World, node: NodeEntity): NodeEntity {
  const next = world.nodes.link[node] === BRANCH ? NONE : neighbourInAxis(world, node, world.topology.nextSibling)
  return next !== NONE && findFather(world, next) === node ? next : NONE
}

/** The nodes whose father is `father`, in pre-order. They hang on it or on one of its components. */
export function findSons(world: World, father: NodeEntity): NodeEntity[] {
  const { nodes, topology } = world
  const scale = nodes.scale[father]
  const sons: NodeEntity[] = []
  for (let node = topology.firstChild[father]; node !== NONE; ) {
    const parent = topology.parent[node]
    const hangsFrom = nodes.link[node] === COMPONENT ? topology.parent[findEntry(world, node)] : parent
    const isInside = (each: NodeEntity): boolean => findComplexAt(world, each, scale) === father
    const mayBeSon = isInside(hangsFrom)
    if (mayBeSon && nodes.scale[node] === scale && findFather(world, node) === father) sons.push(node)
    const child = mayBeSon || isInside(node) ? topology.firstChild[node] : NONE
    node = child !== NONE ? child : nextAfterSubtree(topology, node, father)
  }
  const sibling = findSiblingSon(world, father)
  return sibling === NONE ? sons : [...sons, sibling]
}

export function findStanding(world: World, start: NodeEntity): Standing {
  return inherit(
    answersFor(world, start).standings,
    start,
    (node) => findFather(world, node),
    (node, father) => {
      if (!father) return { base: node, height: 0, order: 0, rank: 0 }
      const isBranch = world.nodes.link[findEntry(world, node)] === BRANCH
      const { base, height, order, rank } = father
      return { base, height: height + 1, order: order + Number(isBranch), rank: isBranch ? 0 : rank + 1 }
    },
  )
}

function neighbourInAxis({ nodes }: World, node: NodeEntity, step: Int32Array): NodeEntity {
  let sibling = step[node]
  while (sibling !== NONE && (nodes.scale[sibling] !== nodes.scale[node] || nodes.link[sibling] === BRANCH)) {
    sibling = step[sibling]
  }
  return sibling
}
