import { LINKS, type Link, NONE, type NodeEntity } from '../components/nodes.ts'
import { checkNode, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import {
  findComplex,
  findComplexAt,
  findEntry,
  findFather,
  findSiblingSon,
  findSons,
  findStanding,
} from './scale-trees.ts'
import { descendants, listSubtree } from './traverse.ts'

/** The scale at which to answer. */
export interface ScaleOptions {
  scale?: number
}

/** Where `height`, `order` and `rank` count to. */
export interface DistanceOptions {
  /** Counts along the path to this node, not from the base. The result is `undefined` if there is no such path. */
  to?: NodeEntity
  /** Makes the result negative when `to` is nearer the base. Default: false. */
  signed?: boolean
}

/** A node's nearest ancestor of a coarser scale or, with `scale`, the one of that scale that it is part of. */
export function complex(world: World, node: NodeEntity, options: ScaleOptions = {}): NodeEntity | undefined {
  const scale = checkScale('complex', world, node, options)
  return (scale === undefined ? findComplex(world, node) : findComplexAt(world, node, scale)) || undefined
}

/** The nodes whose complex is this node or, with `scale`, all its parts at that scale; in pre-order. */
export function components(world: World, node: NodeEntity, options: ScaleOptions = {}): NodeEntity[] {
  const scale = checkScale('components', world, node, options)
  const scales = world.nodes.scale
  if (scale === scales[node]) return [node]
  const parts = descendants(world, node, { where: (part) => scales[part] > scales[node], contiguous: true })
  return parts.filter((part) => (scale === undefined ? findComplex(world, part) === node : scales[part] === scale))
}

/** The node of the same scale that this one follows or branches from, across the borders of complexes. */
export function father(world: World, node: NodeEntity): NodeEntity | undefined {
  checkNode(world, node)
  return findFather(world, node) || undefined
}

/** How a node joins its father: `<` or `+`. */
export function edge(world: World, node: NodeEntity): Link | undefined {
  return father(world, node) === undefined ? undefined : LINKS[world.nodes.link[findEntry(world, node)]]
}

/** The nodes whose father is this node, in pre-order. */
export function sons(world: World, node: NodeEntity): NodeEntity[] {
  checkNode(world, node)
  return findSons(world, node)
}

/** The father, if the edge is `<`. */
export function predecessor(world: World, node: NodeEntity): NodeEntity | undefined {
  return edge(world, node) === '<' ? father(world, node) : undefined
}

/** The first son whose edge is `<`. */
export function successor(world: World, node: NodeEntity): NodeEntity | undefined {
  return sons(world, node).find((son) => edge(world, son) === '<')
}

/** The whole run of successors that a node is in, base first. With `scale`, that of its first component there. */
export function axis(world: World, node: NodeEntity, options: ScaleOptions = {}): NodeEntity[] {
  let member = representative('axis', world, node, options)
  if (member === undefined) return []
  for (let steps = findStanding(world, member).rank; steps > 0; steps--) member = findFather(world, member)
  const members: NodeEntity[] = []
  for (; member !== undefined; member = successor(world, member)) members.push(member)
  return members
}

/** The axis of order 0 from which a node descends. With `scale`, that of its first component there. */
export function trunk(world: World, node: NodeEntity, options: ScaleOptions = {}): NodeEntity[] {
  const member = representative('trunk', world, node, options)
  return member === undefined ? [] : axis(world, findStanding(world, member).base)
}

/** The number of edges between the base of the trunk and a node. */
export function height(world: World, node: NodeEntity, options: DistanceOptions = {}): number | undefined {
  return measure('height', world, node, options)
}

/** The number of `+` edges between the base of the trunk and a node: 0 on the trunk. */
export function order(world: World, node: NodeEntity, options: DistanceOptions = {}): number | undefined {
  return measure('order', world, node, options)
}

/** A node's position in its axis, from 0. With `to`, the two nodes must be in one axis. */
export function rank(world: World, node: NodeEntity, options: DistanceOptions = {}): number | undefined {
  const steps = measure('rank', world, node, options)
  return options.to === undefined || order(world, node, options) === 0 ? steps : undefined
}

/** The chain of fathers between two nodes, both included and base first. It is empty unless one bears the other. */
export function path(world: World, node: NodeEntity, other: NodeEntity): NodeEntity[] {
  checkNode(world, node)
  checkNode(world, other)
  const rise = findStanding(world, other).height - findStanding(world, node).height
  const [low, high] = rise >= 0 ? [node, other] : [other, node]
  const chain = [high]
  for (let step = 0; step < Math.abs(rise); step++) chain.push(findFather(world, chain[step]))
  return chain.at(-1) === low ? chain.reverse() : []
}

/** The nodes with no son, among a node and those that descend from it at its scale; in pre-order. */
export function extremities(world: World, node: NodeEntity): NodeEntity[] {
  checkNode(world, node)
  const hasSon = new Map<NodeEntity, boolean>([[node, false]])
  for (let top = node; top !== NONE; top = findSiblingSon(world, top)) {
    for (const candidate of listSubtree(world, top)) {
      const above = world.nodes.scale[candidate] === world.nodes.scale[node] ? findFather(world, candidate) : NONE
      if (hasSon.has(above)) hasSon.set(above, true).set(candidate, false)
    }
  }
  return [...hasSon.keys()].filter((candidate) => !hasSon.get(candidate))
}

function measure(
  what: 'height' | 'order' | 'rank',
  world: World,
  node: NodeEntity,
  options: DistanceOptions,
): number | undefined {
  checkNode(world, node)
  checkOptions(what, options, ['to', 'signed'])
  const { to, signed = false } = options
  const own = findStanding(world, node)[what]
  if (to === undefined) return own
  if (path(world, node, to).length === 0) return undefined
  const difference = findStanding(world, to)[what] - own
  return signed ? difference : Math.abs(difference)
}

/** The node that stands for this one at the scale asked for: itself, its complex or its first component. */
function representative(caller: string, world: World, node: NodeEntity, options: ScaleOptions): NodeEntity | undefined {
  const scale = checkScale(caller, world, node, options)
  if (scale === undefined) return node
  return scale > world.nodes.scale[node] ? components(world, node, options)[0] : complex(world, node, options)
}

function checkScale(caller: string, world: World, node: NodeEntity, options: ScaleOptions): number | undefined {
  checkNode(world, node)
  checkOptions(caller, options, ['scale'])
  if (options.scale === undefined || Number.isInteger(options.scale)) return options.scale
  throw new PhytomerError('bad-option', `The scale cannot be ${JSON.stringify(options.scale)}. Give a whole number.`)
}
