import { readFileSync } from 'node:fs'
import { Document, WebIO } from '@gltf-transform/core'
import { EXTMeshoptCompression } from '@gltf-transform/extensions'
import fc from 'fast-check'
import { MeshoptEncoder } from 'meshoptimizer'
import { descendants, meshArea, PhytomerError } from 'phytomer'
import { readGltf, readObj, readPly, writeGlb, writeGltf, writePly } from 'phytomer/io'
import { describe, expect, test } from 'vitest'
import { organZoo } from './scene.ts'

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url))
const OBJ = sample('lobed-leaf.obj').toString()
const PLY = sample('lobed-leaf.ply').toString()

describe.each([
  ['OBJ', readObj, OBJ],
  ['PLY', readPly, PLY],
])('a text %s', (_, read, text) => {
  test.each([
    ['as it is', Buffer.from(text)],
    ['with a BOM and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['with tabs and empty lines', Buffer.from(text.replaceAll(' ', '\t').replaceAll('\n', '\t\n\n'))],
    ['with decimal commas', Buffer.from(text.replaceAll('0.5', '0,5'))],
  ])('keeps the outline of a concave face, %s', (_, bytes) => {
    const mesh = read(bytes, { file: 'shapes/blade.any' })
    expect(meshArea(mesh)).toBe(3)
    expect(mesh.bounds).toEqual({ min: [0, -1, 0.5], max: [2, 1, 0.5] })
    expect(mesh.name).toBe('blade')
  })

  test('can be turned from y up', () => {
    expect(read(text, { up: 'y' }).bounds).toEqual({ min: [0, -0.5, -1], max: [2, -0.5, 1] })
  })
})

test('an OBJ may count backwards, continue a line and give texture coordinates', () => {
  const mesh = readObj('v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0.5\nf -3/1 -2/1 \\\n -1/1 # end')
  expect([...mesh.positions]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0])
  expect([...mesh.textureCoordinates]).toEqual([0.25, 0.5, 0.25, 0.5, 0.25, 0.5])
})

test("a PLY's colours become the material", () => {
  expect(readPly(PLY).material.diffuse.map((value) => Math.round(255 * value))).toEqual([51, 204, 0, 255])
})

test('a big-endian PLY is read', () => {
  const header = PLY.replace('ascii', 'binary_big_endian')
    .replace(/property uchar .*\n/g, '')
    .replace('vertex 5', 'vertex 3')
  const body = Buffer.alloc(49)
  body.writeFloatBE(2, 12)
  body.writeFloatBE(3, 28)
  body.set([3, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2], 36)
  expect(meshArea(readPly(Buffer.concat([Buffer.from(header.replace(/(end_header\n).*/s, '$1')), body])))).toBe(3)
})

test.each([
  [readObj, OBJ.replace('f 2/', 'f 9/'), 'leaf:14: a face cites v "9", but 5'],
  [readObj, OBJ.replace('v 1.0 0.0', 'v 1.0 zero'), 'leaf:5: 3 numbers are needed, but "zero"'],
  [readObj, 'v 0 0 0', 'leaf: there are no faces'],
  [readPly, PLY.replace('5 1 2', '5 1 7'), 'leaf:19: a face cites vertex 7'],
  [readPly, PLY.replace('vertex 5', 'vertex 999999999999'), 'the data ends before'],
  [readPly, `${PLY}3 0 1 2`, 'leaf:20: there is more data'],
  [readPly, PLY.replace('float y', 'real y'), 'leaf:6: "real" is not a type'],
  [readPly, OBJ, 'leaf:1: a PLY file starts'],
  [readGltf, OBJ, 'neither a GLB nor glTF'],
  [readGltf, '{"asset":{"version":"2.0"},"buffers":[{"uri":"leaf.bin"}]}', 'in another file, "leaf.bin"'],
  [readGltf, '{"asset":{"version":"2.0"},"extensionsRequired":["KHR_draco_mesh_compression"]}', 'KHR_draco'],
  [
    readGltf,
    '{"asset":{"version":"2.0"},"accessors":[{"count":1e9,"type":"VEC3","componentType":5126}]}',
    'over 500 MB',
  ],
])('a bad file gets a message that says where and why (%#)', async (read, text, message) => {
  await expect(async () => read(text, { file: 'leaf' })).rejects.toThrow(message)
})

test.each([false, true])(
  'a GLB is flattened through its nodes and turned z up, with compression %s',
  async (packed) => {
    const document = new Document()
    const positions = document.createAccessor('', document.createBuffer()).setType('VEC3')
    positions.setArray(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]))
    const strip = document.createPrimitive().setAttribute('POSITION', positions).setMode(5)
    const child = document.createNode().setMesh(document.createMesh().addPrimitive(strip)).setScale([2, 3, 1])
    document.createScene().addChild(document.createNode().setTranslation([0, 0, 5]).addChild(child))
    await MeshoptEncoder.ready
    if (packed) document.createExtension(EXTMeshoptCompression).setRequired(true)
    const io = new WebIO().registerExtensions([EXTMeshoptCompression])
    const mesh = await readGltf(
      await io.registerDependencies({ 'meshopt.encoder': MeshoptEncoder }).writeBinary(document),
    )
    expect(mesh.bounds).toEqual({ min: [0, -5, 0], max: [2, -5, 3] })
    expect(meshArea(mesh)).toBe(6)
    expect([...mesh.normals].filter((_, at) => at % 3 === 1)).toEqual([-1, -1, -1, -1])
  },
)

const twoOrgans = (write) => {
  const { world, root } = organZoo()
  return write(world, descendants(world, root).slice(9, 11))
}

test.each([
  ['OBJ', readObj, () => Buffer.from(OBJ)],
  ['text PLY', readPly, () => Buffer.from(PLY)],
  ['binary PLY', readPly, () => twoOrgans(writePly)],
  ['GLB', readGltf, () => twoOrgans(writeGlb)],
  ['glTF', readGltf, () => twoOrgans(writeGltf)],
])('a damaged %s gives a sound mesh or a clear error', async (_, read, make) => {
  const clean = await make()
  const bytes = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0123456789-e. \n/')))
  const damage = fc.array(fc.tuple(fc.nat(clean.length - 1), bytes), { minLength: 1, maxLength: 3 })
  const check = async (changes, cut) => {
    const damaged = Uint8Array.from(clean).slice(0, cut ?? undefined)
    for (const [at, byte] of changes) damaged[at] = byte
    const result = await (async () => read(damaged, { file: 'leaf' }))().catch((error) => error)
    if (result instanceof Error)
      expect([result instanceof PhytomerError, result.message.slice(0, 4)]).toEqual([true, 'leaf'])
    else expect(result.positions.every(Number.isFinite)).toBe(true)
  }
  await fc.assert(fc.asyncProperty(damage, fc.option(fc.nat(8 * clean.length)), check), { numRuns: 300 })
})
