import { readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { addComponent, addEntity, createWorld as createEcsWorld, getAllEntities, hasComponent } from 'bitecs'
import fc from 'fast-check'
import {
  addNode,
  createReferenceMesh,
  createWorld,
  defineScenario,
  descendants,
  getNumber,
  instancesOf,
  organMesh,
  poseOf,
  reconstruct,
  removeSubtree,
  roots,
  setAttribute,
  setOrgan,
  setPose,
  sow,
  startScenario,
  startSimulation,
  tableRows,
  tick,
  updateInstances,
  type World,
} from 'phytomer'
import { readCheckpoint, writeCheckpoint } from 'phytomer/io'
import { builtInSpecies } from 'phytomer/library'
import { describe, expect, it } from 'vitest'
import { advance, everyNode, observe } from './observe.ts'
import orchard, { shrub } from './orchard.ts'

const leavesOf = (world: World) => descendants(world, roots(world)[0], { symbol: 'Leaf' })

describe('a resumed run', () => {
  const settings = fc.record({
    seed: fc.nat(1000),
    parameters: fc.record({
      plants: fc.integer({ min: 1, max: 3 }),
      period: fc.integer({ min: 1, max: 5 }),
      light: fc.constantFrom('none', 'voxels', 'projection'),
    }),
  })

  it('equals an unbroken one, wherever it is broken and whatever the world did before', async () => {
    const steps = fc.nat(12)
    const property = fc.asyncProperty(
      settings,
      fc.array(steps, { minLength: 1, maxLength: 3 }),
      steps,
      async (options, breaks, detour) => {
        const unbroken = advance(await startScenario(orchard, options), 14)
        let run = await startScenario(orchard, options)
        for (const step of breaks.sort((a, b) => a - b)) {
          const bytes = writeCheckpoint(advance(run, step).world)
          const before = observe(run)
          run = advance(await startScenario(orchard, options), detour)
          expect(readCheckpoint(run.world, bytes)).toEqual([])
          expect(observe(run)).toEqual(before)
        }
        expect(observe(advance(run, 14))).toEqual(observe(unbroken))
        expect(Buffer.compare(writeCheckpoint(run.world), writeCheckpoint(unbroken.world))).toBe(0)
      },
    )
    await fc.assert(property, { numRuns: 15 })
  })

  it('keeps the edits made by hand just before it was saved', async () => {
    const edits: ((world: World, leaf: number) => unknown)[] = [
      (world, leaf) => removeSubtree(world, leaf),
      (world, leaf) => setPose(world, leaf, poseOf(world, leaf)?.matrix),
      (world, leaf) => setOrgan(world, leaf, undefined),
      (world, leaf) => setAttribute(world, leaf, 'gain', undefined),
      (world, leaf) => setAttribute(world, leaf, '__proto__', { tags: new Set(['a']), weight: -0 }),
      (world, leaf) => addNode(world, leaf, { symbol: 'Gall', link: '+', attributes: { Length: 0.01 } }),
      (world) => sow(world, shrub({ lit: true }), { corner: [0.1, 0.1] }),
    ]
    const options = { parameters: { light: 'voxels', chance: 0.7 } }
    const choices = fc.array(fc.tuple(fc.nat(edits.length - 1), fc.nat()), { minLength: 1, maxLength: 5 })
    const property = fc.asyncProperty(choices, async (chosen) => {
      const run = advance(await startScenario(orchard, options), 7)
      for (const [edit, at] of chosen) edits[edit](run.world, leavesOf(run.world)[at % leavesOf(run.world).length])
      const resumed = await startScenario(orchard, options)
      readCheckpoint(resumed.world, writeCheckpoint(run.world))
      for (const { world } of [run, resumed]) sow(world, shrub({ lit: true }))
      expect(observe(advance(resumed, 11))).toEqual(observe(advance(run, 11)))
    })
    await fc.assert(property, { numRuns: 15 })
  })

  it.each(Object.entries(builtInSpecies))(
    'of %s equals an unbroken season, or its first 200 steps',
    async (_, species) => {
      const options = { parameters: { plants: 2 } }
      const unbroken = await startScenario(species, options)
      const end = Math.min(unbroken.simulation.stepCount, 200)
      let run = await startScenario(species, options)
      for (const share of [0.2, 0.5, 0.8]) {
        const bytes = writeCheckpoint(advance(run, Math.round(share * end)).world)
        run = await startScenario(species, options)
        readCheckpoint(run.world, bytes)
      }
      // Much quicker than toEqual on the thousands of organs of a tree.
      expect(isDeepStrictEqual(observe(advance(run, end)), observe(advance(unbroken, end)))).toBe(true)
    },
  )

  it('draws what the unbroken one draws after a rewind', async () => {
    const drawn = (world: World) => instancesOf(world).batches.reduce((sum, { count }) => sum + count, 0)
    const { world } = advance(await startScenario(orchard), 3)
    const [bytes, count] = [writeCheckpoint(world), drawn(world)]
    for (let step = 0; step < 9; step++) tick(world)
    readCheckpoint(world, bytes)
    updateInstances(world)
    expect(drawn(world)).toBe(count)
  })

  it("keeps the entities of the set-up, with the host's components, and leaves none behind", async () => {
    const bytes = writeCheckpoint(advance(await startScenario(orchard), 5).world)
    const [ecs, selected] = [createEcsWorld(), {}]
    addEntity(ecs)
    const run = await startScenario(orchard, { world: createWorld({ ecs }) })
    const [plant] = descendants(run.world, roots(run.world)[0], { symbol: 'Plant' })
    addComponent(ecs, plant, selected)
    readCheckpoint(advance(run, 12).world, bytes)
    expect(getNumber(run.world, plant, 'births')).toBeGreaterThan(0)
    expect(hasComponent(ecs, plant, selected)).toBe(true)
    for (let count = 0; count < 2; count++) tick(run.world, { systems: [] })
    expect(getAllEntities(ecs)).toHaveLength(1 + everyNode(run.world).length)
  })

  it('gives a sink the earlier rows a step at a time, or says that it lacks them', async () => {
    const first = advance(await startScenario(orchard), 3)
    const rows: unknown[] = []
    const sunk = await startScenario(orchard, {
      sink: (name, table) => name === 'Plant' && rows.push(tableRows(table)),
    })
    readCheckpoint(sunk.world, writeCheckpoint(first.world))
    advance(sunk, 5)
    expect(rows).toHaveLength(5)
    expect(rows.flat()).toEqual(tableRows(advance(first, 5).simulation.outputs.Plant))
    const last = await startScenario(orchard)
    expect(readCheckpoint(last.world, writeCheckpoint(sunk.world))[0].message).toContain('Plant up to step 5')
    expect([...advance(last, 6).simulation.outputs.Plant.values.timestep]).toEqual([6, 6])
  })

  it('keeps single precision', async () => {
    const single = defineScenario({ ...orchard.declaration, storage: 'float32' })
    const [first, second] = [advance(await startScenario(single), 4), await startScenario(single)]
    readCheckpoint(second.world, writeCheckpoint(first.world))
    expect(observe(advance(second, 9))).toEqual(observe(advance(first, 9)))
  })

  it('keeps a mesh that a function chose from a value which has since changed', () => {
    const start = () => {
      const world = createWorld()
      const sheet = (y: number) => createReferenceMesh({ positions: [0, 0, 0, 1, y, 0, 1, 1, 0], triangles: [0, 1, 2] })
      const leaf = addNode(world, undefined, { symbol: 'Leaf', attributes: { Length: 1, ripe: 0 } })
      const selectPrototype = (node: number) => (getNumber(world, node, 'ripe') ? 'old' : 'young')
      reconstruct(world, leaf, { meshes: { young: sheet(0.5), old: sheet(-1) }, selectPrototype })
      startSimulation(world, { models: {} })
      tick(world)
      return { world, leaf }
    }
    const [first, second] = [start(), start()]
    setAttribute(first.world, first.leaf, 'ripe', 1)
    readCheckpoint(second.world, writeCheckpoint(first.world))
    expect(organMesh(second.world, second.leaf)).toEqual(organMesh(first.world, first.leaf))
  })

  // The file is of seed 7 after 9 steps. Every release must open it, so it is never made anew.
  it('goes on from a version 1 file', async () => {
    const run = await startScenario(orchard, { seed: 7 })
    readCheckpoint(run.world, readFileSync(new URL('samples/version-1.checkpoint', import.meta.url)))
    const unbroken = advance(await startScenario(orchard, { seed: 7 }), 9)
    expect(observe(run)).toEqual(observe(unbroken))
    expect(observe(advance(run, 16))).toEqual(observe(advance(unbroken, 16)))
  })
})
