import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import type { ColumnTable, TableColumn } from '../../graph/column-table.ts'
import { attributeColumns, fieldColumns, renameClashes } from '../../graph/node-table.ts'
import { poseOf } from '../../systems/reconstruction/pose-queries.ts'
import { listExported } from '../meshes/organs.ts'

const FIELDS = { id: 'id', parent: 'parent', link: 'link', symbol: 'symbol', index: 'index', scale: 'scale' } as const
const ENDS = ['base_x', 'base_y', 'base_z', 'tip_x', 'tip_y', 'tip_z']

/**
 * One or several subtrees as a table, a row a node in pre-order: `id`, `parent`, `link`, `symbol`, `index`, `scale`, the
 * attributes and, if any node has a pose, `base_x` to `tip_z` in world coordinates.
 */
export function sceneTable(world: World, nodes: NodeEntity | readonly NodeEntity[]): ColumnTable {
  const listed = listExported(world, nodes)
  const fields = fieldColumns(world, listed, FIELDS)
  const ends = endColumns(world, listed)
  const attributes = renameClashes(attributeColumns(world, listed), [...fields, ...ends])
  return { rowCount: listed.length, columns: [...fields, ...attributes, ...ends] }
}

function endColumns(world: World, nodes: readonly NodeEntity[]): TableColumn[] {
  const present = new Uint8Array(nodes.length)
  const columns = ENDS.map((name) => ({ name, values: new Float64Array(nodes.length).fill(Number.NaN), present }))
  for (const [row, node] of nodes.entries()) {
    const pose = poseOf(world, node)
    if (!pose) continue
    present[row] = 1
    for (const [at, value] of [...pose.base, ...pose.tip].entries()) columns[at].values[row] = value
  }
  return present.includes(1) ? columns : []
}
