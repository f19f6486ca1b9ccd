import { LINKS, type NodeEntity } from '../components/nodes.ts'
import { type AttributeValue, readCell } from '../components/status.ts'
import { tableOf, type World } from '../components/world.ts'
import { type Bounds, faceNormal } from '../geometry/mesh.ts'
import { listSubtree } from '../graph/traverse.ts'
import { boundsOf, forEachShape } from '../systems/shapes/measures.ts'
import { meshOfShape } from '../systems/shapes/organs.ts'
import { formatDate } from '../weather/dates.ts'
import type { Weather } from '../weather/table.ts'

/** How many values an attribute has and, if all are numbers, their sum and range. NaN is counted and no more. */
export interface Statistics {
  count: number
  sum?: number
  min?: number
  max?: number
}

export interface GeometrySummary extends Bounds {
  nodes: number
  triangles: number
  area: number
  /** Weighted by area. */
  centroid: number[]
}

/** What `info` tells of a file. The records have no prototype. */
export interface Description {
  nodes: number
  symbols: Record<string, number>
  links: Record<string, number>
  attributes: Record<string, Statistics>
  geometry: GeometrySummary | null
  weather?: { rows: number; firstDate: string; lastDate: string; stepSeconds: number | null }
}

function createDescription(): Description {
  return {
    nodes: 0,
    symbols: Object.create(null),
    links: Object.create(null),
    attributes: Object.create(null),
    geometry: null,
  }
}

export function describePlants(world: World, root: NodeEntity): Description {
  const description = createDescription()
  const { symbols, links, attributes } = description
  for (const node of listSubtree(world, root)) {
    const { symbol, columns } = tableOf(world, node)
    const link = LINKS[world.nodes.link[node]]
    description.nodes++
    symbols[symbol] = (symbols[symbol] ?? 0) + 1
    links[link] = (links[link] ?? 0) + 1
    for (const column of columns.values()) count(attributes, column.name, readCell(column, world.nodes.row[node]))
  }
  return { ...description, geometry: describeGeometry(world, root) }
}

/** Columns that the reader filled in or derived are not the file's, and are left out. */
export function describeWeather({ length, columns, labels, filled }: Weather): Description {
  const description = createDescription()
  const { date, duration, ...variables } = columns
  for (const [name, values] of Object.entries(variables)) {
    if (filled.includes(name)) continue
    for (const value of values) count(description.attributes, name, Number.isNaN(value) ? undefined : value)
  }
  for (const [name, texts] of Object.entries(labels))
    for (const text of texts) count(description.attributes, name, text || undefined)
  const stepSeconds = duration.every((step) => step === duration[0]) ? duration[0] : null
  return {
    ...description,
    weather: { rows: length, firstDate: formatDate(date[0]), lastDate: formatDate(date[length - 1]), stepSeconds },
  }
}

function count(attributes: Record<string, Statistics>, name: string, value: AttributeValue | undefined): void {
  if (value === undefined) return
  attributes[name] ??= { count: 0, sum: 0, min: Infinity, max: -Infinity }
  const statistics = attributes[name]
  statistics.count++
  if (statistics.sum === undefined) return
  if (typeof value !== 'number') attributes[name] = { count: statistics.count }
  else if (!Number.isNaN(value)) {
    statistics.sum += value
    statistics.min = Math.min(statistics.min as number, value)
    statistics.max = Math.max(statistics.max as number, value)
  }
}

function describeGeometry(world: World, root: NodeEntity): GeometrySummary | null {
  const bounds = boundsOf(world, root)
  if (!bounds) return null
  const totals = { nodes: 0, triangles: 0, area: 0 }
  const moment = [0, 0, 0]
  const normal = new Float64Array(3)
  forEachShape('info', world, root, {}, (shape) => {
    const mesh = meshOfShape(shape)
    const { positions, triangles } = mesh
    totals.nodes++
    totals.triangles += triangles.length / 3
    for (let corner = 0; corner < triangles.length; corner += 3) {
      faceNormal(mesh, corner, normal)
      const area = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) / 2
      totals.area += area
      for (let at = 0; at < 9; at++)
        moment[at % 3] += (area * positions[3 * triangles[corner + ((at / 3) | 0)] + (at % 3)]) / 3
    }
  })
  const centroid = moment.map((sum, axis) =>
    totals.area > 0 ? sum / totals.area : (bounds.min[axis] + bounds.max[axis]) / 2,
  )
  return { ...totals, ...bounds, centroid }
}
