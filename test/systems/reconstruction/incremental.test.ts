import fc from 'fast-check'
import {
  addNode,
  createWorld,
  cylinderMesh,
  descendants,
  INSTANCE_SIZE,
  instancesOf,
  leafMesh,
  organMesh,
  poseOf,
  reconstruct,
  resolvedValues,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { LOCAL_BUT_ROOT } from '../../../src/components/plants.ts'
import { applyEdit, birth, edit, growth, options, sprout } from './random-plants.ts'

function createPlant() {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'Plant', scale: 1 })
  const nodes = () => [root, ...descendants(world, root)]
  return { world, root, nodes, edit: (edits) => edits.map((one) => applyEdit(world, nodes(), one)) }
}

/** All that can be seen of each node. Curves are numbered as they are first met, so their samples stand for them. */
function observe({ world, nodes }) {
  const { batches, curves } = instancesOf(world)
  const drawn = new Map()
  for (const { count, nodes: entities, data, mesh } of batches) {
    for (let slot = 0; slot < count; slot++) {
      const numbers = [...data.subarray(slot * INSTANCE_SIZE, (slot + 1) * INSTANCE_SIZE)]
      numbers[14] = curves[128 * numbers[14] + 125]
      drawn.set(entities[slot], [mesh.name, ...numbers])
    }
  }
  expect(drawn.size).toBe(nodes().filter((node) => organMesh(world, node)).length)
  return nodes().map((node) => {
    const { matrix, ...pose } = poseOf(world, node)
    expect([...matrix, ...pose.tip].every(Number.isFinite)).toBe(true)
    // As text, which is exact, but does not tell 0 from −0.
    return JSON.stringify([pose, [...matrix], resolvedValues(world, node), drawn.get(node)])
  })
}

/** Edits one plant and ticks, while another is reconstructed afresh each time. `onRound` gets the first. */
function followsEdits(chosen, first, later, { others = 0, onRound = (_) => {} } = {}) {
  const [live, fresh] = [createPlant(), createPlant()]
  for (let count = 0; count < others; count++) addNode(live.world, undefined, { symbol: 'Stone' })
  live.edit(first)
  fresh.edit(first)
  reconstruct(live.world, live.root, chosen)
  tick(live.world)
  for (const edits of later) {
    live.edit(edits)
    tick(live.world)
    onRound(live)
    fresh.edit(edits)
    reconstruct(fresh.world, fresh.root, chosen)
    tick(fresh.world)
    expect(observe(live)).toEqual(observe(fresh))
  }
}

const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' })

describe('a plant that is edited between ticks', () => {
  it('is, bit for bit, the plant that a fresh reconstruction gives', () => {
    const property = fc.property(options, some(birth, 4, 20), some(some(edit, 1, 3), 1, 12), (...run) =>
      followsEdits(...run),
    )
    fc.assert(property, { numRuns: 400 })
  })

  it('is that plant too when it is updated node by node, alone or as a small part of its world', () => {
    const styles = fc.record({
      taper: fc.boolean(),
      unit: fc.constantFrom('cm', 'm'),
      defaultBranchAngle: fc.constantFrom(0, 40),
      defaultPhyllotaxy: fc.constantFrom(0, 137.5),
      verticilMode: fc.constantFrom('rotation360', 'rotation360Reversed', 'none'),
      bending: fc.constantFrom({}, { Leaf: { modulus: 'Modulus' } }),
      meshes: fc.constant({ Stem: cylinderMesh(), Leaf: leafMesh() }),
    })
    let swept = 0
    const onRound = ({ world, root }) => {
      if (world.plants.locality[world.nodes.plant[root]] === LOCAL_BUT_ROOT) swept++
    }
    const property = fc.property(
      styles,
      some(sprout, 4, 20),
      some(some(growth, 1, 4), 1, 12),
      fc.constantFrom(0, 0, 1000),
      (chosen, first, later, others) => followsEdits(chosen, first, later, { others, onRound }),
    )
    fc.assert(property, { numRuns: 700 })
    expect(swept).toBeGreaterThan(1500)
  })
})
