import { BRANCH, COMPONENT, NO_INDEX, NONE, type NodeEntity, SUCCESSOR } from '../../components/nodes.ts'
import { tableOf, type World } from '../../components/world.ts'
import { childrenOf } from '../../graph/fields.ts'
import { forEachValue, type Subject } from '../subject.ts'
import { SCENE } from './labels.ts'

/** Where a node's code goes. */
export interface Place {
  readonly node: NodeEntity
  readonly column: number
  /** Whether it begins with `^`. */
  readonly continues: boolean
}

export interface Layout {
  readonly places: Place[]
  readonly columns: number
}

/** Beyond both of these, tabs would make up nearly all of the file. */
const MOST_USUAL_COLUMNS = 256
const MOST_USUAL_TABS = 2 ** 24

/** Chooses the child that stays in its parent's column, if any. */
type Choice = (children: NodeEntity[]) => NodeEntity | undefined

/**
 * The row and column of each node. A last child stays in its parent's column unless it is a branch. If that takes too
 * many columns, the child with most nodes under it does, which needs only log₂ n of them.
 */
export function layOut(subject: Subject): Layout {
  const { world, nodes, report } = subject
  const tops = isImplicitRoot(subject) ? childrenOf(world, nodes[0]) : [nodes[0]]
  const usual = place(world, tops, (children) => {
    const last = children.at(-1)
    return last === undefined || world.nodes.link[last] === BRANCH ? undefined : last
  })
  if (usual.columns <= MOST_USUAL_COLUMNS || usual.columns * nodes.length <= MOST_USUAL_TABS) return usual
  const sizes = new Int32Array(world.capacity)
  for (const node of nodes.toReversed()) sizes[world.topology.parent[node]] += ++sizes[node]
  const narrow = place(world, tops, (children) =>
    children.reduce((best, child) => (sizes[child] >= sizes[best] ? child : best), children[0]),
  )
  if (narrow.places.some(({ node }, at) => node !== usual.places[at].node)) {
    const cause = `in their order, the children of this tree would need ${usual.columns} columns.`
    report.warn('reordered', undefined, `${cause} Each node's largest child is written last instead.`)
  }
  return narrow
}

function place(world: World, tops: readonly NodeEntity[], choose: Choice): Layout {
  const places: Place[] = []
  let columns = 1
  const waiting = tops.toReversed().map((node): Place => ({ node, column: 0, continues: false }))
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, column } = next
    places.push(next)
    columns = Math.max(columns, column + 1)
    const children = childrenOf(world, node)
    const chosen = choose(children)
    const staying = chosen === undefined || wouldResume(world, chosen, children) ? NONE : chosen
    if (staying !== NONE) waiting.push({ node: staying, column, continues: true })
    for (const child of children.reverse()) {
      if (child !== staying) waiting.push({ node: child, column: column + 1, continues: false })
    }
  }
  return { places, columns }
}

/** Whether a reader would take `^` before this node for the resumption of an older axis, and move it. */
function wouldResume({ nodes, topology }: World, node: NodeEntity, siblings: readonly NodeEntity[]): boolean {
  const { link, scale } = nodes
  const branch = topology.parent[node]
  const bearer = topology.parent[branch]
  if (link[node] !== SUCCESSOR || link[branch] !== BRANCH || bearer === NONE) return false
  return (
    scale[node] === scale[bearer] &&
    scale[branch] < scale[bearer] &&
    siblings.some((other) => link[other] === COMPONENT)
  )
}

/** Whether a reader would put this very root back above its children. */
function isImplicitRoot(subject: Subject): boolean {
  const { world } = subject
  const [root] = subject.nodes
  const { id, scale, index, link } = world.nodes
  const [first, ...others] = childrenOf(world, root)
  let isBare = id[root] === 0 && scale[root] === 0 && index[root] === NO_INDEX && link[root] === COMPONENT
  forEachValue(subject, root, () => {
    isBare = false
  })
  const areTopLevel =
    others.length > 0 && others.every((node) => link[node] === COMPONENT && scale[node] <= scale[first])
  return isBare && areTopLevel && tableOf(world, root).symbol === SCENE && !world.notes.has(root)
}
