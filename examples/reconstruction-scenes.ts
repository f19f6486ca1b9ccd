// The scenes that illustrate docs/reconstruction.md.
import {
  type AttributeValue,
  addNode,
  autoReconstruct,
  createMaterial,
  createWorld,
  cylinderMesh,
  leafMesh,
  type NodeEntity,
  placePlant,
  type ReconstructionOptions,
  reconstruct,
  type World,
} from 'phytomer'

type Attributes = Record<string, AttributeValue>

const green = createMaterial({ diffuse: [0.33, 0.58, 0.22, 1] })
const meshes = {
  Internode: cylinderMesh({ material: createMaterial({ diffuse: [0.5, 0.48, 0.26, 1] }) }),
  Leaf: leafMesh({ material: green, outline: 'ovate', fold: 12 }),
  Blade: leafMesh({ material: green, outline: 'linear', rows: 20, fold: 25 }),
}

/** One plant for each value, from left to right. */
function row<Value>(
  values: Value[],
  spacing: number,
  options: ReconstructionOptions,
  grow: (world: World, plant: NodeEntity, value: Value) => void,
): World {
  const world = createWorld()
  for (const [at, value] of values.entries()) {
    const plant = addNode(world, undefined, { symbol: 'Plant', scale: 1 })
    grow(world, plant, value)
    reconstruct(world, plant, { meshes, taper: true, ...options })
    placePlant(world, plant, { position: [spacing * at, 0, 0] })
  }
  return world
}

/** The components of a complex, as a chain of successors. */
function addInternodes(
  world: World,
  complex: NodeEntity,
  count: number,
  attributesOf: (rank: number) => Attributes,
): NodeEntity[] {
  const chain: NodeEntity[] = []
  for (let rank = 0; rank < count; rank++) {
    const link = rank === 0 ? '/' : '<'
    chain.push(
      addNode(world, chain.at(-1) ?? complex, { symbol: 'Internode', link, scale: 3, attributes: attributesOf(rank) }),
    )
  }
  return chain
}

function addLeaves(world: World, bearer: NodeEntity, count: number, attributes: Attributes, symbol = 'Leaf'): void {
  for (let leaf = 0; leaf < count; leaf++) addNode(world, bearer, { symbol, link: '+', attributes })
}

/** Distichous, spiral, decussate and whorled. */
function phyllotaxies(): World {
  const patterns = [
    [1, 180],
    [1, 137.5],
    [2, 90],
    [5, 36],
  ]
  return row(patterns, 0.6, { phyllotaxyMode: 'alongAxis' }, (world, plant, [count, Phyllotaxy]) => {
    const nodes = count === 1 ? 12 : 6
    const stem = addInternodes(world, plant, nodes, (rank) => ({
      Length: 0.6 / nodes,
      Width: 0.02 - (0.013 * rank) / nodes,
    }))
    for (const [rank, internode] of stem.entries()) {
      const [Length, YInsertionAngle] = [0.24 - (0.12 * rank) / nodes, 78 - (35 * rank) / nodes]
      addLeaves(world, internode, count, { Length, Width: 0.45 * Length, YInsertionAngle, Phyllotaxy })
    }
  })
}

/** Branches that lift, are stiff, and are soft. */
function stiffnesses(): World {
  return row([-6000, 40_000, 3500], 1.5, { unit: 'cm' }, (world, plant, Stifness) => {
    const trunk = addInternodes(world, plant, 5, (rank) => ({ Length: rank ? 14 : 50, Width: 5 - 0.8 * rank }))
    for (const [rank, bearer] of trunk.entries()) {
      for (let turn = 0; turn < 3; turn++) {
        const attributes = { Stifness, YInsertionAngle: 72 - 9 * rank, Phyllotaxy: 57 * rank }
        const axis = addNode(world, bearer, { symbol: 'Axis', link: '+', scale: 2, attributes })
        for (const twig of addInternodes(world, axis, 14 - rank, (step) => ({ Length: 5, Width: 1.5 - 0.09 * step }))) {
          addLeaves(world, twig, 2, { Length: 8, Width: 3.6, YInsertionAngle: 55, Phyllotaxy: 90, NormalUp: true })
        }
      }
    }
  })
}

function bentLeaves(): World {
  return row([60_000, 9000, 2500], 1.1, { bending: { Blade: { modulus: 'Modulus' } } }, (world, plant, Modulus) => {
    const stem = addInternodes(world, plant, 7, (rank) => ({ Length: rank ? 0.1 : 0.25, Width: 0.028 - 0.002 * rank }))
    for (const [rank, internode] of stem.entries()) {
      const blade = {
        Length: 0.62 - 0.02 * rank,
        Width: 0.08,
        YInsertionAngle: 28,
        Phyllotaxy: 172 * rank + 25,
        Modulus,
      }
      addLeaves(world, internode, 1, blade, 'Blade')
    }
  })
}

/** A tree of which only the topology is known. */
function diagram(): World {
  const world = createWorld()
  const addShoot = (bearer: NodeEntity, link: '/' | '+', length: number): void => {
    let apex = bearer
    for (let rank = 0; rank < length; rank++) {
      apex = addNode(world, apex, { symbol: 'Segment', link: rank === 0 ? link : '<', scale: 2 })
      const lateral = Math.floor(0.6 * (length - rank))
      if (lateral < 2) addNode(world, apex, { symbol: 'Leaf', link: '+' })
      else if (4 * rank > length) addShoot(apex, '+', lateral)
    }
  }
  const tree = addNode(world, undefined, { symbol: 'Tree', scale: 1 })
  addShoot(tree, '/', 26)
  autoReconstruct(world, tree)
  return world
}

const front = { width: 880, height: 340, azimuth: -90, elevation: 14, background: '#f4f2ec' }

export const reconstructionScenes = {
  phyllotaxy: { build: phyllotaxies, view: front },
  stiffness: { build: stiffnesses, view: front },
  bending: { build: bentLeaves, view: front },
  diagram: { build: diagram, view: { ...front, width: 440, height: 440 } },
}
