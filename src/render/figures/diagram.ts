import { vec3 } from 'gl-matrix'
import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { roots } from '../../graph/fields.ts'
import { choose } from '../../options.ts'
import type { ColorInput } from '../color/parse-color.ts'
import type { Point } from '../snapshot/snapshot.ts'
import { SNAPSHOT_OPTIONS, type SnapshotOptions, subjectOf } from '../snapshot/take-snapshot.ts'
import { type DiagramColors, paintDiagram } from './diagram-colors.ts'
import {
  chainSuccessors,
  completePoints,
  type Forest,
  listForest,
  measuredPoint,
  organPoint,
  schematicPoints,
  USUAL_ANGLE,
} from './diagram-layout.ts'

/** `color` is that of the nodes: by default one for each symbol. An attribute's range starts at 0 unless it is given. */
export interface DiagramOptions extends SnapshotOptions {
  /** A `2d` diagram is flat and seen square on. Default: `2d`. */
  projection?: '2d' | '3d'
  /**
   * Nodes are placed by their links (`schematic`), at their `XX`, `YY` and `ZZ` (`measured`), or at their `organs`.
   * Default: `measured` if any node has those attributes, otherwise `schematic`.
   */
  layout?: 'schematic' | 'measured' | 'organs'
  /** At which branches leave in a schematic, in degrees. Default: 45. */
  angle?: number
  /** An attribute or a colour, for the edge from each node's parent to it. Default: the node's colour. */
  edgeColor?: ColorInput
}

export const DIAGRAM_OPTIONS = [...SNAPSHOT_OPTIONS, 'projection', 'layout', 'angle', 'edgeColor']

/** The nodes that are drawn. Each is joined to its nearest ancestor among them. */
export interface Diagram extends Forest, DiagramColors {
  /** With z up. A flat diagram lies in the plane y = 0. */
  readonly points: readonly Point[]
  readonly isFlat: boolean
  /** The median length of an edge, or 1. */
  readonly spacing: number
}

type Layout = (world: World, forest: Forest, angle: number) => Point[] | undefined

const locatedBy =
  (locate: typeof measuredPoint): Layout =>
  (world, forest) =>
    completePoints(
      forest,
      forest.nodes.map((node) => locate(world, node)),
    )

const LAYOUTS = { schematic: schematicPoints, measured: locatedBy(measuredPoint), organs: locatedBy(organPoint) }

export function buildDiagram(world: World, options: DiagramOptions): Diagram {
  const is2d = choose('projection', options.projection ?? '2d', { '2d': true, '3d': false })
  const subject = subjectOf(world, options)
  const forest = chainSuccessors(world, listForest(world, options.root === undefined ? roots(world) : [options.root]))
  const coordinates = placeNodes(world, forest, options)
  const shown = [...forest.nodes.keys()].filter((at) => subject.isShown(forest.nodes[at]))
  if (shown.length === 0 && forest.nodes.length > 0) {
    throw new PhytomerError('no-geometry', 'There is nothing to draw: the filter leaves no node.')
  }
  const nodes = shown.map((at): NodeEntity => forest.nodes[at])
  const parents = nearestShown(forest, shown)
  const isLevel = coordinates.every(([, , z]) => z === coordinates[0][2])
  const written = shown.map((at) => coordinates[at])
  const points = written.map(([x, y, z]): Point => (isLevel ? [x, 0, y] : [x, is2d ? 0 : y, z]))
  const lengths = parents.map((parent, at) => (parent < 0 ? 0 : vec3.distance(points[at], points[parent])))
  const sorted = Float64Array.from(lengths.filter(Boolean)).sort()
  const colors = paintDiagram({ ...subject, drawn: () => nodes }, written, options)
  return { nodes, parents, points, isFlat: is2d, spacing: sorted[sorted.length >> 1] ?? 1, ...colors }
}

function placeNodes(world: World, forest: Forest, { layout, angle = USUAL_ANGLE }: DiagramOptions): Point[] {
  const points = choose<Layout>('layout', layout ?? 'measured', LAYOUTS)(world, forest, angle)
  if (points || !layout) return points ?? schematicPoints(world, forest, angle)
  const lacking = layout === 'organs' ? 'an organ' : 'XX, YY or ZZ'
  throw new PhytomerError('no-geometry', `No node has ${lacking} to be placed by. Use the schematic layout.`)
}

/** For each shown node, the place among them of its nearest shown ancestor, or −1. */
function nearestShown({ parents }: Forest, shown: readonly number[]): number[] {
  const nearest = new Int32Array(parents.length).fill(-1)
  for (const [place, at] of shown.entries()) nearest[at] = place
  for (const [at, parent] of parents.entries()) if (nearest[at] < 0) nearest[at] = nearest[parent] ?? -1
  return shown.map((at) => nearest[parents[at]] ?? -1)
}
