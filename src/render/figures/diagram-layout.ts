import { vec3 } from 'gl-matrix'
import { BRANCH, type NodeEntity, SUCCESSOR } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { getAttribute, getNumber, setAttribute } from '../../graph/attributes.ts'
import { linkOf } from '../../graph/fields.ts'
import { descendants } from '../../graph/traverse.ts'
import { checkOptions } from '../../options.ts'
import { poseOf } from '../../systems/reconstruction/index.ts'
import { RADIANS } from '../camera/camera.ts'
import { checkNumber } from '../scene-options.ts'
import type { Point } from '../snapshot/snapshot.ts'

export const COORDINATES = ['XX', 'YY', 'ZZ']
export const USUAL_ANGLE = 45
/** The length of the edge to a component, where the others have 1. */
const COMPONENT_EDGE = 0.2

/** Some whole subtrees, in pre-order. */
export interface Forest {
  readonly nodes: readonly NodeEntity[]
  /** The place of each node's parent in the list, or −1. */
  readonly parents: readonly number[]
}

export function listForest(world: World, starts: readonly NodeEntity[]): Forest {
  const nodes = starts.flatMap((start) => descendants(world, start, { self: true }))
  const places = new Map(nodes.map((node, at) => [node, at]))
  return { nodes, parents: nodes.map((node) => places.get(world.topology.parent[node]) ?? -1) }
}

/** Hangs each successor that is stored beside its predecessor, as some OPF files store them, from that predecessor. */
export function chainSuccessors(world: World, { nodes, parents }: Forest): Forest {
  const { scale, link } = world.nodes
  const lastOfAxis = new Map<string, number>()
  const chained = parents.map((parent, at) => {
    const node = nodes[at]
    if (parent < 0 || link[node] === BRANCH || scale[nodes[parent]] >= scale[node]) return parent
    const axis = `${parent} ${scale[node]}`
    const predecessor = link[node] === SUCCESSOR ? lastOfAxis.get(axis) : undefined
    lastOfAxis.set(axis, at)
    return predecessor ?? parent
  })
  return { nodes, parents: chained }
}

/** Places nodes by their links alone, in the xy plane. Branches leave to the left and to the right in turn. */
export function schematicPoints(world: World, { nodes, parents }: Forest, angle: number): Point[] {
  checkNumber('angle', angle)
  const points: Point[] = []
  const headings = new Float64Array(nodes.length)
  let turn = angle * RADIANS
  for (const [at, parent] of parents.entries()) {
    if (parent < 0) {
      points.push([0, 0, 0])
      turn = angle * RADIANS
      continue
    }
    const link = linkOf(world, nodes[at])
    const length = link === '/' ? COMPONENT_EDGE : 1
    headings[at] = headings[parent] + (link === '+' ? turn : 0)
    if (link === '+') turn = -turn
    const [x, y] = points[parent]
    points.push([x - length * Math.sin(headings[at]), y + length * Math.cos(headings[at]), 0])
  }
  return setSideBySide(points, parents)
}

function setSideBySide(points: Point[], parents: readonly number[]): Point[] {
  let right = -Infinity
  for (let first = 0, end = 1; first < points.length; first = end++) {
    while (parents[end] >= 0) end++
    const tree = points.slice(first, end)
    const shift = first === 0 ? 0 : right + 1 - tree.reduce((least, [x]) => Math.min(least, x), 0)
    for (const point of tree) {
      point[0] += shift
      right = Math.max(right, point[0])
    }
  }
  return points
}

/** Where the attributes `XX`, `YY` and `ZZ` put a node, if it has any. */
export function measuredPoint(world: World, node: NodeEntity): Point | undefined {
  const [x, y, z] = COORDINATES.map((name) => getNumber(world, node, name))
  const point: Point = [x ?? 0, y ?? 0, z ?? 0]
  return (x ?? y ?? z) !== undefined && point.every(Number.isFinite) ? point : undefined
}

/** The middle of a node's organ, if it has one. */
export function organPoint(world: World, node: NodeEntity): Point | undefined {
  const pose = poseOf(world, node)
  const point = pose && (vec3.lerp([0, 0, 0], pose.base, pose.tip, 0.5) as Point)
  return point?.every(Number.isFinite) ? point : undefined
}

/** Puts a node that has no point at its first descendant that has one, or else at its parent. Undefined if none has. */
export function completePoints({ parents }: Forest, known: readonly (Point | undefined)[]): Point[] | undefined {
  const points = [...known]
  for (let at = points.length - 1; at > 0; at--) {
    if (parents[at] >= 0 && !known[parents[at]] && points[at]) points[parents[at]] = points[at]
  }
  const first = points.find(Boolean)
  if (!first) return undefined
  for (const [at, parent] of parents.entries()) points[at] ??= points[parent] ?? first
  return points as Point[]
}

/**
 * Writes where the schematic diagram puts a node and its descendants into their `XX`, `YY` and `ZZ`. Branches leave at
 * `angle` degrees, by default 45. Coordinates that exist already are an error, unless `force` is set.
 */
export function layOutDiagram(world: World, root: NodeEntity, options: { angle?: number; force?: boolean } = {}): void {
  checkOptions('layOutDiagram', options, ['angle', 'force'])
  const forest = listForest(world, [root])
  for (const node of options.force ? [] : forest.nodes) {
    const name = COORDINATES.find((candidate) => getAttribute(world, node, candidate) !== undefined)
    if (!name) continue
    throw new PhytomerError('bad-edit', `Node ${world.nodes.id[node]} has ${name} already. Set force to replace it.`)
  }
  for (const [at, point] of schematicPoints(world, forest, options.angle ?? USUAL_ANGLE).entries()) {
    for (const [axis, name] of COORDINATES.entries()) setAttribute(world, forest.nodes[at], name, point[axis])
  }
}
