import {
  createMaterial,
  createReferenceMesh,
  cylinderMesh,
  ellipsoidMesh,
  latheMesh,
  type ReferenceMesh,
} from '../../../index.ts'
import { COMBS } from './frond-mesh.ts'

const stalk = createMaterial({ diffuse: [0.45, 0.52, 0.2, 1], specular: [0.15, 0.15, 0.15, 1], shininess: 20 })
const fibre = createMaterial({ diffuse: [0.36, 0.28, 0.2, 1] })
const fruit = createMaterial({ diffuse: [0.6, 0.2, 0.08, 1], specular: [0.4, 0.4, 0.4, 1], shininess: 40 })

const FRUITS = 56
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))

/** A solid of revolution, from the radii at some places along x. */
function turned(name: string, material: typeof stalk, sides: number, places: number[], radii: number[]): ReferenceMesh {
  const profile = places.map((place, at): [number, number] => [place, radii[at]])
  return { ...latheMesh(profile, { name, material, sides, axis: 'x' }), isUnit: true }
}

/** An ovoid studded with fruits, each a four-sided point. */
function bunch(): ReferenceMesh {
  const core = ellipsoidMesh({ sides: 7, rows: 5 })
  const positions = [...core.positions]
  const triangles = [...core.triangles]
  const addCorner = (polar: number, turn: number, radius: number): number =>
    positions.push(
      0.5 - radius * Math.cos(polar),
      radius * Math.sin(polar) * Math.cos(turn),
      radius * Math.sin(polar) * Math.sin(turn),
    )
  for (let at = 0; at < FRUITS; at++) {
    const polar = Math.acos(0.8 - (1.78 * (at + 0.5)) / FRUITS)
    const turn = at * GOLDEN_ANGLE
    const tip = positions.length / 3
    addCorner(polar + 0.06, turn, 0.62)
    for (let corner = 0; corner < 4; corner++) {
      const angle = (corner * Math.PI) / 2
      addCorner(polar + 0.3 * Math.cos(angle), turn - (0.3 * Math.sin(angle)) / Math.sin(polar), 0.44)
      triangles.push(tip, tip + 1 + corner, tip + 1 + ((corner + 1) % 4))
    }
  }
  return createReferenceMesh({ positions, triangles }, { name: 'palm bunch', material: fruit, isUnit: true })
}

export const OIL_PALM_MESHES: Record<string, ReferenceMesh> = {
  Trunk: turned('palm trunk', fibre, 12, [0, 0.05, 0.2, 0.88, 1, 1.04], [0.66, 0.54, 0.5, 0.48, 0.3, 0]),
  Frond: turned('palm petiole', stalk, 4, [0, 0.18, 0.45, 1], [1.9, 1.25, 0.7, 0.5]),
  Rachis: cylinderMesh({ name: 'palm rachis', material: stalk, sides: 4 }),
  ...Object.fromEntries(COMBS.map((comb) => [comb.name, comb])),
  FrondBase: cylinderMesh({ name: 'palm frond base', material: fibre, sides: 4, tipScale: 0.5, caps: true }),
  Bunch: bunch(),
}
