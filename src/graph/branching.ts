import { BRANCH, NONE, type NodeEntity } from '../components/nodes.ts'
import { tableOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions, choose } from '../options.ts'
import { getAttribute, setAttribute } from './attributes.ts'
import { ancestors, listSubtree } from './traverse.ts'

/** A subtree in pre-order, with the place in that list of each node's parent. */
interface Listing {
  nodes: NodeEntity[]
  parents: Int32Array
}

/** Where `branchingOrder` counts from, and what it writes. */
export interface BranchingOrderOptions {
  /** From the `base`, the trunk is 1 and each branch adds 1; from the `tips`, each terminal is 1. Default: `base`. */
  from?: 'base' | 'tips'
  /** The attribute to write. Default: `branching_order`. */
  output?: string
}

/** What `pipeModel` reads and writes. Cross-sections are in any one unit of area. */
export interface PipeModelOptions {
  /** The cross-section of the start node. Give this or `measured`. */
  rootValue?: number
  /** The attribute that holds measured cross-sections. */
  measured?: string
  /** Measurements above it are kept, and the others computed. Default: 0. */
  threshold?: number
  /** Whether nodes other than the start may lack a measurement. Default: false. */
  allowMissing?: boolean
  /** The attribute to write. Default: `cross_section`. */
  output?: string
}

const ORDERS = { base: ordersFromBase, tips: ordersFromTips }

/** Gives each node of a subtree its branching order, as an attribute. */
export function branchingOrder(world: World, start: NodeEntity, options: BranchingOrderOptions = {}): void {
  checkOptions('branchingOrder', options, ['from', 'output'])
  const { from = 'base', output = 'branching_order' } = options
  const listing = listWithParents(world, start)
  store(world, listing, output, choose('origin of the order', from, ORDERS)(world, listing))
}

/** The number of terminal nodes in a subtree. With `output`, each node also gets its own count as that attribute. */
export function countTerminals(world: World, start: NodeEntity, options: { output?: string } = {}): number {
  checkOptions('countTerminals', options, ['output'])
  const listing = listWithParents(world, start)
  const counts = terminalCounts(listing)
  if (options.output !== undefined) store(world, listing, options.output, counts)
  return counts[0]
}

/**
 * Shares each node's cross-section among its children, by the number of terminals that they bear (Shinozaki's pipe
 * model). Children with a trusted measurement keep it, and the others share what is left, or all if nothing is left.
 */
export function pipeModel(world: World, start: NodeEntity, options: PipeModelOptions): void {
  checkOptions('pipeModel', options, ['rootValue', 'measured', 'threshold', 'allowMissing', 'output'])
  const { output = 'cross_section' } = options
  const listing = listWithParents(world, start)
  const { nodes, parents } = listing
  const sections = knownSections(world, nodes, options)
  const counts = terminalCounts(listing)
  const trustedSums = new Float64Array(nodes.length)
  const untrustedCounts = new Float64Array(nodes.length)
  for (let at = 1; at < nodes.length; at++) {
    if (Number.isNaN(sections[at])) untrustedCounts[parents[at]] += counts[at]
    else trustedSums[parents[at]] += sections[at]
  }
  for (let at = 1; at < nodes.length; at++) {
    if (!Number.isNaN(sections[at])) continue
    const parent = parents[at]
    const left = sections[parent] - trustedSums[parent]
    sections[at] = counts[at] * (left > 0 ? left / untrustedCounts[parent] : sections[parent] / counts[parent])
  }
  store(world, listing, output, sections)
  for (const node of nodes) Object.assign(tableOf(world, node).columns.get(output) ?? {}, { real: true })
}

/** The given or trusted cross-sections, and NaN for those to compute. */
function knownSections(world: World, nodes: NodeEntity[], options: PipeModelOptions): Float64Array {
  const { rootValue, measured, threshold = 0, allowMissing = false } = options
  if ((rootValue === undefined) === (measured === undefined) || !Number.isFinite(rootValue ?? threshold)) {
    throw new PhytomerError(
      'bad-option',
      'pipeModel needs a finite rootValue, or else measured with a finite threshold.',
    )
  }
  return Float64Array.from(nodes, (node, at) => {
    if (measured === undefined) return at === 0 ? Number(rootValue) : Number.NaN
    const value = getAttribute(world, node, measured)
    if (typeof value === 'number' && (at > 0 || Number.isFinite(value))) {
      return at === 0 || value > threshold ? value : Number.NaN
    }
    if (value === undefined && allowMissing && at > 0) return Number.NaN
    const advice = at > 0 && value === undefined ? 'Give it one, or set allowMissing.' : 'Give it one.'
    throw new PhytomerError('missing-value', `Node ${world.nodes.id[node]} has no number in "${measured}". ${advice}`)
  })
}

function listWithParents(world: World, start: NodeEntity): Listing {
  const nodes = listSubtree(world, start)
  const parents = new Int32Array(nodes.length)
  for (let at = 1; at < nodes.length; at++) {
    let above = at - 1
    while (nodes[above] !== world.topology.parent[nodes[at]]) above = parents[above]
    parents[at] = above
  }
  return { nodes, parents }
}

function terminalCounts({ parents }: Listing): Float64Array {
  const counts = new Float64Array(parents.length)
  for (let at = parents.length - 1; at >= 0; at--) {
    counts[at] ||= 1
    if (at > 0) counts[parents[at]] += counts[at]
  }
  return counts
}

function ordersFromBase(world: World, { nodes, parents }: Listing): Float64Array {
  const orders = new Float64Array(nodes.length)
  const branches = ancestors(world, nodes[0], { self: true, link: '+' })
  orders[0] = 1 + branches.filter((node) => world.topology.parent[node] !== NONE).length
  for (let at = 1; at < nodes.length; at++) {
    orders[at] = orders[parents[at]] + Number(world.nodes.link[nodes[at]] === BRANCH)
  }
  return orders
}

function ordersFromTips(world: World, { nodes, parents }: Listing): Float64Array {
  const orders = new Float64Array(nodes.length).fill(1)
  for (let at = nodes.length - 1; at > 0; at--) {
    orders[parents[at]] = Math.max(orders[parents[at]], orders[at] + Number(world.nodes.link[nodes[at]] === BRANCH))
  }
  return orders
}

function store(world: World, { nodes }: Listing, name: string, values: Float64Array): void {
  for (let at = 0; at < nodes.length; at++) setAttribute(world, nodes[at], name, values[at])
}
