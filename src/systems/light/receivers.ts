import { NO_MESH } from '../../components/geometry.ts'
import { allocate, lengthen } from '../../components/memory.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import type { Table } from '../../components/status.ts'
import { stateOf, tableOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import type { Optics } from './options.ts'
import { withRoom } from './room.ts'
import { opticsOf, type Settings } from './settings.ts'
import { BANDS } from './variables.ts'

/** The receivers of one symbol: numbers `start` up to `end`. */
export interface Group {
  readonly table: Table
  readonly start: number
  readonly end: number
  readonly optics: Required<Optics>
  readonly isSensor: boolean
}

/** Flux on each receiver, per unit of its area, as a share of the flux on the horizontal above the scene. */
interface Readings {
  /** Before any scattering. */
  first: Float64Array
  /** With scattering, for each band. They are filled only when it is on. */
  PAR: Float64Array
  NIR: Float64Array
  /** Before any scattering, were every sector equally strong. It is filled only when it is asked for. */
  sky: Float64Array
}

/** The nodes that get light variables: organs, sensors, and those that have just lost their mesh and so get zeros. */
export interface Receivers extends Readings {
  count: number
  groups: Group[]
  nodes: Int32Array
  rows: Int32Array
  /** m². */
  area: Float64Array
  /** Working space of scattering: the power sent in one order, and the flux received. */
  sent: Float64Array
  order: Float64Array
  /** By entity: 1 if it had a mesh when light was last computed. */
  hadMesh: Uint8Array
}

const SCATTERED = [...BANDS, 'sent', 'order'] as const

function createReceivers(world: World): Receivers {
  const reals = (): Float64Array => allocate(world.memory, Float64Array, 0)
  const receivers: Receivers = {
    count: 0,
    groups: [],
    nodes: allocate(world.memory, Int32Array, 0),
    rows: allocate(world.memory, Int32Array, 0),
    area: reals(),
    first: reals(),
    PAR: reals(),
    NIR: reals(),
    sky: reals(),
    sent: reals(),
    order: reals(),
    hadMesh: allocate(world.memory, Uint8Array, 0),
  }
  world.observers.push({ removed: (node) => receivers.hadMesh.fill(0, node, node + 1) })
  return receivers
}

export function receiversOf(world: World): Receivers {
  return stateOf(world, createReceivers)
}

/** `hadMesh`, with room for every entity. It is all that light remembers, so checkpoints keep it. */
export function litNodes(world: World): Uint8Array {
  const receivers = receiversOf(world)
  const { memory, capacity } = world
  if (receivers.hadMesh.length < capacity) receivers.hadMesh = lengthen(memory, receivers.hadMesh, capacity)
  return receivers.hadMesh
}

/** Lists the world's receivers, symbol by symbol in the order of their rows. */
export function collectReceivers(world: World, settings: Settings): Receivers {
  const receivers = receiversOf(world)
  const { memory, status } = world
  const rows = status.tables.reduce((sum, table) => sum + table.length, 0)
  litNodes(world)
  receivers.nodes = withRoom(memory, receivers.nodes, rows)
  receivers.rows = withRoom(memory, receivers.rows, rows)
  receivers.count = 0
  receivers.groups = []
  for (const table of status.tables) {
    const start = receivers.count
    const isSensor = settings.sensors.includes(table.symbol)
    const end = listRows(receivers, table, world.geometry.mesh, isSensor)
    if (end > start) receivers.groups.push({ table, start, end, optics: opticsOf(settings, table.symbol), isSensor })
    receivers.count = end
  }
  for (const name of ['area', 'first', 'sky', ...(settings.scattering ? SCATTERED : [])] as const) {
    receivers[name] = withRoom(memory, receivers[name], receivers.count)
  }
  return receivers
}

function listRows(receivers: Receivers, table: Table, mesh: Int32Array, isSensor: boolean): number {
  const { nodes, rows, hadMesh } = receivers
  const { nodes: nodeOfRow, length } = table
  let count = receivers.count
  for (let row = 0; row < length; row++) {
    const node = nodeOfRow[row]
    if (node === NONE) continue
    if (mesh[node] !== NO_MESH) hadMesh[node] = 1
    else if (hadMesh[node] === 1 || isSensor) hadMesh[node] = 0
    else continue
    nodes[count] = node
    rows[count++] = row
  }
  return count
}

export function unplaceable(world: World, node: NodeEntity): PhytomerError {
  return new PhytomerError(
    'bad-geometry',
    `${tableOf(world, node).symbol} ${world.nodes.id[node]} has a size or a position that is not finite, so it cannot be lit. Check the attributes that shape it.`,
  )
}
