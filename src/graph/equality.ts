import { NONE, type NodeEntity } from '../components/nodes.ts'
import { tableOf, type World } from '../components/world.ts'
import { checkOptions } from '../options.ts'
import { getAttributes } from './attributes.ts'
import { childrenOf } from './fields.ts'
import { listSubtree } from './traverse.ts'
import { sameValue } from './values.ts'

/**
 * Whether two subtrees, of one world or two, agree node by node in id, parent, children, label and attributes.
 * With `deep: false`, only the two nodes are compared. NaN equals NaN; geometry is not compared.
 */
export function areEqual(
  world: World,
  node: NodeEntity,
  otherWorld: World,
  other: NodeEntity,
  options: { deep?: boolean } = {},
): boolean {
  checkOptions('areEqual', options, ['deep'])
  const { deep = true } = options
  const these = deep ? listSubtree(world, node) : [node]
  const those = deep ? listSubtree(otherWorld, other) : [other]
  return these.length === those.length && these.every((each, at) => sameNode(world, each, otherWorld, those[at]))
}

function sameNode(world: World, node: NodeEntity, otherWorld: World, other: NodeEntity): boolean {
  return (
    signature(world, node) === signature(otherWorld, other) &&
    sameValue(getAttributes(world, node), getAttributes(otherWorld, other))
  )
}

function signature(world: World, node: NodeEntity): string {
  const { id, link, index, scale } = world.nodes
  const children = childrenOf(world, node).map((child) => id[child])
  const parent = world.topology.parent[node]
  const label = `${link[node]} ${index[node]} ${scale[node]} ${tableOf(world, node).symbol}`
  return `${id[node]} ${parent === NONE ? '' : id[parent]} ${children} ${label}`
}
