import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import type { NodeTest } from '../../graph/filter.ts'
import { listSubtree } from '../../graph/traverse.ts'
import { IDENTITY_MATRIX, invertMatrix, multiplyMatrices } from '../../math/matrix.ts'
import { displayCopies } from '../../systems/copies/copies.ts'
import type { CopySet } from './snapshot.ts'

/** The display copies that are in scope, original by original. */
export function takeCopySets(world: World, inScope: NodeTest): CopySet[] {
  return [...displayCopies(world).ofOriginal]
    .map(([original, copies]) => takeCopySet(world, original, Int32Array.from(copies).filter(inScope)))
    .filter(({ nodes }) => nodes.length > 0)
}

function takeCopySet(world: World, original: NodeEntity, nodes: Int32Array): CopySet {
  const { plant, id } = world.nodes
  const { originalOf } = displayCopies(world)
  const placementOf = (node: NodeEntity): Float64Array =>
    world.plants.placement.subarray(12 * plant[node], 12 * plant[node] + 12)
  const own = placementOf(original)
  const toOwnSpace = invertMatrix(own) ?? IDENTITY_MATRIX
  const rows = new Float32Array(12 * nodes.length)
  for (const [at, node] of nodes.entries()) {
    const matrix = multiplyMatrices(placementOf(node), toOwnSpace)
    for (let part = 0; part < 12; part++) rows[12 * at + 4 * (part % 3) + Math.floor(part / 3)] = matrix[part]
  }
  const roots = listSubtree(world, original).filter(
    (node) => world.plants.root[plant[node]] === node && !originalOf.has(node),
  )
  return {
    plants: Int32Array.from(roots, (root) => plant[root]),
    foot: [own[9], own[10], own[11]],
    nodes,
    ids: nodes.map((node) => id[node]),
    rows,
  }
}
