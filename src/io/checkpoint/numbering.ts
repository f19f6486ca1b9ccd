import { NONE } from '../../components/nodes.ts'
import type { Table } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { forEachNode } from '../../systems/models/scene/census.ts'
import { NOTHING } from './format.ts'

/** The nodes of a world as a checkpoint numbers them. */
export interface Numbering {
  readonly entities: Int32Array
  /** By entity. */
  readonly numberOf: Int32Array
}

export function numberNodes(world: World): Numbering {
  const entities = new Int32Array([...world.trees].reduce((count, { size }) => count + size, 0))
  const numberOf = new Int32Array(world.capacity).fill(NOTHING)
  let number = 0
  forEachNode(world, (node) => {
    entities[number] = node
    numberOf[node] = number++
  })
  return { entities, numberOf }
}

/** The entries of a column, `size` numbers each, at some of its indices. */
export function gather<Into extends Int32Array | Uint16Array | Uint8Array | Float64Array>(
  Type: new (length: number) => Into,
  column: ArrayLike<number>,
  indices: ArrayLike<number>,
  size = 1,
): Into {
  const into = new Type(size * indices.length)
  for (let at = 0; at < indices.length; at++) {
    for (let part = 0; part < size; part++) into[size * at + part] = column[size * indices[at] + part]
  }
  return into
}

export function livingNodes(table: Table): Int32Array {
  return table.nodes.subarray(0, table.length).filter((node) => node !== NONE)
}
