import { vec3 } from 'gl-matrix'
import type { World } from '../../components/world.ts'
import type { Color } from '../../geometry/material.ts'
import { meshBounds } from '../../geometry/mesh.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { cylinderMesh, ellipsoidMesh } from '../../geometry/unit-solids.ts'
import { checkOptions } from '../../options.ts'
import { INSTANCE_SIZE, PAGE_SIZE } from '../../systems/instances/buffers.ts'
import type { Point, Snapshot, SnapshotBatch } from '../snapshot/snapshot.ts'
import { createSourceName } from '../snapshot/take-snapshot.ts'
import { buildDiagram, DIAGRAM_OPTIONS, type DiagramOptions } from './diagram.ts'

/** A unit mesh, stretched from one point to another. */
interface Solid {
  readonly node: number
  readonly from: Point
  readonly to: Point
  readonly width: number
  readonly color: Color
}

/** Above this many nodes, balls and rods are coarser. */
const FINE_NODES = 500
const BARE_SCENE = { background: 'white', shadows: false, occlusion: false, translucency: false }

/** The topology of a world as balls and rods, for a renderer to show. Picking a ball or its rod gives the node. */
export function takeDiagram(world: World, options: DiagramOptions = {}): Snapshot {
  checkOptions('takeDiagram', options, DIAGRAM_OPTIONS)
  const { nodes, parents, points, spacing, isFlat, nodeColors, edgeColors, legend, key } = buildDiagram(world, options)
  const { min, max } = meshBounds({ positions: Float64Array.from(points.flat()) })
  const size = vec3.distance(min, max) || 1
  const radius = Math.min(Math.max(0.2 * spacing, size / 500), size / 60)
  const balls = nodes.map((node, at): Solid => {
    const [x, y, z] = points[at]
    return { node, from: [x, y, z - radius], to: [x, y, z + radius], width: 2 * radius, color: nodeColors[at] }
  })
  const rods = nodes.flatMap((node, at): Solid[] =>
    parents[at] < 0
      ? []
      : [{ node, from: points[parents[at]], to: points[at], width: 0.7 * radius, color: edgeColors[at] }],
  )
  const sides = nodes.length > FINE_NODES ? 6 : 20
  const batches = [
    batchOf(world, 1, ellipsoidMesh({ sides, rows: sides / 2 + 1 }), balls),
    batchOf(world, 2, cylinderMesh({ sides }), rods),
  ]
  return {
    source: createSourceName(),
    revision: 1,
    batches: batches.filter(({ count }) => count > 0),
    curves: new Float32Array(0),
    curveCount: 0,
    legend,
    hasChosenColors: true,
    figure: { azimuth: isFlat ? -90 : -60, elevation: isFlat ? 0 : 15, scene: BARE_SCENE, key },
  }
}

function batchOf(world: World, key: number, mesh: ReferenceMesh, solids: readonly Solid[]): SnapshotBatch {
  const count = solids.length
  const data = new Float32Array(count * INSTANCE_SIZE)
  const colors = new Uint8ClampedArray(4 * count)
  for (const [slot, { from, to, width, color }] of solids.entries()) {
    const x = vec3.subtract([0, 0, 0], to, from)
    const y = vec3.cross([0, 0, 0], x, Math.abs(x[2]) > Math.abs(x[0]) ? [1, 0, 0] : [0, 0, 1])
    const z = vec3.cross([0, 0, 0], x, y)
    for (const side of [y, z]) vec3.scale(side, vec3.normalize(side, side), width)
    const rows = [0, 1, 2].flatMap((axis) => [x[axis], y[axis], z[axis], from[axis]])
    data.set([...rows, 1, 1, 0, -1], slot * INSTANCE_SIZE)
    for (let part = 0; part < 4; part++) colors[4 * slot + part] = 255 * color[part]
  }
  return {
    key,
    mesh,
    count,
    data,
    colors: new Uint8Array(colors.buffer),
    nodes: Int32Array.from(solids, ({ node }) => node),
    ids: Int32Array.from(solids, ({ node }) => world.nodes.id[node]),
    bearers: new Int32Array(count),
    feet: new Float32Array(4 * count),
    pageRevisions: new Uint32Array(Math.ceil(count / PAGE_SIZE)).fill(1),
  }
}
