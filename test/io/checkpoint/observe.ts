import {
  descendants,
  getAttributes,
  idOf,
  indexOf,
  linkOf,
  organMesh,
  parentOf,
  poseOf,
  type Run,
  roots,
  scaleOf,
  symbolOf,
  tableRows,
  tick,
  type World,
} from 'phytomer'

export const everyNode = (world: World) => roots(world).flatMap((root) => [root, ...descendants(world, root)])

/** All that the public API shows of a run, with no use of the checkpoint code. */
export function observe({ world, simulation }: Pick<Run, 'world' | 'simulation'>) {
  const nodes = everyNode(world).map((node) => {
    const parent = parentOf(world, node)
    return {
      label: [
        idOf(world, node),
        symbolOf(world, node),
        linkOf(world, node),
        indexOf(world, node),
        scaleOf(world, node),
      ],
      parent: parent && idOf(world, parent),
      attributes: structuredClone(getAttributes(world, node)),
      pose: poseOf(world, node)?.matrix.slice(),
      vertices: organMesh(world, node)?.positions,
    }
  })
  const tables = Object.entries({ ...simulation.outputs, ...simulation.requests })
  return { step: simulation.step, nodes, tables: tables.map(([name, table]) => [name, tableRows(table)]) }
}

export function advance<Given extends Pick<Run, 'world' | 'simulation'>>(run: Given, step: number) {
  while (run.simulation.step < step) tick(run.world)
  return run
}
