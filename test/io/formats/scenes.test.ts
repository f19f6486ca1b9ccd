import { childrenOf, createWorld, findNode, getAttributes, referenceMeshesOf, roots, setAttribute } from 'phytomer'
import { read, write } from 'phytomer/io'
import { describe, expect, it } from 'vitest'
import { describeNodes, largestGap, organMeshes, outline, vertices } from './describe.ts'
import { open, roundTrip, sample } from './samples.ts'

const vertex = ({ world, root }, organ, at) => [...organMeshes(world, root)[organ].positions.slice(3 * at, 3 * at + 3)]
const expectAt = (actual, expected) => expect(largestGap(actual, expected)).toBeLessThan(1e-12)

describe('reading an OPF', () => {
  it('keeps its ids, types its attributes and infers those that are not declared', async () => {
    const { world, root, warnings } = await open('sprig.opf')
    expect(warnings).toEqual([])
    expect(outline(world, root)).toBe('10:/Plant10 11:+Leaf11>12 12:/Internode12>10 20:<Internode20>12')
    expect(getAttributes(world, root).Variety).toBe('Doyenné & co')
    expect({ ...getAttributes(world, findNode(world, root, 11)) }).toEqual({
      Length: 10,
      Angles: [30, -12.5],
      source_topology_id: 11,
    })
  })

  it('tapers from base to tip, applies the matrix by rows, and converts centimetres', async () => {
    const file = await open('sprig.opf')
    expect(organMeshes(file.world, file.root).map(({ triangles }) => [...triangles])).toEqual([
      [0, 1, 2, 0, 2, 3],
      [0, 1, 2],
    ])
    expectAt(vertex(file, 0, 4), [0, 0.00875, 0.325])
    expectAt(vertex(file, 1, 2), [0, 0.1, 0.4])
  })

  it('renumbers, renames and forces types on request', async () => {
    const options = { renumber: true, rename: { Rank: 'Order' }, attributeTypes: { Rank: 'text' } }
    const { world, root } = await open('sprig.opf', undefined, options)
    expect(getAttributes(world, findNode(world, root, 4)).Order).toBe('2')
  })

  it.each([
    ['version="2.0"', 'version="3.0"', /^a.opf:2: .*version "3.0"/],
    ['0 1 2 3<', '0 1 2 9<', /^a.opf:9: .*vertex 9/],
    ['<shapeIndex>7', '<shapeIndex>8', /^a.opf:49: .*shape 8/],
    ['10 0 0 30', '10 0 0', /^a.opf:42: mat has 11/],
    ['</branch>', '</follow>', /^a.opf:55: .*"branch"/],
    [/<follow.*/s, '', /^a.opf:55: .*truncated/],
  ])('refuses %s changed to "%s" at its line, and leaves the world empty', async (before, after, message) => {
    const world = createWorld()
    await expect(read(world, 'a.opf', sample('sprig.opf').replace(before, after))).rejects.toThrow(message)
    expect(roots(world)).toEqual([])
  })
})

describe('reading a GWA', () => {
  it('makes a node of each mesh, in metres unless told otherwise', async () => {
    const file = await open('slab.gwa')
    expect(outline(file.world, file.root)).toBe('1:/GWA1 2:+Mesh0>1 3:+Mesh1>1')
    const [first, second] = referenceMeshesOf(file.world, file.root)
    expect([first.name, second.name, first.material.diffuse]).toEqual(['pavé', 'mesh2', [0.2, 0.4, 1, 1]])
    expect(second.material.diffuse[0]).toBe(220 / 255)
    expectAt(vertex(file, 0, 2), [2, 1.5, 0])
    expectAt(vertex(await open('slab.gwa', undefined, { gwaUnit: 'cm' }), 0, 2), [0.02, 0.015, 0])
  })
})

describe('reading an OPS', () => {
  it('spins, scales, leans and moves each object, and shares the meshes of copies', async () => {
    const file = await open('plot.ops')
    expectAt(vertex(file, 5, 0), [12, 2, 0])
    expect(referenceMeshesOf(file.world, file.root)).toHaveLength(4)
    expect(getAttributes(file.world, childrenOf(file.world, file.root)[1])).toMatchObject({
      plantID: 2,
      pos: [3.25, 2, 0],
      functional_group: 'pear trees',
    })
  })

  it.each([
    ['1 1 slab.gwa 10 0 0 0 0 0 0', {}, [11, 0, 1]],
    ['1 1 .\\slab.gwa 10 0 0 0 0 0', {}, [11, 0, 1]],
    ['1 1 slab.gwa 10 0 0 2 0 90 90', { angleUnit: 'deg' }, [12, 2, 0]],
    ['1 1 slab.gwa 10 0 0 0 0 0 5', { legacyScales: { gwa: 3 } }, [13, 0, 3]],
  ])('places "%s" with %j', async (row, options, expected) => {
    expectAt(vertex(await open('a.ops', row, options), 1, 0), expected)
  })

  it('names the row whose file is missing, and can read the table alone', async () => {
    const text = `${sample('plot.ops')}1 4 gone.opf 0 0 0 1 0 0 0`
    await expect(open('a.ops', text)).rejects.toThrow(/^a.ops:9: .*"gone.opf"/)
    const { world, root } = await open('a.ops', text, { objects: false })
    expect(getAttributes(world, childrenOf(world, root)[3]).filePath).toBe('gone.opf')
  })
})

describe('writing an OPS', () => {
  it.each([
    [{}, ['objects/scene1_plant1_1.opf', 'objects/scene1_plant2_2.opf', 'objects/scene1_plant-1_3.gwa']],
    [
      { folder: 'plants/a' },
      ['plants/a/scene1_plant1_1.opf', 'plants/a/scene1_plant2_2.opf', 'plants/a/scene1_plant-1_3.gwa'],
    ],
    [{ keepPaths: true, angleUnit: 'deg', gwaUnit: 'cm' }, ['sprig.opf', 'slab.gwa']],
  ])('with %j, writes %j', async (options, paths) => {
    const file = await open('plot.ops')
    const back = await roundTrip(file, 'b.ops', options)
    expect([...back.files.keys()]).toEqual([...paths, 'b.ops'])
    expect(back.lost).toEqual([])
    expectAt(vertices(back.world, back.root), vertices(file.world, file.root))
  })

  it('gives copies that have come to differ a file each', async () => {
    const file = await open('plot.ops')
    setAttribute(file.world, childrenOf(file.world, file.root)[1], 'Variety', 'Comice')
    const { world, root, files } = await roundTrip(file, 'b.ops', { keepPaths: true })
    expect([...files.keys()]).toEqual(['sprig.opf', 'sprig_2.opf', 'slab.gwa', 'b.ops'])
    expect(describeNodes(world, root).flatMap(({ attributes }) => attributes.Variety ?? [])).toEqual([
      'Doyenné & co',
      'Comice',
    ])
  })

  it('writes the table alone', async () => {
    const { files, text } = await roundTrip(await open('plot.ops'), 'b.ops', { keepPaths: true })
    const { world, root } = await open('plot.ops', undefined, { objects: false })
    const table = await write(world, root, 'b.ops', { objects: false })
    expect([...table]).toEqual([['b.ops', files.get('b.ops')]])
    expect(text).toContain('#[Archimed] pear trees\n1\t1\tsprig.opf\t1.5\t2\t0\t1\t0\t0\t0\n')
  })
})

describe('what a format cannot hold', () => {
  it.each([
    ['shoot.mtg', 'b.opf', [/dates, so Seen/, /index/, /1 observation\./]],
    ['shoot.mtg', 'b.csv', [/1 observation\./]],
    ['sprig.opf', 'b.mtg', [/lists.*Angles/, /meshes of 2 nodes/]],
    ['sprig.opf', 'b.gwa', [/lists.*Angles/, /topology/, /no mesh.*Variety and Rank/]],
    ['sprig.opf', 'b.glb', [/topology/, /attributes.*Variety, Length, Rank and Angles/]],
    ['sprig.opf', 'b.arrow', [/meshes of 2 nodes/]],
    ['sprig.opf', 'b.opf', []],
    ['slab.gwa', 'b.gwa', []],
  ])('is named when %s is written as %s', async (from, to, messages) => {
    const { world, root } = await open(from)
    const lost = []
    await write(world, root, to, { onWarning: ({ message }) => lost.push(message) })
    expect(lost).toEqual(messages.map((message) => expect.stringMatching(message)))
  })

  it.each(['leaf area', 'geometry', 'follow', '2nd'])('is an error for an OPF attribute named "%s"', async (name) => {
    const file = await open('sprig.opf')
    setAttribute(file.world, file.root, name, 1)
    await expect(roundTrip(file, 'b.opf')).rejects.toThrow(`b.opf: An OPF cannot have an attribute named "${name}"`)
  })
})
