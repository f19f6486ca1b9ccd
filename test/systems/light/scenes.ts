import { createWorld } from '../../../src/components/world.ts'
import { addNode, createReferenceMesh, getNumber, type NodeEntity, type World } from '../../../src/index.ts'
import { createRandom } from '../../../src/math/random.ts'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'

export const square = createReferenceMesh({
  positions: [-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0],
  triangles: [0, 1, 2, 0, 2, 3],
})

/** An open prism along x, one unit long and one across. Every other triangle is wound the wrong way. */
export function tube(sides = 12) {
  const turns = Array.from({ length: sides }, (_, side) => side)
  const ring = (x: number) =>
    turns.flatMap((side) => [x, Math.cos((2 * Math.PI * side) / sides) / 2, Math.sin((2 * Math.PI * side) / sides) / 2])
  const triangles = turns.flatMap((a) => [
    a,
    (a + 1) % sides,
    a + sides,
    (a + 1) % sides,
    a + sides,
    ((a + 1) % sides) + sides,
  ])
  return createReferenceMesh({ positions: [...ring(0), ...ring(1)], triangles }, { tapers: true })
}

export function createScene() {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'Scene' })
  const add = (matrix: number[], symbol = 'Leaf', mesh = square, parent = root) => {
    const node = addNode(world, parent, { symbol, scale: 2 })
    fixOrgan(world, node, mesh, matrix)
    return node
  }
  const read = (node: NodeEntity, name: string) => getNumber(world, node, name) as number
  return { world, root, add, read }
}

/** The matrix of a level square. */
export const level = (x: number, y: number, z: number, side = 1) => [side, 0, 0, 0, side, 0, 0, 0, 1, x, y, z]

/** The matrix of a square whose normal has the given vertical part and azimuth. */
export function facing(up: number, azimuth: number, side: number, centre: number[]) {
  const [out, cos, sin] = [Math.sqrt(1 - up * up), Math.cos(azimuth), Math.sin(azimuth)]
  const edges = [up * cos, up * sin, -out, -sin, cos, 0].map((value) => side * value)
  return [...edges, out * cos, out * sin, up, ...centre]
}

/** Small squares that face every way, in a layer 1 m deep over a square plot. */
export function randomLeaves(lai: number, width: number, side = 0.05, shift = [0, 0, 0]) {
  const scene = createScene()
  const random = createRandom(7)
  const matrices = Array.from({ length: Math.round((lai * width * width) / side ** 2) }, () =>
    facing(
      random(),
      2 * Math.PI * random(),
      side,
      [width * random(), width * random(), 0.1 + random()].map((value, axis) => value + shift[axis]),
    ),
  )
  return { ...scene, matrices, leaves: matrices.map((matrix) => scene.add(matrix)), plot: { width, depth: width } }
}

export const beamAt = (degrees: number, flux = 100) => {
  const elevation = (degrees * Math.PI) / 180
  return { direction: [0.6 * Math.cos(elevation), 0.8 * Math.cos(elevation), Math.sin(elevation)] as const, flux }
}

export const sumOf = (world: World, nodes: NodeEntity[], name: string) =>
  nodes.reduce((sum, node) => sum + (getNumber(world, node, name) ?? 0), 0)
