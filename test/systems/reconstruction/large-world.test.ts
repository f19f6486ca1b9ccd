import {
  addNode,
  changedRanges,
  createWorld,
  cylinderMesh,
  INSTANCE_SIZE,
  instancesOf,
  leafMesh,
  poseOf,
  reconstruct,
  removeSubtree,
  setAttribute,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'

const meshes = { Stem: cylinderMesh(), Leaf: leafMesh() }

/** Shoots that grow side by side, so that their entities are interleaved. The first is returned. */
function growShoots(count, phytomers) {
  const world = createWorld()
  const apices = Array.from({ length: count }, () => addNode(world, undefined, { symbol: 'Plant', scale: 1 }))
  for (const root of apices) reconstruct(world, root, { meshes, taper: true, bending: { Leaf: { modulus: 900 } } })
  const first = []
  for (let rank = 0; rank < phytomers; rank++) {
    for (const [at, apex] of apices.entries()) {
      const attributes = { Length: 0.1, Width: 0.02 / (1 + rank), YEuler: 3 }
      apices[at] = addNode(world, apex, { symbol: 'Stem', link: rank ? '<' : '/', scale: 2, attributes })
      const blade = { Length: 0.3, Width: 0.05, YInsertionAngle: 40, Phyllotaxy: 137 * rank }
      const leaf = addNode(world, apices[at], { symbol: 'Leaf', link: '+', attributes: blade })
      if (at === 0) first.push(apices[at], leaf)
    }
    tick(world)
  }
  return { world, first, apices }
}

function drawnNumbers(world, node) {
  const { nodes, data, count } = instancesOf(world).batches.find((batch) => batch.nodes.includes(node))
  const slot = nodes.subarray(0, count).indexOf(node)
  return [...data.subarray(slot * INSTANCE_SIZE, (slot + 1) * INSTANCE_SIZE)]
}

describe('a world large enough to have loops of its own', () => {
  it('poses and draws a plant exactly as a world of that plant alone does, whether few or all plants change', () => {
    const shoots = [growShoots(1, 10), growShoots(1000, 10)]
    const [alone, crowded] = shoots.map(({ world, first, apices }) => {
      const observe = () => first.map((node) => [poseOf(world, node), drawnNumbers(world, node)])
      setAttribute(world, first[0], 'Length', 0.25)
      tick(world)
      const afterFew = observe()
      for (const apex of apices) setAttribute(world, apex, 'Length', 0.2)
      setAttribute(world, first[2], 'Width', 0.05)
      removeSubtree(world, first.pop())
      tick(world)
      return [afterFew, observe()]
    })
    expect(crowded).toEqual(alone)
    expect(instancesOf(shoots[1].world).batches.map(({ count }) => count)).toEqual([10_000, 9999])
  })
})

describe('batches large enough for reconstruction to write into', () => {
  it('hold what the poses say after lengths change, and report just the pages that did', () => {
    const { world, first, apices } = growShoots(1700, 10)
    const instances = instancesOf(world)
    const drawnAsPosed = (node) => {
      const { matrix } = poseOf(world, node)
      const rows = Array.from({ length: 12 }, (_, cell) => Math.fround(matrix[3 * (cell % 4) + (cell >> 2)]))
      expect(drawnNumbers(world, node).slice(0, 12)).toEqual(rows)
    }
    const before = instances.revision
    setAttribute(world, first[16], 'Length', 0.25)
    tick(world)
    expect(instances.revision).toBe(before + 1)
    expect(instances.batches.map((batch) => changedRanges(batch, before).length)).toEqual([2, 2])
    first.forEach(drawnAsPosed)

    // Posed early by a query, then moved again in a tick that also makes the batches grow.
    setAttribute(world, first[0], 'Length', 0.3)
    poseOf(world, first[0])
    for (const apex of apices) {
      for (let more = 0; more < 10; more++)
        addNode(world, apex, { symbol: 'Leaf', link: '+', attributes: { Length: 1 } })
    }
    tick(world)
    setAttribute(world, first[2], 'Length', 0.4)
    tick(world)
    first.forEach(drawnAsPosed)
    expect(instances.batches.flatMap((batch) => changedRanges(batch, instances.revision))).toEqual([])
  })
})

describe('a stem of 50,000 segments', () => {
  it('is posed without recursion', () => {
    const world = createWorld()
    const root = addNode(world, undefined, { symbol: 'Stem', attributes: { Length: 2 } })
    let apex = root
    for (let rank = 1; rank < 50_000; rank++) {
      apex = addNode(world, apex, { symbol: 'Stem', link: '<', attributes: { Length: 2 } })
    }
    reconstruct(world, root, { profile: 'diagram' })
    expect(poseOf(world, apex).tip).toEqual([0, 0, 100_000])
  })
})
