import { validateBytes } from 'gltf-validator'
import { addNode, areaOf, boundsOf, createWorld, descendants, idOf, leafMesh, meshArea } from 'phytomer'
import { readGltf, readObj, readPly, writeGlb, writeGltf, writeObj, writePly } from 'phytomer/io'
import { Matrix4, Vector3 } from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js'
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js'
import { describe, expect, test } from 'vitest'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { organZoo } from './scene.ts'

const text = (bytes) => new TextDecoder().decode(bytes)
const largestGap = (these, those) => Math.max(...Array.from(these, (value, at) => Math.abs(value - those[at])))

/** What three.js draws for each node id: its positions turned back to z up, and its linear colour. */
async function drawnByThree(bytes) {
  const { scene, parser } = await new GLTFLoader().parseAsync(bytes.slice().buffer, '')
  const organs = new Map()
  for (const mesh of scene.children) {
    const { position, color, _node_id: vertexIds } = mesh.geometry.attributes
    const instancing = parser.json.nodes[scene.children.indexOf(mesh)].extensions?.EXT_mesh_gpu_instancing
    const instanceIds = instancing && (await parser.getDependency('accessor', instancing.attributes._NODE_ID))
    for (let instance = 0; instance < (instanceIds?.count ?? 1); instance++) {
      const matrix = new Matrix4()
      if (instancing) mesh.getMatrixAt(instance, matrix)
      for (let vertex = 0; vertex < position.count; vertex++) {
        const id = instancing ? instanceIds.getX(instance) : vertexIds.getX(vertex)
        const { x, y, z } = new Vector3().fromBufferAttribute(position, vertex).applyMatrix4(matrix)
        const shown = color ? new Vector3().fromBufferAttribute(color, vertex) : mesh.material.color
        if (!organs.has(id)) organs.set(id, { positions: [], color: shown.toArray(), isInstance: Boolean(instancing) })
        organs.get(id).positions.push(x, -z, y)
      }
    }
  }
  return organs
}

describe.each([{ baked: false }, { baked: true }])('glTF with baked $baked', (options) => {
  test.each([writeGlb, writeGltf])('passes the Khronos validator with no error or warning (%#)', async (write) => {
    const { world, root } = organZoo()
    const { issues } = await validateBytes(await write(world, root, options))
    expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([])
  })

  test('puts each vertex of each tapered, bent, flat, sheared or mirrored organ where it belongs', async () => {
    const { world, root, vertices } = organZoo()
    const drawn = await drawnByThree(await writeGlb(world, root, options))
    expect(drawn.size).toBe(27)
    for (const [id, positions] of vertices) {
      expect(drawn.get(id).positions).toHaveLength(positions.length)
      expect(largestGap(positions, drawn.get(id).positions), `node ${id}`).toBeLessThan(1e-5)
    }
    expect([...drawn.values()].filter(({ isInstance }) => isInstance)).toHaveLength(options.baked ? 0 : 18)
  })

  test('shows the colour function, then the organ colour, then the material', async () => {
    const { world, root } = organZoo()
    const color = (node) => (idOf(world, node) === 14 ? 0x00ff00 : undefined)
    const drawn = await drawnByThree(await writeGlb(world, root, { ...options, color }))
    expect(drawn.get(14).color).toEqual([0, 1, 0])
    expect(drawn.get(15).color).toEqual([1, 0, 0])
    expect(drawn.get(23).color).toEqual([0, 0, 1])
    expect(largestGap(drawn.get(2).color, [0.214, 0.0509, 0])).toBeLessThan(1e-4)
  })
})

test.each([
  ['GLB', writeGlb, readGltf, {}],
  ['baked GLB', writeGlb, readGltf, { baked: true }],
  ['glTF', writeGltf, readGltf, {}],
  ['OBJ', writeObj, readObj, {}],
  ['binary PLY', writePly, readPly, {}],
  ['text PLY', writePly, readPly, { ascii: true }],
])('a %s reads back with the same bounds and area', async (_, write, read, options) => {
  const { world, root } = organZoo()
  const mesh = await read(await write(world, root, options))
  const { min, max } = boundsOf(world, root)
  expect(largestGap([...min, ...max], [...mesh.bounds.min, ...mesh.bounds.max])).toBeLessThan(1e-5)
  expect(meshArea(mesh)).toBeCloseTo(areaOf(world, root), 4)
})

test('three.js reads an OBJ as one object an organ, named safely', () => {
  const { world, root } = organZoo()
  const { children } = new OBJLoader().parse(text(writeObj(world, root)))
  expect(children).toHaveLength(27)
  expect([children[0].name, children[9].name]).toEqual(['Stem_2', 'Big_leaf__11'])
})

test.each([false, true])('three.js reads every vertex of a PLY, with ascii %s', (ascii) => {
  const { world, root, vertices } = organZoo()
  const { attributes } = new PLYLoader().parse(writePly(world, root, { ascii }).buffer)
  const expected = [...vertices.values()].flatMap((positions) => [...positions])
  expect(largestGap(expected, attributes.position.array)).toBeLessThan(1e-6)
})

test('normals stay square to tapered faces, and on their outer side when an organ is mirrored', () => {
  const { world, root } = organZoo()
  for (const at of [3, 18]) {
    const organ = descendants(world, root)[at]
    const geometry = new PLYLoader().parse(writePly(world, organ).buffer)
    const written = geometry.attributes.normal.clone()
    geometry.computeVertexNormals()
    const vertex = Math.floor(written.count / 2)
    const [first, second] = [written, geometry.attributes.normal].map((list) =>
      new Vector3().fromBufferAttribute(list, vertex),
    )
    expect(first.dot(second)).toBeGreaterThan(0.99)
  }
})

test('a node that is listed twice is written once', () => {
  const { world, root } = organZoo()
  expect(text(writeObj(world, [root, descendants(world, root)[0]]))).toBe(text(writeObj(world, root)))
})

test.each([writeGlb, writeObj, writePly])('a writer refuses what it cannot write (%#)', async (write) => {
  const world = createWorld()
  const node = addNode(world, undefined, { symbol: 'Leaf' })
  const attempt = async (options) => write(world, node, options)
  await expect(attempt()).rejects.toMatchObject({ code: 'no-geometry' })
  fixOrgan(world, node, leafMesh(), [1, 0, 0, 0, 1, 0, 0, 0, 1, Number.NaN, 0, 0])
  await expect(attempt()).rejects.toMatchObject({ code: 'bad-geometry' })
  await expect(attempt({ color: () => 'red' })).rejects.toMatchObject({ code: 'bad-option' })
  await expect(attempt({ colour: () => 0 })).rejects.toMatchObject({ code: 'unknown-option' })
})
