import { createWorld, instancesOf, nodesOf, organMesh, prune, runSimulation, sow, startGrowth } from 'phytomer'
import { maize } from 'phytomer/library'
import { expect, it } from 'vitest'
import { shapeVertex, upload } from '../../examples/own-engine.ts'

it('an engine that copies only changed ranges draws the exported shapes, through growth and pruning', () => {
  const world = createWorld()
  sow(world, maize(), { count: 60, density: 6 })
  startGrowth(world)
  const mirror = { revision: -1, buffers: new Map<number, Float32Array>() }
  for (let round = 0; round < 10; round++) {
    runSimulation(world, { steps: 10 })
    upload(world, mirror)
  }
  const organs = instancesOf(world).batches.reduce((sum, { count }) => sum + count, 0)
  prune(world, nodesOf(world, 'Leaf')[3])
  expect(upload(world, mirror)).toBeLessThan(organs / 2)
  expect(upload(world, mirror)).toBe(0)

  const { batches, curves } = instancesOf(world)
  let [worst, bent] = [0, 0]
  for (const { key, mesh, count, nodes } of batches) {
    for (let slot = 0; slot < count; slot++) {
      const instance = mirror.buffers.get(key)?.subarray(16 * slot, 16 * slot + 16) as Float32Array
      const exported = organMesh(world, nodes[slot])?.positions as Float64Array
      if (instance[14] > 0) bent++
      for (let at = 0; at < exported.length; at += 15) {
        const vertex = [...mesh.positions.subarray(at, at + 3)]
        const point = shapeVertex(vertex, mesh.bounds.min[0], mesh.bounds.max[0], instance, curves)
        worst = Math.max(worst, Math.hypot(...[0, 1, 2].map((axis) => point[axis] - exported[at + axis])))
      }
    }
  }
  expect(bent).toBeGreaterThan(100)
  expect(worst).toBeLessThan(1e-5)
})
