import { describe, expect, it } from 'vitest'
import {
  addNode,
  areaOf,
  autoReconstruct,
  boundsOf,
  childrenOf,
  clone,
  computeLight,
  copiesOf,
  createWorld,
  descendants,
  getAttribute,
  idOf,
  nodesOf,
  originalOf,
  parentOf,
  removeSubtree,
  roots,
  scatter,
  sow,
  startGrowth,
  tick,
} from '../../../src/index.ts'
import { read, readCheckpoint, write, writeCheckpoint, writeObj } from '../../../src/io/index.ts'
import { maize } from '../../../src/library/index.ts'
import { takeSnapshot } from '../../../src/render/snapshot/take-snapshot.ts'
import { repeatedBush } from '../../support/repeated-bush.ts'

const PLACES = [
  { position: [5, 0, 0], rotation: 1 },
  { position: [0, 7, 1], scale: 2 },
]

function growMaize(steps, places = PLACES) {
  const world = createWorld()
  const [plant] = sow(world, maize(), { count: 1 })
  startGrowth(world, { outputs: {} })
  const copies = scatter(world, plant, places)
  for (let step = 0; step < steps; step++) tick(world)
  return { world, plant, copies, scene: roots(world)[0] }
}

async function readFiles(files, name, options = {}) {
  const world = createWorld()
  const warnings = []
  const onWarning = ({ message }) => warnings.push(message)
  const root = await read(world, name, files[name], { readFile: (path) => files[path], onWarning, ...options })
  return { world, root, warnings }
}

describe('display copies', () => {
  it('cost one node each, and change neither the growth nor the measures of their original', () => {
    const [{ world, plant, copies, scene }, bare] = [growMaize(25), growMaize(25, [])]
    expect(descendants(world, scene).length).toBe(descendants(bare.world, bare.scene).length + 2)
    expect(copiesOf(world, plant)).toEqual(copies)
    expect([...copies, plant].map((node) => originalOf(world, node))).toEqual([plant, plant, undefined])
    expect(areaOf(world, scene)).toBeGreaterThan(0)
    expect(areaOf(world, scene)).toBe(areaOf(bare.world, bare.scene))
  })

  it('are refused whole for a bad placement, a part of a plant, or a scene that holds some', () => {
    const { world, plant, scene } = growMaize(15)
    expect(() => scatter(world, plant, [{}, { place: 1 }])).toThrow(/placement 1.*place/)
    expect(() => scatter(world, plant, [{}, { scale: 0 }])).toThrow(/scale 0/)
    expect(() => scatter(world, plant, [{ position: [0, Number.NaN, 0] }])).toThrow(/position/)
    expect(() => scatter(world, plant, { position: [1, 0, 0] })).toThrow(/a list/)
    expect(() => scatter(world, nodesOf(world, 'Leaf')[0], PLACES)).toThrow(/whole plant/)
    expect(() => scatter(world, scene, PLACES)).toThrow(/holds display copies/)
    expect(nodesOf(world, 'Copy')).toHaveLength(2)
  })

  it('show nothing once their original has gone, whatever takes its entity', () => {
    const { world, plant, copies } = growMaize(1)
    removeSubtree(world, plant)
    for (let step = 0; step < 3; step++) tick(world)
    sow(world, maize(), { count: 1 })
    expect(originalOf(world, copies[0])).toBeUndefined()
    expect(takeSnapshot(world).copies).toEqual([])
  })

  it('get no mesh of their own when their tree is reconstructed', () => {
    const world = createWorld()
    const plant = addNode(world, undefined, { symbol: 'Plant', scale: 1 })
    addNode(world, plant, { symbol: 'Internode', scale: 2, attributes: { Length: 1, Width: 0.1 } })
    const [copy] = scatter(world, plant, PLACES)
    autoReconstruct(world, plant)
    expect(parentOf(world, copy)).toBe(plant)
    expect(boundsOf(world, copy)).toBeUndefined()
    expect(boundsOf(world, plant).max[2]).toBeLessThan(2.1)
  })

  it('follow the clone of their original when cloned with it, and the original when cloned alone', () => {
    const { world, plant, copies, scene } = growMaize(1)
    const into = createWorld()
    const [twin, ...twinCopies] = childrenOf(into, clone(world, scene, { into }))
    expect(copiesOf(into, twin)).toEqual(twinCopies)
    clone(world, plant, { parent: scene })
    expect(originalOf(world, clone(world, copies[0], { parent: scene }))).toBe(plant)
  })

  it('come back from a checkpoint in their places', () => {
    const saved = growMaize(20)
    const { world } = growMaize(0, [{ position: [9, 9, 9] }])
    readCheckpoint(world, writeCheckpoint(saved.world))
    const [{ rows, ids }] = takeSnapshot(world).copies
    expect([...ids]).toEqual(saved.copies.map((copy) => idOf(saved.world, copy)))
    expect(rows).toEqual(takeSnapshot(saved.world).copies[0].rows)
  })

  it('are named by light, and by each format that leaves them out', async () => {
    const { world, scene } = growMaize(15)
    const warnings = []
    const onWarning = ({ message }) => void (/display copies/i.test(message) && warnings.push(message))
    for (const name of ['a.mtg', 'a.opf', 'a.gwa', 'a.glb', 'a.ply', 'a.csv'])
      await write(world, scene, name, { onWarning })
    writeObj(world, scene, { onWarning })
    computeLight(world, { onWarning })
    expect(warnings).toEqual([
      ...Array(7).fill(expect.stringMatching(/2 display copies/)),
      expect.stringMatching(/no light/),
    ])
  })

  it.each(['a scene', 'a lone plant'])('of %s are rows of an OPS that cite one file', async (kind) => {
    const lone = await readFiles(await repeatedBush(1), 'bush.opf')
    scatter(lone.world, lone.root, PLACES)
    const { world, plant, scene } =
      kind === 'a scene' ? growMaize(15) : { world: lone.world, plant: lone.root, scene: lone.root }
    const files = await write(world, scene, 'scene.ops')
    expect(files.size).toBe(2)
    const back = await readFiles(Object.fromEntries(files), 'scene.ops')
    const objects = childrenOf(back.world, back.root)
    expect(objects.map((object) => areaOf(back.world, object) / areaOf(world, plant))).toEqual(
      [1, 1, 4].map((share) => expect.closeTo(share, 1)),
    )
    expect(getAttribute(back.world, objects[2], 'pos')).toEqual([0, 7, 1])
  })
})

describe('an OPS that repeats a file', () => {
  it('is read in full unless copies are asked for, and keeps its rows either way', async () => {
    const files = await repeatedBush(4)
    const [full, auto, copied] = await Promise.all(
      [false, 'auto', true].map((copies) => readFiles(files, 'field.ops', { copies })),
    )
    expect([full, auto, copied].map(({ world, root }) => descendants(world, root).length)).toEqual([404, 404, 104])
    expect(await write(copied.world, copied.root, 'a.ops', { keepPaths: true })).toEqual(
      await write(full.world, full.root, 'a.ops', { keepPaths: true }),
    )
    await expect(readFiles(files, 'field.ops', { copies: 'all' })).rejects.toThrow(/copies/)
  })

  it('turns to copies by itself when it is large, and says so', async () => {
    const { world, root, warnings } = await readFiles(await repeatedBush(2500), 'field.ops', { copies: 'auto' })
    expect(copiesOf(world, childrenOf(world, root)[0])).toHaveLength(2499)
    expect(warnings).toEqual([expect.stringContaining('2499 of its 2500')])
  })
})
