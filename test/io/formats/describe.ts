import { childrenOf, getAttributes, idOf, indexOf, linkOf, parentOf, scaleOf, symbolOf } from '../../../src/index.ts'
import { meshOfShape, readShape } from '../../../src/systems/shapes/organs.ts'
import { updateGeometry } from '../../../src/systems/update-geometry.ts'

export function preorder(world, root) {
  const nodes = []
  for (const stack = [root]; stack.length > 0; ) {
    nodes.push(stack.pop())
    for (const child of childrenOf(world, nodes.at(-1)).reverse()) stack.push(child)
  }
  return nodes
}

/** Each node in pre-order, as plain data. `parent` is a rank in that order. */
export function describeNodes(world, root) {
  const nodes = preorder(world, root)
  const ranks = new Map(nodes.map((node, rank) => [node, rank]))
  return nodes.map((node) => ({
    parent: ranks.get(parentOf(world, node)),
    link: linkOf(world, node),
    symbol: symbolOf(world, node),
    scale: scaleOf(world, node),
    index: indexOf(world, node),
    attributes: { ...getAttributes(world, node) },
    observations: world.notes.get(node)?.observations,
  }))
}

/** "id:label>parent id" for each node, in id order. */
export function outline(world, root) {
  return preorder(world, root)
    .sort((a, b) => idOf(world, a) - idOf(world, b))
    .map((node) => {
      const parent = parentOf(world, node)
      const label = `${linkOf(world, node)}${symbolOf(world, node)}${indexOf(world, node) ?? ''}`
      return `${idOf(world, node)}:${label}${parent === undefined ? '' : `>${idOf(world, parent)}`}`
    })
    .join(' ')
}

export function organMeshes(world, root) {
  updateGeometry(world)
  return preorder(world, root)
    .map((node) => readShape(world, node))
    .filter(Boolean)
    .map(meshOfShape)
}

export const vertices = (world, root) => organMeshes(world, root).flatMap(({ positions }) => [...positions])

export function largestGap(a, b) {
  return a.length === b.length ? a.reduce((gap, value, at) => Math.max(gap, Math.abs(value - b[at])), 0) : Infinity
}
