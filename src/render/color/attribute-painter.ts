import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { ABSENT, BOXED, type Column } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import type { NodeTest } from '../../graph/filter.ts'
import { choose } from '../../options.ts'
import { type ColorOptions, MISSING_COLOR, type Painter } from './color-options.ts'
import { type Legend, stopsOf, writeScaled } from './colormaps.ts'
import { parseColor, tryColor } from './parse-color.ts'

type List = ArrayLike<unknown>
type Refuse = (cause: string) => never
type ListReader = (list: List, index: number | undefined, refuse: Refuse) => unknown

function isList(value: unknown): value is List {
  return Array.isArray(value) || ArrayBuffer.isView(value)
}

function atStep(list: List, index: number | undefined, refuse: Refuse): unknown {
  const step = index ?? 0
  return step < list.length ? list[step] : refuse(`has ${list.length} time steps, so index ${step} is out of range`)
}

/** What each mode takes from a list: one value, or a list with a value for each vertex. */
const LIST_READERS: Record<string, ListReader> = {
  auto: (_list, _index, refuse) =>
    refuse('is a list. Set the mode to "node" if it holds time steps, or to "vertex" if it holds vertices'),
  node: (list, index, refuse) =>
    isList(list[0]) ? refuse('is a list of lists. Set the mode to "vertex"') : atStep(list, index, refuse),
  vertex: (list, index, refuse) => {
    if (isList(list[0])) return atStep(list, index, refuse)
    return index === undefined ? list : refuse('has one value for each vertex and no time steps. Leave the index out')
  },
}

/** Whether a node in scope has a value of this name. */
export function hasAttribute(world: World, name: string, inScope: NodeTest): boolean {
  return world.status.tables.some(({ columns, nodes, length }) => {
    const kinds = columns.get(name)?.kinds
    for (let row = 0; kinds && row < length; row++) {
      if (kinds[row] !== ABSENT && nodes[row] !== NONE && inScope(nodes[row])) return true
    }
    return false
  })
}

/** Colours organs by an attribute: numbers through the colour map, and names of colours as they are. */
export function createAttributePainter(world: World, name: string, inScope: NodeTest, options: ColorOptions): Painter {
  const { symbol, row, id } = world.nodes
  const columns = world.status.tables.map((table) => table.columns.get(name))
  const readList = choose('mode', options.mode ?? 'auto', LIST_READERS)
  const missing = parseColor(options.missingColor ?? MISSING_COLOR, 'The missing colour')
  const refuser =
    (node: NodeEntity): Refuse =>
    (cause) => {
      throw new PhytomerError('bad-color', `Cannot colour by "${name}": on node ${id[node]} it ${cause}.`)
    }
  const readBox = (column: Column, node: NodeEntity): unknown => {
    const box = column.boxes[row[node]]
    return isList(box) ? readList(box, options.index, refuser(node)) : box
  }
  const extremes = findExtremes(world, columns, inScope, readBox)
  const legend: Legend = { title: name, range: options.range ?? extremes ?? [0, 1], stops: stopsOf(options.colormap) }
  const write = (value: unknown, node: NodeEntity, out: Float64Array, at: number): void => {
    const number = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : undefined
    if (value === undefined || value === null || Number.isNaN(number)) out.set(missing, at)
    else if (number !== undefined) writeScaled(legend, number, out, at)
    else out.set(tryColor(value) ?? refuser(node)(`is ${JSON.stringify(value)}, neither a number nor a colour`), at)
  }
  const whole = new Float64Array(4)
  return {
    legend: options.range || extremes ? legend : undefined,
    paint(node, mesh) {
      const column = columns[symbol[node]]
      if (!column) return missing
      if (column.kinds[row[node]] !== BOXED) {
        const number = column.values[row[node]]
        if (Number.isNaN(number)) return missing
        writeScaled(legend, number, whole, 0)
        return whole
      }
      const value = readBox(column, node)
      const vertices = mesh.positions.length / 3
      if (isList(value) && value.length !== vertices) {
        refuser(node)(`has ${value.length} values, but the mesh "${mesh.name}" has ${vertices} vertices`)
      }
      const values = isList(value) ? value : [value]
      const colors = new Float64Array(4 * values.length)
      for (let vertex = 0; vertex < values.length; vertex++) write(values[vertex], node, colors, 4 * vertex)
      return colors
    },
  }
}

function findExtremes(
  world: World,
  columns: readonly (Column | undefined)[],
  inScope: NodeTest,
  readBox: (column: Column, node: NodeEntity) => unknown,
): [number, number] | undefined {
  const extremes = Float64Array.of(Infinity, -Infinity)
  const include = (value: unknown): void => {
    if (typeof value !== 'number' || !Number.isFinite(value)) return
    if (value < extremes[0]) extremes[0] = value
    if (value > extremes[1]) extremes[1] = value
  }
  world.status.tables.forEach(({ nodes, length }, table) => {
    const column = columns[table]
    for (let row = 0; column && row < length; row++) {
      if (nodes[row] === NONE || !inScope(nodes[row])) continue
      const value = column.kinds[row] === BOXED ? readBox(column, nodes[row]) : column.values[row]
      if (typeof value === 'number') include(value)
      else if (isList(value)) for (let at = 0; at < value.length; at++) include(value[at])
    }
  })
  return extremes[0] <= extremes[1] ? [extremes[0], extremes[1]] : undefined
}
