import fc from 'fast-check'
import { addNode, createWorld, cylinderMesh, leafMesh, placeObject } from 'phytomer'
import { load } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { readCases } from '../../support/cases.ts'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'
import { organZoo } from '../meshes/scene.ts'
import { describeNodes, largestGap, organMeshes } from './describe.ts'
import { roundTrip } from './samples.ts'

/** All that a format promises to keep of each node, as one line, since deep comparison of thousands is slow. */
function kept({ world, root }, format, without = []) {
  const tagged = (_, value) =>
    typeof value === 'number' ? `#${value}` : value instanceof Map ? [...value].sort() : value
  return describeNodes(world, root).map(({ index, observations, attributes, ...node }) => {
    const values = Object.entries(attributes)
      .filter(([name]) => !without.includes(name))
      .sort()
    return JSON.stringify([node, values, format === 'mtg' && [index, observations]], tagged)
  })
}

function expectSameVertices(back, file) {
  const [these, those] = [back, file].map(({ world, root }) => organMeshes(world, root))
  expect(these.length).toBe(those.length)
  const gap = these.reduce((most, { positions }, at) => Math.max(most, largestGap(positions, those[at].positions)), 0)
  expect(gap).toBeLessThan(1e-9)
}

describeWithRealFiles('a real file that is written and read again', () => {
  const files = readCases('files').filter(({ file, error }) => !error && !file.startsWith('weather/'))

  it.each(files)('keeps what $file holds', async ({ file: name }) => {
    const world = createWorld()
    const file = { world, root: await load(world, realFile(name)) }
    const format = name.slice(-3).replace('lsx', 'mtg')
    const back = await roundTrip(file, `copy.${format}`, { keepPaths: true })
    expect(back.lost).toEqual([])
    expect(kept(back, format)).toEqual(kept(file, format))
    expectSameVertices(back, file)
  })
})

const SCALES = { Plant: 1, Axis: 2, GU: 3, F: 3, f: 5, Métamère: 6 }
const MESHES = [cylinderMesh({ sides: 3 }), leafMesh()]
const between = (min, max) => fc.double({ min, max, noNaN: true })
const text = fc
  .string({ unit: fc.constantFrom(...'aé€𝛼 ;,"\'<>&=+-/^*0.]\\') })
  .map((letters) => letters.trim())
  .filter(Boolean)
const attributes = fc.record(
  {
    Length: fc.double(),
    count: fc.maxSafeInteger(),
    alive: fc.boolean(),
    note: text,
    constructor: text,
    seen: fc.integer({ min: -100_000, max: 100_000 }).map((day) => new Date(864e5 * day)),
  },
  { requiredKeys: [], noNullPrototype: true },
)
const rows = fc.array(
  fc.record({
    back: fc.nat(3),
    symbol: fc.constantFrom(...Object.keys(SCALES)),
    link: fc.constantFrom('/', '<', '+'),
    index: fc.option(fc.integer({ min: -2, max: 300 }), { nil: undefined }),
    attributes,
    organ: fc.option(fc.tuple(fc.nat(1), fc.array(between(-9, 9), { minLength: 14, maxLength: 14 }))),
  }),
  { minLength: 1, maxLength: 40, size: 'max' },
)

function build(list, world = createWorld()) {
  const nodes = []
  for (const { back, symbol, link, index, attributes, organ } of list) {
    const parent = nodes[Math.max(0, nodes.length - 1 - back)]
    const node = addNode(world, parent, { symbol, scale: SCALES[symbol], link: parent ? link : '/', index, attributes })
    if (organ) fixOrgan(world, node, MESHES[organ[0]], organ[1].slice(0, 12), organ[1][12], organ[1][13])
    nodes.push(node)
  }
  return { world, root: nodes[0] }
}

describe('a random plant that is written and read again', () => {
  it.each(['mtg', 'opf'])('keeps its tree and its attributes in an %s', (format) =>
    fc.assert(
      fc.asyncProperty(rows, async (list) => {
        const file = build(list)
        const back = await roundTrip(file, `a.${format}`)
        const without = format === 'opf' ? ['source_topology_id', 'seen'] : []
        expect(back.warnings).toEqual([])
        expect(kept(back, format, without)).toEqual(kept(file, format, without))
        if (format === 'opf') expectSameVertices(back, file)
      }),
    ),
  )

  it('keeps its vertices in a GWA', () =>
    fc.assert(
      fc.asyncProperty(rows, fc.constantFrom('m', 'cm'), async (list, gwaUnit) => {
        fc.pre(list.some(({ organ }) => organ))
        const file = build(list)
        expectSameVertices(await roundTrip(file, 'a.gwa', { gwaUnit }), file)
      }),
      { numRuns: 30 },
    ))

  it('keeps its place in an OPS', () => {
    const placement = fc.record({
      position: fc.tuple(between(-99, 99), between(-99, 99), between(-9, 9)),
      scale: between(0.1, 5),
      rotation: between(-7, 7),
      inclinationAngle: between(-3, 3),
      inclinationAzimuth: between(-7, 7),
    })
    return fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(rows, placement), { minLength: 1, maxLength: 3 }), async (objects) => {
        const world = createWorld()
        const file = { world, root: addNode(world, undefined, { symbol: 'Scene', scale: 0 }) }
        for (const [list, options] of objects)
          placeObject(world, build(list, world).root, { ...options, scene: file.root })
        const back = await roundTrip(file, 'a.ops')
        const without = ['source_topology_id', 'seen', 'filePath', 'sceneID', 'plantID', 'functional_group']
        expect(kept(back, 'ops', without)).toEqual(kept(file, 'ops', without))
        expectSameVertices(back, file)
      }),
      { numRuns: 30 },
    )
  })
})

it.each(['opf', 'gwa', 'ops'])('bent, mirrored, sheared and flat organs keep their vertices as %s', async (format) => {
  const file = organZoo()
  expectSameVertices(await roundTrip(file, `zoo.${format}`), file)
})
