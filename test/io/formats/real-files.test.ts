import { expect, it } from 'vitest'
import { childrenOf, createWorld, getAttribute, idOf, linkOf, parentOf, scaleOf, symbolOf } from '../../../src/index.ts'
import { load } from '../../../src/node/load.ts'
import { readCases } from '../../support/cases.ts'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'
import { organMeshes, preorder } from './describe.ts'

const cases = readCases('files').filter(({ file }) => !file.startsWith('weather/'))

const tally = (items) => items.reduce((counts, item) => Object.assign(counts, { [item]: (counts[item] ?? 0) + 1 }), {})
const sum = (values) => values.reduce((total, value) => total + value, 0)

function expectNear(actual, expected, floor = 0) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-6 * Math.max(floor, Math.abs(expected)))
}

function expectGeometry(world, root, expected) {
  const meshes = organMeshes(world, root)
  const [min, max, moment] = [Infinity, -Infinity, 0].map((start) => [start, start, start])
  let area = 0
  for (const { positions: p, triangles } of meshes) {
    for (let at = 0; at < p.length; at++) {
      min[at % 3] = Math.min(min[at % 3], p[at])
      max[at % 3] = Math.max(max[at % 3], p[at])
    }
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]]
      const cross = (i, j) =>
        (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i])
      const part = Math.hypot(cross(1, 2), cross(2, 0), cross(0, 1)) / 2
      area += part
      for (let axis = 0; axis < 3; axis++) moment[axis] += (part * (p[a + axis] + p[b + axis] + p[c + axis])) / 3
    }
  }
  expect(meshes.length).toBe(expected.nodes)
  expect(sum(meshes.map(({ triangles }) => triangles.length / 3))).toBe(expected.triangles)
  expectNear(area, expected.area)
  for (const axis of [0, 1, 2]) {
    expectNear(min[axis], expected.min[axis], 1)
    expectNear(max[axis], expected.max[axis], 1)
    expectNear(moment[axis] / area, expected.centroid[axis], 1)
  }
}

function measureTopology(world, root, nodes) {
  const id = (node) => (node === undefined ? 0 : idOf(world, node))
  const complexOf = (node) => {
    let complex = parentOf(world, node)
    while (complex !== undefined && scaleOf(world, complex) >= scaleOf(world, node)) complex = parentOf(world, complex)
    return complex
  }
  const scaleParentOf = (node) => {
    const scale = scaleOf(world, node)
    let entry = node
    while (entry !== root && linkOf(world, entry) === '/') entry = parentOf(world, entry)
    let above = parentOf(world, entry)
    if (entry === node && above !== undefined && linkOf(world, node) === '<' && scaleOf(world, above) < scale) {
      const siblings = childrenOf(world, above)
      const earlier = siblings.slice(0, siblings.indexOf(node))
      return earlier.findLast((sibling) => scaleOf(world, sibling) === scale && linkOf(world, sibling) !== '+')
    }
    while (above !== undefined && scaleOf(world, above) !== scale) above = complexOf(above)
    return above
  }
  const depths = new Map([[root, id(root) === 0 ? 0 : 1]])
  for (const node of nodes.slice(1)) depths.set(node, depths.get(parentOf(world, node)) + 1)
  return {
    topLevel: id(root) === 0 ? childrenOf(world, root).length : 1,
    depth: Math.max(...depths.values()),
    treeParentSum: sum(nodes.map((node) => id(parentOf(world, node)))),
    scaleParentSum: sum(nodes.map((node) => id(scaleParentOf(node)))),
    complexSum: sum(nodes.map((node) => id(complexOf(node)))),
  }
}

describeWithRealFiles('real files', () => {
  it.each(cases.filter(({ error }) => error))('$file is refused at its faulty line', async ({ file, error }) => {
    await expect(load(createWorld(), realFile(file))).rejects.toThrow(`${file}:${/\d+/.exec(error)[0]}: `)
  })

  it.each(cases.filter(({ error }) => !error))('$file holds what an independent reader found', async (expected) => {
    const world = createWorld()
    const root = await load(world, realFile(expected.file))
    const nodes = preorder(world, root)
    const counted = nodes.filter((node) => scaleOf(world, node) > 0)
    expect(tally(counted.map((node) => symbolOf(world, node)))).toEqual(expected.symbols)
    expect({ '/': 0, '<': 0, '+': 0, ...tally(counted.map((node) => linkOf(world, node))) }).toEqual(expected.links)
    for (const [name, { count, sum: total }] of Object.entries(expected.attributes)) {
      const values = nodes.map((node) => getAttribute(world, node, name)).filter((value) => value !== undefined)
      expect(values.length).toBe(count)
      expectNear(sum(values), total)
    }
    expect(sum(nodes.map((node) => world.notes.get(node)?.observations?.length ?? 0))).toBe(expected.observations ?? 0)
    if (expected.topology) expect(measureTopology(world, root, nodes)).toMatchObject(expected.topology)
    if (expected.geometry) expectGeometry(world, root, expected.geometry)
    if (expected.geometryGwaCm) {
      expectGeometry(world, await load(world, realFile(expected.file), { gwaUnit: 'cm' }), expected.geometryGwaCm)
    }
    if (expected.objects) {
      const groups = childrenOf(world, root).map((object) => getAttribute(world, object, 'functional_group'))
      expect(groups.length).toBe(expected.objects)
      expect(tally(groups)).toEqual(expected.groups)
      expect(getAttribute(world, root, 'scene_dimensions').flat().slice(0, 5)).toEqual(expected.terrain)
    }
  })
})
