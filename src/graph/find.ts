import { NONE, type NodeEntity } from '../components/nodes.ts'
import { isWithin } from '../components/topology.ts'
import { checkNode, treeOf, type World } from '../components/world.ts'
import { indexOfIds } from './ids.ts'

/** The node with this id, if it is `start` or lies under it. From a root, the look-up takes constant time. */
export function findNode(world: World, start: NodeEntity, id: number): NodeEntity | undefined {
  checkNode(world, start)
  const tree = treeOf(world, start)
  const node = indexOfIds(world, tree).get(id)
  return node !== undefined && (start === tree.root || isWithin(world.topology, node, start)) ? node : undefined
}

/** Every node of a symbol in the world, without walking any tree. Use `descendants` when the order matters. */
export function nodesOf(world: World, symbol: string): NodeEntity[] {
  const table = world.status.tableOfSymbol.get(symbol)
  const found: NodeEntity[] = []
  for (let row = 0; table && row < table.length; row++) {
    if (table.nodes[row] !== NONE) found.push(table.nodes[row])
  }
  return found
}
