import fc from 'fast-check'
import {
  addNode,
  createWorld,
  descendants,
  INSTANCE_SIZE,
  instancesOf,
  organMesh,
  poseOf,
  reconstruct,
  resolvedValues,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { applyEdit, birth, edit, options } from './random-plants.ts'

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

describe('a plant that is edited between ticks', () => {
  it('is, bit for bit, the plant that a fresh reconstruction gives', () => {
    const births = fc.array(birth, { minLength: 4, maxLength: 20, size: 'max' })
    const rounds = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), {
      minLength: 1,
      maxLength: 12,
      size: 'max',
    })
    const property = fc.property(options, births, rounds, (chosen, first, later) => {
      const [live, fresh] = [createPlant(), createPlant()]
      live.edit(first)
      fresh.edit(first)
      reconstruct(live.world, live.root, chosen)
      tick(live.world)
      for (const edits of later) {
        live.edit(edits)
        tick(live.world)
        fresh.edit(edits)
        reconstruct(fresh.world, fresh.root, chosen)
        tick(fresh.world)
        expect(observe(live)).toEqual(observe(fresh))
      }
    })
    fc.assert(property, { numRuns: 400 })
  })
})
