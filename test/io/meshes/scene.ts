import { mat4, quat } from 'gl-matrix'
import { addNode, createMaterial, createWorld, cylinderMesh, leafMesh } from 'phytomer'
import { addCurve } from '../../../src/components/curves.ts'
import { CURVE_SAMPLES } from '../../../src/geometry/organ-shape.ts'
import { fixOrgan, meshOfShape, readShape } from '../../../src/systems/shapes/organs.ts'

/** A quarter of a circle of length 1. */
const ARC = Float64Array.from({ length: 4 * CURVE_SAMPLES }, (_, at) => {
  const angle = ((at >> 2) / (CURVE_SAMPLES - 1)) * (Math.PI / 2)
  return [(2 / Math.PI) * Math.sin(angle), (2 / Math.PI) * (Math.cos(angle) - 1), Math.cos(angle), -Math.sin(angle)][
    at % 4
  ]
})

/** Three organs of each kind that an exporter must tell apart. `vertices` has each one's world positions, by id. */
export function organZoo() {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'Plant' })
  const stem = cylinderMesh({ rows: 4, material: createMaterial({ diffuse: [0.5, 0.25, 0, 1] }) })
  const leaf = leafMesh({ material: createMaterial({ diffuse: [0, 0.5, 0, 1] }) })
  const arc = addCurve(world.memory, world.curves, ARC)
  const kinds = [
    { mesh: stem, scale: [1, 0.1, 0.1] },
    { mesh: stem, scale: [1, 0.2, 0.1], taper: [0.8, 0.2] },
    { mesh: stem, scale: [1, 0.1, 0.1], taper: [1, 0], curve: arc },
    { mesh: leaf, scale: [1, 0.3, 0] },
    { mesh: leaf, scale: [1, 0.3, 0.3], curve: arc, color: 0xff0000 },
    { mesh: leaf, scale: [1, 0.3, 0], curve: arc },
    { mesh: stem, scale: [1, -0.1, 0.1] },
    { mesh: stem, scale: [1, 0.1, 0.1], shear: 0.05, color: 0x0000ff },
    { mesh: stem, scale: [0, 0, 0] },
  ]
  const vertices = new Map()
  for (const [kind, { mesh, scale, taper = [], curve = 0, shear = 0, color = -1 }] of kinds.entries()) {
    for (const size of [1, 2, 3]) {
      const node = addNode(world, root, { symbol: mesh === stem ? 'Stem' : 'Big leaf\n' })
      const turn = quat.fromEuler(new Float64Array(4), 40 * kind, 25 * size, 70 * size)
      const sized = scale.map((factor) => factor * size)
      const m = mat4.fromRotationTranslationScale(new Float64Array(16), turn, [kind, size, kind - size], sized)
      m[4] += shear
      fixOrgan(
        world,
        node,
        mesh,
        [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14].map((at) => m[at]),
        ...taper,
      )
      world.geometry.curve[node] = curve
      world.geometry.color[node] = color
      vertices.set(world.nodes.id[node], meshOfShape(readShape(world, node)).positions)
    }
  }
  return { world, root, vertices }
}
