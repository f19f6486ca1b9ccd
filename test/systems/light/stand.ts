import { addCurve } from '../../../src/components/curves.ts'
import { CURVE_SAMPLES } from '../../../src/geometry/organ-shape.ts'
import { addNode, createRandom, leafMesh, type World } from '../../../src/index.ts'
import { createScene, tube } from './scenes.ts'

const blade = leafMesh({ outline: 'linear', rows: 12, fold: 20, twist: 25, wave: 0.1 })
const stem = tube(6)

/** An arc of length 1 that turns down by `angle` radians. */
export function addArc(world: World, angle: number) {
  const samples = Array.from({ length: CURVE_SAMPLES }, (_, sample) => (angle * sample) / (CURVE_SAMPLES - 1)).flatMap(
    (turned) => [Math.sin(turned) / angle, (Math.cos(turned) - 1) / angle, Math.cos(turned), -Math.sin(turned)],
  )
  return addCurve(world.memory, world.curves, Float64Array.from(samples))
}

/** Grass-like plants 2.2 m tall with 16 arching blades, 8 to the square metre, in rows 0.75 m apart. */
export function grassStand(rows: number, perRow: number, size = 1, ground = (_x: number, _y: number) => 0) {
  const scene = createScene()
  const { world, root, add } = scene
  const random = createRandom(3)
  const arcs = [0.6, 1, 1.4, 1.8].map((angle) => addArc(world, angle))
  const plants = Array.from({ length: rows * perRow }, (_, number) => {
    const [x, y] = [0.75 * (Math.floor(number / perRow) + 0.5), ((number % perRow) + 0.5) / 6]
    const plant = addNode(world, root, { symbol: 'Plant', scale: 1 })
    const [plane, vigour] = [Math.PI * random(), size * (0.9 + 0.2 * random())]
    const organs = Array.from({ length: 16 }, (_, rank) => {
      const z = ground(x, y) + 0.14 * vigour * rank
      const internode = add(
        [0, 0, 0.14 * vigour, 0, 0.025 * size, 0, -0.025 * size, 0, 0, x, y, z],
        'Internode',
        stem,
        plant,
      )
      const length = vigour * (0.45 + 0.45 * Math.sin((Math.PI * rank) / 16))
      const [turn, rise] = [plane + Math.PI * rank + random() - 0.5, 0.9 + 0.3 * random()]
      const [east, north, out, up] = [Math.cos(turn), Math.sin(turn), Math.cos(rise), Math.sin(rise)]
      const heading = [out * east, out * north, up].map((value) => length * value)
      const others = [-north, east, 0, -up * east, -up * north, out].map((value) => (length / 10) * value)
      const leaf = add([...heading, ...others, x, y, z + 0.14 * vigour], 'Leaf', blade, plant)
      world.geometry.curve[leaf] = arcs[Math.floor(4 * random())]
      return [internode, leaf]
    })
    return organs.flat()
  })
  return { ...scene, plants, plot: { width: 0.75 * rows, depth: perRow / 6 } }
}
