import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { createMaterial } from '../../geometry/material.ts'
import { createReferenceMesh } from '../../geometry/reference-mesh.ts'
import { addNode } from '../../graph/add-node.ts'
import { getAttribute } from '../../graph/attributes.ts'
import { roots, scaleOf } from '../../graph/fields.ts'
import { checkOptions } from '../../options.ts'
import { checkCount, checkRange } from '../../weather/check-range.ts'
import { fixOrgan } from '../shapes/organs.ts'
import type { Plot } from './options.ts'

export const GROUND = 'Ground'
/** Metres. The ARCHIMED model lays its tiles at this height. */
const GROUND_HEIGHT = 0.005
const MOST_TILES = 1e6

export function checkPlot(plot: Plot): Required<Plot> {
  checkOptions('A plot', plot, ['x', 'y', 'width', 'depth'])
  const { x = 0, y = 0, width, depth } = plot
  checkRange("The plot's x", x)
  checkRange("The plot's y", y)
  checkRange("The plot's width", width, 1e-6)
  checkRange("The plot's depth", depth, 1e-6)
  return { x, y, width, depth }
}

/** The plot of the first scene that states one. `user` names, in the error, what needed it. */
export function plotOfScene(world: World, user: string): Required<Plot> {
  for (const root of roots(world)) {
    const corners = getAttribute(world, root, 'scene_dimensions')
    if (!Array.isArray(corners) || corners.length !== 2 || !corners.every(Array.isArray)) continue
    const [[x, y], [east, north]] = corners
    if (east <= x || north <= y) {
      throw new PhytomerError(
        'no-plot',
        `${user} needs a plot, and the scene's runs from (${x}, ${y}) to (${east}, ${north}). ` +
          'The T line of an OPS gives the least corner and then the greatest, not a size.',
      )
    }
    return checkPlot({ x, y, width: east - x, depth: north - y })
  }
  throw new PhytomerError(
    'no-plot',
    `${user} needs a plot, and the scene states none. Give the option plot, or --plot WIDTH,DEPTH to a command.`,
  )
}

/** How many equal parts, none shorter than `side`, fit in `length`. There is always one. */
export function partsOf(length: number, side: number): number {
  return Math.max(1, Math.floor(length / side + 1e-9))
}

/**
 * Paves a plot with at most `tiles` (default 1) equal rectangles of symbol `Ground`, as components of `scene`, and returns
 * them with y running fastest. They catch and scatter light as any organ does. The plot is the scene's by default.
 */
export function addGround(
  world: World,
  scene: NodeEntity,
  options: { readonly tiles?: number; readonly plot?: Plot } = {},
): NodeEntity[] {
  checkOptions('addGround', options, ['tiles', 'plot'])
  const { tiles = 1, plot } = options
  checkCount('The number of ground tiles', tiles, 1, MOST_TILES)
  const scale = scaleOf(world, scene) + 1
  const { x, y, width, depth } = plot ? checkPlot(plot) : plotOfScene(world, 'The ground')
  const side = Math.sqrt((width * depth) / tiles)
  const [columns, rows] = [width, depth].map((length) => Math.min(tiles, partsOf(length, side)))
  const [dx, dy] = [width / columns, depth / rows]
  const square = createReferenceMesh(
    { positions: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], triangles: [0, 1, 2, 0, 2, 3] },
    { name: GROUND, material: createMaterial({ diffuse: [0.45, 0.36, 0.27, 1] }) },
  )
  return Array.from({ length: columns * rows }, (_, tile) => {
    const node = addNode(world, scene, { symbol: GROUND, scale, index: tile + 1 })
    const corner = [x + dx * Math.floor(tile / rows), y + dy * (tile % rows), GROUND_HEIGHT]
    fixOrgan(world, node, square, [dx, 0, 0, 0, dy, 0, 0, 0, 1, ...corner])
    return node
  })
}
