import { createMaterial, createReferenceMesh, cylinderMesh, meshArea, type ReferenceMesh } from '../../../index.ts'

const green = createMaterial({ diffuse: [0.3, 0.5, 0.17, 1], specular: [0.1, 0.1, 0.1, 1], shininess: 16 })
const bark = createMaterial({ diffuse: [0.4, 0.34, 0.28, 1] })

/** An ovate blade about 1 long, folded along its midrib: base, one margin, tip, the other margin. */
const BLADE = [
  [0, 0, 0],
  [0.14, -0.33, 0.09],
  [0.54, -0.36, 0.06],
  [1.05, 0, -0.14],
  [0.54, 0.36, 0.06],
  [0.14, 0.33, 0.09],
]
const BLADE_TRIANGLES = [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5]

/** Each leaf of a spray: where it starts, its length, and in radians its turn from the spray's axis, its dip and its roll. */
const LEAVES = [
  { x: 0.06, length: 0.3, turn: 1.25, dip: 0.35, roll: 0.3 },
  { x: 0.14, length: 0.34, turn: -1.15, dip: 0.1, roll: -0.45 },
  { x: 0.32, length: 0.36, turn: 1, dip: 0.05, roll: -0.2 },
  { x: 0.45, length: 0.35, turn: -0.95, dip: 0.55, roll: 0.15 },
  { x: 0.6, length: 0.31, turn: 0.8, dip: 0.6, roll: 0.45 },
  { x: 0.69, length: 0.33, turn: -0.15, dip: 0.35, roll: -0.2 },
]

/** Two crossed slivers. */
const STALK = [0, -0.006, 0, 0, 0.006, 0, 0, 0, -0.006, 0, 0, 0.006, 0.8, 0, 0]
const STALK_TRIANGLES = [1, 0, 4, 3, 2, 4]

function turned(a: number, b: number, angle: number): [number, number] {
  return [a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle)]
}

/** The leaves of one bud are one organ, which keeps a grown tree to thousands of them. Its width equals its length. */
const SPRAY = createReferenceMesh(
  {
    positions: LEAVES.flatMap(({ x, length, turn, dip, roll }) =>
      BLADE.flatMap(([along, across, up]) => {
        const [side, rolled] = turned(across, up, roll)
        const [reach, height] = turned(along, rolled, -dip)
        const [forward, left] = turned(reach, side, turn)
        return [x + length * forward, length * left, length * height]
      }),
    ).concat(STALK),
    triangles: [...LEAVES.map(() => BLADE_TRIANGLES), STALK_TRIANGLES].flatMap((corners, at) =>
      corners.map((corner) => corner + at * BLADE.length),
    ),
  },
  { name: 'tree leaves', material: green, isUnit: true },
)

/** A spray's area over the square of its length. */
export const SPRAY_FILL = meshArea(SPRAY)

export const TREE_MESHES: Record<string, ReferenceMesh> = {
  Leaf: SPRAY,
  Internode: cylinderMesh({ name: 'tree twig', material: bark, sides: 3 }),
  Limb: cylinderMesh({ name: 'tree limb', material: bark, sides: 9, caps: true }),
}
