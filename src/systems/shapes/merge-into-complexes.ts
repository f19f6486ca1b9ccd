import { NO_MESH } from '../../components/geometry.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { tableOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { createReferenceMesh } from '../../geometry/reference-mesh.ts'
import { type RemoveOptions, removeNodes } from '../../graph/remove-nodes.ts'
import { listSubtree } from '../../graph/traverse.ts'
import { badValue } from '../../math/arguments.ts'
import { checkOptions, choose, listOf } from '../../options.ts'
import { updateGeometry } from '../update-geometry.ts'
import { joinOrgans } from './merge.ts'
import { freezeOrgan, setOrgan } from './set-organ.ts'

/** Which meshes `mergeIntoComplexes` joins, into what, and what it leaves behind. */
export interface ComplexMergeOptions extends RemoveOptions {
  /** The symbols of the nodes whose meshes are merged. */
  from: string | readonly string[]
  /** The symbol of the nodes that receive them. */
  into: string
  /** What goes afterwards: the `from` nodes (the default), only their meshes, or nothing. */
  remove?: 'nodes' | 'geometry' | 'none'
}

type Removal = (world: World, start: NodeEntity, parts: NodeEntity[], options: ComplexMergeOptions) => void

const REMOVALS: Record<string, Removal> = {
  nodes: (world, start, _, { from, relink, onWarning }) =>
    removeNodes(world, start, { symbol: from, relink, onWarning }),
  geometry: (world, _, parts) => {
    for (const part of parts) setOrgan(world, part, undefined)
  },
  none: () => {},
}

/**
 * Replaces the mesh of each `into` node with those of the `from` nodes whose nearest such ancestor it is, as one grey
 * mesh in world coordinates. Every pose in the subtree becomes fixed.
 */
export function mergeIntoComplexes(world: World, start: NodeEntity, options: ComplexMergeOptions): void {
  const subtree = listSubtree(world, start)
  const symbols = checkMerge(world, start, options)
  const remove = choose('remove option', options.remove ?? 'nodes', REMOVALS)
  updateGeometry(world)
  const parts = subtree.filter((node) => symbols.includes(tableOf(world, node).symbol))
  const groups = groupByComplex(world, subtree, options.into, new Set(parts))
  if (groups.size === 0) {
    const message = `No ${symbols.join(' or ')} with a mesh lies under any ${options.into}, so nothing was merged.`
    options.onWarning?.({ code: 'no-geometry', message })
  }
  if (parts.length === 0) return
  const merged = Array.from(groups, ([complex, organs]) => {
    const name = `${options.into}${world.nodes.id[complex]}`
    return { complex, mesh: createReferenceMesh(joinOrgans(world, organs), { name }) }
  })
  for (const node of subtree) freezeOrgan(world, node)
  for (const { complex, mesh } of merged) setOrgan(world, complex, mesh)
  remove(world, start, parts, options)
}

function checkMerge(world: World, start: NodeEntity, options: ComplexMergeOptions): readonly string[] {
  checkOptions('mergeIntoComplexes', options, ['from', 'into', 'remove', 'relink', 'onWarning'])
  const { from, into, remove = 'nodes', relink = 'keep' } = options
  const symbols = listOf(from)
  if (typeof into !== 'string') throw badValue('mergeIntoComplexes', 'into', into, 'a symbol')
  if (symbols.some((symbol) => typeof symbol !== 'string' || symbol === into)) {
    throw badValue('mergeIntoComplexes', 'from', from, `one or more symbols other than "${into}"`)
  }
  if (typeof relink !== 'function' && !['keep', '/', '<', '+'].includes(relink)) {
    throw badValue('mergeIntoComplexes', 'relink', relink, 'a link, "keep" or a function')
  }
  if (remove === 'nodes' && symbols.includes(tableOf(world, start).symbol)) {
    throw new PhytomerError(
      'bad-edit',
      `Merging would remove node ${world.nodes.id[start]}, its own start. Start higher.`,
    )
  }
  return symbols
}

function groupByComplex(
  world: World,
  subtree: NodeEntity[],
  into: string,
  parts: Set<NodeEntity>,
): Map<NodeEntity, NodeEntity[]> {
  const complexOf = new Map<NodeEntity, NodeEntity>()
  const groups = new Map<NodeEntity, NodeEntity[]>()
  for (const node of subtree) {
    const complex = tableOf(world, node).symbol === into ? node : (complexOf.get(world.topology.parent[node]) ?? NONE)
    complexOf.set(node, complex)
    if (complex === NONE || !parts.has(node) || world.geometry.mesh[node] === NO_MESH) continue
    if (!groups.has(complex)) groups.set(complex, [])
    groups.get(complex)?.push(node)
  }
  return groups
}
