import {
  addNode,
  addPhytomer,
  createMaterial,
  createReferenceMesh,
  createWorld,
  cylinderMesh,
  leafMesh,
  reconstruct,
  setAttribute,
  setOrgan,
  setPose,
} from 'phytomer'

const material = createMaterial({ diffuse: [0.3, 0.6, 0.2, 1] })

/** A stem 1 m tall that narrows at each internode, with four arching leaves. */
export function archingPlant({ taper = true, bent = true } = {}) {
  const world = createWorld()
  const plant = addNode(world, undefined, { symbol: 'Plant', attributes: { Length: 0 } })
  reconstruct(world, plant, {
    meshes: {
      Internode: cylinderMesh({ material, sides: 12, caps: true }),
      Leaf: leafMesh({ material, outline: 'lanceolate', rows: 16, fold: 20, twist: 30 }),
    },
    taper,
    bending: bent ? { Leaf: { modulus: 4000 } } : {},
  })
  let apex = plant
  const leaves = [0, 1, 2, 3].map((rank) => {
    const { internode, leaf } = addPhytomer(world, apex, {
      internode: { length: 0.25, width: 0.24 * 0.45 ** rank },
      leaf: { length: 0.7, width: 0.14, yInsertionAngle: 45, phyllotaxy: 30 + 137 * rank },
    })
    apex = internode
    return leaf
  })
  return { world, plant, leaves }
}

/** A unit square in the xy plane, from x = 0 to 1 and y = −½ to ½. */
export const SQUARE = createReferenceMesh(
  { positions: [0, -0.5, 0, 1, -0.5, 0, 1, 0.5, 0, 0, 0.5, 0], triangles: [0, 1, 2, 0, 2, 3] },
  { name: 'square', material, tapers: true },
)

/** A plant for each matrix, whose one organ has that fixed pose and its place in the list as its `rank`. */
export function posed(matrices: number[][], mesh = SQUARE, taper: [number, number] = [1, 1]) {
  const world = createWorld()
  const organs = matrices.map((matrix, rank) => {
    const organ = addNode(world, undefined, { symbol: 'Leaf' })
    setOrgan(world, organ, mesh, { taper })
    setPose(world, organ, matrix)
    setAttribute(world, organ, 'rank', rank)
    return organ
  })
  return { world, organs }
}

export const shifted = (x: number, y: number, z: number) => [1, 0, 0, 0, 1, 0, 0, 0, 1, x, y, z]
