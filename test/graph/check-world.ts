import assert from 'node:assert/strict'
import { childrenOf, descendants, findNode, idOf, linkOf, roots, scaleOf, symbolOf, updateTopology } from 'phytomer'
import { tableOf, treeOf } from '../../src/components/world.ts'

/** The order in which a plant is evaluated, by recursion from the definition. */
function evaluationOrder(world, node) {
  const children = childrenOf(world, node).filter((child) => world.nodes.plant[child] === world.nodes.plant[node])
  const sorted = children.sort((a, b) => (linkOf(world, a) !== '/') - (linkOf(world, b) !== '/'))
  return [node, ...sorted.flatMap((child) => evaluationOrder(world, child))]
}

/** Checks that trees, plants, rows and evaluation orders all agree with the links. */
export function checkWorld(world) {
  updateTopology(world)
  const { nodes, plants, topology, status } = world
  let total = 0
  for (const root of roots(world)) {
    const listed = descendants(world, root, { self: true })
    total += listed.length
    assert.equal(treeOf(world, root).size, listed.length)
    for (const node of listed) {
      assert.equal(treeOf(world, node).root, root)
      assert.equal(findNode(world, root, idOf(world, node)), node)
      assert.equal(tableOf(world, node).nodes[nodes.row[node]], node)
      const parent = topology.parent[node]
      const isPlantRoot = plants.root[nodes.plant[node]] === node
      assert.equal(isPlantRoot, node === root || nodes.plant[parent] !== nodes.plant[node])
      if (node !== root && scaleOf(world, parent) === 0 && symbolOf(world, node) === 'Plant') assert.ok(isPlantRoot)
      if (!isPlantRoot) continue
      const start = plants.orderStart[nodes.plant[node]]
      const order = world.order.subarray(start, start + plants.size[nodes.plant[node]])
      assert.deepEqual([...order], evaluationOrder(world, node))
    }
  }
  const sum = (counts) => counts.reduce((a, b) => a + b, 0)
  assert.equal(sum(plants.size), total)
  assert.equal(sum(status.tables.map((table) => table.length - table.tombstones)), total)
  assert.equal(plants.root.filter(Boolean).length, plants.length - plants.freeSlots.length)
}
