import { vec3 } from 'gl-matrix'
import type { World } from '../../components/world.ts'
import { meshBounds } from '../../geometry/mesh.ts'
import { idOf, indexOf, linkOf, symbolOf } from '../../graph/fields.ts'
import { checkOptions } from '../../options.ts'
import { axesOf, type Bearing } from '../camera/camera.ts'
import { FONT, INK, layOutColorBar } from '../color/color-bar.ts'
import { layOutKey } from '../color/key.ts'
import { type ColorInput, parseColor } from '../color/parse-color.ts'
import { checkNumber } from '../scene-options.ts'
import type { Point } from '../snapshot/snapshot.ts'
import { buildDiagram, DIAGRAM_OPTIONS, type Diagram, type DiagramOptions } from './diagram.ts'
import { colorBarSvg, element, keySvg, paint, textOf } from './svg.ts'

/** `azimuth` and `elevation` say where a `3d` diagram is seen from, with no perspective. Default: −60° and 15°. */
export interface DiagramSvgOptions extends DiagramOptions, Partial<Bearing> {
  /** In pixels. Default: 1200. */
  width?: number
  /** In pixels. Default: 900. */
  height?: number
  /** Default: white. */
  background?: ColorInput
  /** Draws the colour bar or the key, and the names of the nodes of a small tree. Default: true. */
  legend?: boolean
}

export const SVG_OPTIONS = [...DIAGRAM_OPTIONS, 'azimuth', 'elevation', 'width', 'height', 'background', 'legend']

/** In pixels. */
const MARGIN = 16
/** The most nodes that have their names written beside them. */
const MOST_NAMED = 60

/** The topology of a world as an SVG document. It needs neither WebGL nor a document. */
export function diagramSvg(world: World, options: DiagramSvgOptions = {}): string {
  checkOptions('diagramSvg', options, SVG_OPTIONS)
  const { width = 1200, height = 900, azimuth = -60, elevation = 15, legend = true } = options
  checkNumber('width', width, 1)
  checkNumber('height', height, 1)
  checkNumber('azimuth', azimuth)
  checkNumber('elevation', elevation, -90, 90)
  const background = parseColor(options.background ?? 'white', 'The background')
  const diagram = buildDiagram(world, options)
  const card = legend ? legendOf(diagram, height) : undefined
  const room = Math.max(width - (card ? card.width + MARGIN : 0), 0.6 * width)
  const bearing = diagram.isFlat ? { azimuth: -90, elevation: 0 } : { azimuth, elevation }
  const { places, scale } = project(diagram.points, bearing, room, height)
  const radius = Math.min(Math.max(0.16 * scale * diagram.spacing, 1.2), 7)
  const parts = [
    element('rect', { width, height, ...paint('fill', background) }),
    ...drawTree(world, diagram, places, radius),
    ...(legend && places.length <= MOST_NAMED ? drawNames(world, diagram, places, radius) : []),
    card &&
      element('g', { transform: `translate(${width - card.width - MARGIN} ${(height - card.height) / 2})` }, card.svg),
  ]
  const root = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` }
  const style = { 'font-family': FONT, 'stroke-linecap': 'round', fill: INK }
  return `${element('svg', { ...root, ...style }, `\n${parts.filter(Boolean).join('\n')}\n`)}\n`
}

function legendOf({ legend, key }: Diagram, room: number): { width: number; height: number; svg: string } | undefined {
  const bar = legend && layOutColorBar(legend, room)
  if (bar) return { ...bar, svg: colorBarSvg(bar) }
  const rows = key?.length ? layOutKey(key) : undefined
  return rows && { ...rows, svg: keySvg(rows) }
}

/** Pixels across and down, then nearness to the eye; and the pixels in a unit of length. */
function project(
  points: readonly Point[],
  bearing: Bearing,
  width: number,
  height: number,
): { places: Point[]; scale: number } {
  const { right, up, back } = axesOf(bearing)
  const seen = points.map((point): Point => [vec3.dot(point, right), -vec3.dot(point, up), vec3.dot(point, back)])
  const { min, max } = meshBounds({ positions: Float64Array.from(seen.flat()) })
  const fit = Math.min((0.84 * width) / (max[0] - min[0]), (0.9 * height) / (max[1] - min[1]))
  const scale = Number.isFinite(fit) ? fit : 1
  const centred = (point: Point, axis: number): number => scale * (point[axis] - (min[axis] + max[axis]) / 2)
  const places = seen.map((point): Point => [width / 2 + centred(point, 0), height / 2 + centred(point, 1), point[2]])
  return { places, scale }
}

const nameOf = (world: World, node: number): string => `${symbolOf(world, node)}${indexOf(world, node) ?? ''}`

/** Edges and then nodes, each from the back to the front. Edges to components are dotted. */
function drawTree(world: World, diagram: Diagram, places: readonly Point[], radius: number): string[] {
  const { nodes, parents, nodeColors, edgeColors, isFlat } = diagram
  const order = [...nodes.keys()].sort((a, b) => (isFlat ? 0 : places[a][2] - places[b][2]))
  const thickness = Math.max(0.36 * radius, 0.7)
  const edges = order.flatMap((at) => {
    if (parents[at] < 0) return []
    const [[x1, y1], [x2, y2]] = [places[parents[at]], places[at]]
    const dots = linkOf(world, nodes[at]) === '/' && { 'stroke-dasharray': `0.1 ${(2 * thickness).toFixed(1)}` }
    return element('line', { x1, y1, x2, y2, ...paint('stroke', edgeColors[at]), ...dots })
  })
  const circles = order.map((at) => {
    const title = textOf(`${linkOf(world, nodes[at])} ${nameOf(world, nodes[at])} (${idOf(world, nodes[at])})`)
    const circle = { cx: places[at][0], cy: places[at][1], r: radius, ...paint('fill', nodeColors[at]) }
    return element('circle', circle, element('title', {}, title))
  })
  return [element('g', { 'stroke-width': thickness }, edges.join('\n')), ...circles]
}

/** A name goes on the side to which its node's edge leans, and is left out where it would cover another. */
function drawNames(world: World, { nodes, parents }: Diagram, places: readonly Point[], radius: number): string[] {
  const taken: [left: number, right: number, y: number][] = []
  return nodes.flatMap((node, at) => {
    const name = nameOf(world, node)
    const [x, y] = places[at]
    const side = x < (places[parents[at]]?.[0] ?? x) - 1 ? -1 : 1
    const start = x + side * (radius + 5)
    const [left, right] = [start, start + side * 7.5 * name.length].sort((a, b) => a - b)
    if (taken.some((box) => left < box[1] && right > box[0] && Math.abs(y - box[2]) < 13)) return []
    taken.push([left, right, y])
    const anchor = side < 0 ? 'end' : 'start'
    return element('text', { x: start, y: y + 4, 'font-size': 13, 'text-anchor': anchor }, textOf(name))
  })
}
