import type { Command } from 'commander'
import { PhytomerError, type Warning } from '../error.ts'
import { formatTree } from '../graph/format-tree.ts'
import { withoutControls } from '../io/report.ts'
import { type Description, describePlants, describeWeather, type GeometrySummary } from './describe-file.ts'
import { addFileOptions, openFile } from './open-file.ts'
import { addWeatherOptions, isWeatherFile, openWeather, type WeatherFileOptions } from './open-weather.ts'

interface InfoOptions extends WeatherFileOptions {
  json?: boolean
  tree?: boolean
}

interface Findings {
  description: Description
  warnings: readonly Warning[]
  tree?: string
}

export function define(command: Command): void {
  command
    .description('tell what is in a file')
    .argument('<file>', 'a plant, a scene, a mesh or a weather file')
    .option('--json', 'print JSON')
    .option('--tree', 'also print every node')
    .option('--no-objects', 'read the table of an OPS without its objects')
  addWeatherOptions(addFileOptions(command)).action(async (path: string, options: InfoOptions) => {
    const { description, warnings, tree } = await examine(path, options)
    const messages = warnings.map(({ message }) => message)
    if (options.json) console.log(JSON.stringify({ ...description, warnings: messages, tree }))
    else console.log(withoutControls([...formatDescription(path, description), ...(tree ? [tree] : [])].join('\n\n')))
  })
}

async function examine(path: string, options: InfoOptions): Promise<Findings> {
  if (await isWeatherFile(path)) {
    if (options.tree) throw new PhytomerError('bad-usage', `${path}: --tree is for plants, and this is weather.`)
    const weather = await openWeather(path, options)
    return { description: describeWeather(weather), warnings: weather.warnings }
  }
  const { world, root, warnings } = await openFile(path, options)
  return {
    description: describePlants(world, root),
    warnings,
    tree: options.tree ? formatTree(world, root) : undefined,
  }
}

function formatDescription(path: string, { nodes, symbols, attributes, geometry, weather }: Description): string[] {
  const symbolRows = Object.entries(symbols).map(([symbol, count]) => [symbol, whole(count)])
  const attributeRows = Object.entries(attributes).map(([name, { count, sum, min, max }]) => [
    name,
    whole(count),
    ...[min, max, sum].map((value) => (value === undefined ? '' : rounded(value))),
  ])
  const attributeTable =
    attributeRows.length > 0 ? [align([['Attribute', 'Values', 'Min', 'Max', 'Sum'], ...attributeRows])] : []
  if (weather) {
    const step = weather.stepSeconds === null ? 'uneven steps' : `steps of ${weather.stepSeconds} s`
    return [
      `${path}: ${whole(weather.rows)} rows of weather, from ${weather.firstDate} to ${weather.lastDate}, in ${step}`,
      ...attributeTable,
    ]
  }
  const title = `${path}: ${whole(nodes)} ${nodes === 1 ? 'node' : 'nodes'}`
  return [title, align([['Symbol', 'Nodes'], ...symbolRows]), ...attributeTable, formatGeometry(geometry)]
}

function formatGeometry(geometry: GeometrySummary | null): string {
  if (!geometry)
    return 'No geometry. The commands view and render, and convert --reconstruct, build it from the attributes.'
  const { nodes, triangles, area, min, max, centroid } = geometry
  const point = (coordinates: number[]): string =>
    `(${coordinates.map((value) => Number(value.toFixed(6))).join(', ')})`
  return [
    `Geometry: ${whole(nodes)} ${nodes === 1 ? 'organ' : 'organs'}, ${whole(triangles)} triangles, ${rounded(area)} m²`,
    `Bounds:   ${point(min)} to ${point(max)} m`,
    `Centroid: ${point(centroid)} m`,
  ].join('\n')
}

function whole(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',')
}

function rounded(value: number): string {
  return String(Number(value.toPrecision(8)))
}

/** The first column goes to the left, and the others to the right. */
function align(rows: string[][]): string {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0))
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}
