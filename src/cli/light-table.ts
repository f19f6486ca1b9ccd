import { NO_MESH } from '../components/geometry.ts'
import {
  type ColumnTable,
  descendants,
  getAttribute,
  getNumber,
  idOf,
  type LightVariable,
  type NodeEntity,
  symbolOf,
  type World,
} from '../index.ts'
import { VARIABLES } from '../systems/light/variables.ts'

/** The variables that `phytomer light` writes. */
export const COLUMNS = Object.keys(VARIABLES).filter((name) =>
  /^(area|sky_fraction|R[ia]_(PAR|NIR)_.*)$/.test(name),
) as LightVariable[]

export function listOrgans(world: World, root: NodeEntity): NodeEntity[] {
  return descendants(world, root, { self: true, where: (node) => world.geometry.mesh[node] !== NO_MESH })
}

/** A row for each organ. Where the scene numbers no plants, or keeps no ids from other files, node ids stand in. */
export function lightTable(world: World, organs: readonly NodeEntity[], timestep: number | undefined): ColumnTable {
  const plantID = (organ: NodeEntity) => {
    const plant = world.plants.root[world.nodes.plant[organ]]
    return getAttribute(world, organ, 'plantID') ?? getAttribute(world, plant, 'plantID') ?? idOf(world, plant)
  }
  const sourceId = (organ: NodeEntity) => getAttribute(world, organ, 'source_topology_id') ?? idOf(world, organ)
  return {
    rowCount: organs.length,
    columns: [
      ...(timestep === undefined ? [] : [{ name: 'timestep', values: new Int32Array(organs.length).fill(timestep) }]),
      { name: 'id', values: organs.map((organ) => idOf(world, organ)) },
      { name: 'plantID', values: organs.map(plantID) },
      { name: 'source_topology_id', values: organs.map(sourceId) },
      { name: 'symbol', values: organs.map((organ) => symbolOf(world, organ)) },
      ...COLUMNS.map((name) => ({ name, values: organs.map((organ) => getNumber(world, organ, name)) })),
    ],
  }
}
