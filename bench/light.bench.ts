import {
  addNode,
  computeLight,
  createWorld,
  getNumber,
  leafMesh,
  maps,
  mergeMeshes,
  type NodeEntity,
  setOrgan,
  type World,
} from 'phytomer'
import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from 'three'
import { MeshBVH } from 'three-mesh-bvh'
import { checkAgreement, type Measurement, median } from './harness/measure.ts'

const TRIANGLES = 120_000
const PIXEL = 0.01
/** Milliseconds after which the baseline starts no further round. */
const PATIENCE = 14_000

/** The 16-sector turtle, as elevation and first azimuth of each ring of five, after the zenith. */
const RINGS = [
  [52.6261, 36],
  [26.57, 0],
  [10.8146, 36],
]
const DIRECTIONS = [
  new Vector3(0, 0, 1),
  ...RINGS.flatMap(([elevation, first]) =>
    [0, 1, 2, 3, 4].map((turn) => {
      const [up, round] = [elevation, first + 72 * turn].map((degrees) => (degrees * Math.PI) / 180)
      return new Vector3(Math.cos(up) * Math.sin(round), Math.cos(up) * Math.cos(round), Math.sin(up))
    }),
  ),
]

interface Shrub {
  world: World
  root: NodeEntity
  leaves: NodeEntity[]
}

/** A shrub of the size of a coffee tree: 2 m across and 1.5 m tall, with about 6 m² of leaves. */
function growShrub(): Shrub {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'Plant' })
  const mesh = leafMesh({ rows: 8, fold: 15, wave: 0.05 })
  const leaves = Array.from({ length: Math.ceil((3 * TRIANGLES) / mesh.triangles.length) }, (_, rank) => {
    const [height, reach, turn, droop] = [0.8567, 0.7339, 0.6287, 0.5386].map((step) => (rank * step * 1.00001) % 1)
    const radius = Math.sqrt(reach) * (1 - 0.5 * height)
    const [east, north] = [Math.cos(2 * Math.PI * turn), Math.sin(2 * Math.PI * turn)]
    const [out, up] = [Math.cos(1.6 * droop - 1), Math.sin(1.6 * droop - 1)]
    const heading = [out * east, out * north, up].map((value) => 0.07 * value)
    const others = [-north, east, 0, -up * east, -up * north, out].map((value) => 0.03 * value)
    const leaf = addNode(world, root, { symbol: 'Leaf', link: '+' })
    const rows = [0, 1, 2].map((axis) => [heading[axis], others[axis], others[3 + axis]])
    const transformation = maps.affine(rows, [radius * east, radius * north, 0.2 + 1.3 * height])
    setOrgan(world, leaf, mesh, { transformation })
    return leaf
  })
  return { world, root, leaves }
}

/** The pixel centres on the ground, along x or y, that the shadow of the vertices spans. */
function shadowSpan(positions: Float32Array, axis: number, slope: number): [number, number] {
  let [least, greatest] = [Infinity, -Infinity]
  for (let at = 0; at < positions.length; at += 3) {
    const place = positions[at + axis] - slope * positions[at + 2]
    least = Math.min(least, place)
    greatest = Math.max(greatest, place)
  }
  return [Math.ceil(least / PIXEL - 0.5), Math.floor(greatest / PIXEL - 0.5)]
}

/** The mean over the directions of the area that each node takes, from one ray through each pixel centre. */
function castRays(scene: ReturnType<typeof mergeMeshes>, directions: readonly Vector3[]): Map<number, number> {
  const positions = Float32Array.from(scene.positions)
  const geometry = new BufferGeometry()
  geometry.setAttribute('position', new BufferAttribute(positions, 3))
  geometry.setIndex(new BufferAttribute(scene.triangles.slice(), 1))
  const tree = new MeshBVH(geometry)
  // Building the tree reorders the triangles, so a hit is traced to its node through a vertex.
  const nodeOfVertex = new Int32Array(positions.length / 3)
  scene.triangles.forEach((vertex, corner) => {
    nodeOfVertex[vertex] = scene.faceToNode[Math.floor(corner / 3)]
  })
  const lit = new Map<number, number>()
  const ray = new Ray()
  for (const direction of directions) {
    const [left, right] = shadowSpan(positions, 0, direction.x / direction.z)
    const [bottom, top] = shadowSpan(positions, 1, direction.y / direction.z)
    ray.direction.copy(direction).negate()
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        ray.origin.set((column + 0.5) * PIXEL, (row + 0.5) * PIXEL, 0).addScaledVector(direction, 2 / direction.z)
        const face = tree.raycastFirst(ray, DoubleSide)?.face
        if (face) lit.set(nodeOfVertex[face.a], (lit.get(nodeOfVertex[face.a]) ?? 0) + PIXEL ** 2 / directions.length)
      }
    }
  }
  return lit
}

function timed<Result>(work: () => Result): [milliseconds: number, result: Result] {
  const start = performance.now()
  const result = work()
  return [performance.now() - start, result]
}

/** Each round lights a new world, since a still scene is projected only once. */
function timeOurs(): number {
  const { world } = growShrub()
  return timed(() => computeLight(world, { pixel: PIXEL }))[0]
}

export default async function light(): Promise<Measurement> {
  const { world, root, leaves } = growShrub()
  const scene = mergeMeshes(world, root)
  castRays(scene, DIRECTIONS.slice(0, 2))
  for (let round = 0; round < 3; round++) timeOurs()
  const ours: number[] = []
  const baseline: number[] = []
  let lit = new Map<number, number>()
  for (const start = performance.now(); baseline.length < 3 && performance.now() - start < PATIENCE; ) {
    const [milliseconds, result] = timed(() => castRays(scene, DIRECTIONS))
    baseline.push(milliseconds)
    lit = result
    ours.push(timeOurs(), timeOurs(), timeOurs())
  }

  computeLight(world, { pixel: PIXEL, areaCorrection: false })
  const sum = (value: (leaf: NodeEntity) => number): number => leaves.reduce((total, leaf) => total + value(leaf), 0)
  const ourArea = (leaf: NodeEntity): number =>
    Number(getNumber(world, leaf, 'sky_fraction')) * Number(getNumber(world, leaf, 'area'))
  const difference = sum((leaf) => Math.abs(ourArea(leaf) - (lit.get(leaf) ?? 0))) / sum(ourArea)
  checkAgreement('the lit area of each leaf, as a share of the whole', difference, 0, 0.002)
  return { ours: median(ours), baseline: median(baseline), unit: 'ms' }
}
