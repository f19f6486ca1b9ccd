import { readdirSync } from 'node:fs'
import {
  addNode,
  autoReconstruct,
  boundsOf,
  childrenOf,
  createWorld,
  descendants,
  getAttributes,
  organMesh,
  poseOf,
  reconstruct,
  resolvedValues,
  setAttribute,
} from 'phytomer'
import { load } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'

/** A plant with one axis of segments that have these attributes, and maybe a branch on the first. */
function createShoot(segments, branch = undefined, world = createWorld(), scene = undefined) {
  const root = addNode(world, scene, { symbol: 'P', scale: 1 })
  const nodes = []
  for (const attributes of segments) {
    nodes.push(addNode(world, nodes.at(-1) ?? root, { symbol: 'S', link: nodes[0] ? '<' : '/', scale: 2, attributes }))
  }
  if (branch) nodes.push(addNode(world, nodes[0], { symbol: 'S', link: '+', attributes: branch }))
  return { world, root, nodes }
}

const at = (XX, YY, ZZ, more = {}) => ({ XX, YY, ZZ, ...more })
const rounded = (vector) => vector.map((value) => Math.round(value * 1e9) / 1e9 + 0)

describe('autoReconstruct', () => {
  it.each([
    ['amap', [{ Length: 1, Width: 0.1 }]],
    ['amap', [at(0, 0, 1, { Length: 1, YInsertionAngle: 5 }), at(0, 1, 1, { Length: 1, YInsertionAngle: 5 })]],
    ['amap', [at(0, 0, 1, { EndX: 0, EndY: 1, EndZ: 1 }), at(0, 1, 1)]],
    ['digitised', [at(0, 0, 0), at(0, 0, 1)]],
    ['diagram', [{}, { note: 'dead' }]],
    ['diagram', [{ diameter: -999 }, {}]],
  ])('chooses the profile %s, and says so (%#)', (profile, segments) => {
    const { world, root, nodes } = createShoot(segments)
    expect(autoReconstruct(world, root)).toMatchObject({ profile, summary: expect.stringContaining(profile) })
    expect(organMesh(world, nodes[0])).toBeDefined()
    expect(organMesh(world, root)).toBeUndefined()
    expect({ ...getAttributes(world, nodes[0]) }).toEqual(segments[0])
  })

  it('ends digitised segments at their points, and spreads unmeasured ones evenly between', () => {
    const { world, root, nodes } = createShoot([at(5, 5, 0), {}, {}, at(5, 11, 30)], at(9, 5, 3))
    autoReconstruct(world, root)
    expect(nodes.map((node) => rounded(poseOf(world, node).tip))).toEqual([
      [5, 5, 0],
      [5, 7, 10],
      [5, 9, 20],
      [5, 11, 30],
      [9, 5, 3],
    ])
  })

  it('reads diameters in millimetres beside coordinates in centimetres', () => {
    const { world, root, nodes } = createShoot([at(0, 0, 0, { TopDia: 40 }), at(0, 0, 100, { TopDia: 20 })])
    expect(autoReconstruct(world, root).summary).toContain('TopDia × 0.1')
    expect(resolvedValues(world, nodes[1])).toMatchObject({ Width: 4, TopWidth: 2 })
  })

  it('gives an unmeasured stem the section of all that it bears', () => {
    const { world, root, nodes } = createShoot([{}, { Width: 3 }], { Width: 4 })
    reconstruct(world, root, { profile: 'diagram' })
    expect(resolvedValues(world, nodes[0]).Width).toBeCloseTo(5, 12)
  })

  it('spreads branches that have no angles, unless the amap profile is asked for', () => {
    const { world, root, nodes } = createShoot([{ Length: 1, Width: 0.1 }], { Length: 1, Width: 0.1 })
    autoReconstruct(world, root)
    expect(poseOf(world, nodes[1]).heading[2]).toBeCloseTo(Math.SQRT1_2, 12)
    autoReconstruct(world, root, { profile: 'amap' })
    expect(rounded(poseOf(world, nodes[1]).heading)).toEqual([0, 0, 1])
  })

  it("takes a user's own column and unit, and returns options that repeat the result", () => {
    const { world, root, nodes } = createShoot([{ taille: 40 }, { taille: 60 }])
    const { options } = autoReconstruct(world, root, { unit: 'cm', columns: { length: 'taille' } })
    expect(rounded(poseOf(world, nodes[1]).tip)).toEqual([0, 0, 1])
    const mesh = organMesh(world, nodes[1])
    reconstruct(world, root, options)
    expect(organMesh(world, nodes[1])).toEqual(mesh)
  })

  it('stands the plants of a scene apart', () => {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    for (let plant = 0; plant < 2; plant++) createShoot([{}, {}], {}, world, scene)
    autoReconstruct(world, scene)
    const [first, second] = childrenOf(world, scene).map((plant) => boundsOf(world, plant))
    expect(second.min[0]).toBeGreaterThan(first.max[0] - 1e-9)
  })

  it('starts each digitised plant of a scene at its own first point', () => {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    const shoots = [0, 500].map((x) => createShoot([at(x, 9, 0), at(x, 9, 70)], undefined, world, scene))
    autoReconstruct(world, scene)
    expect(shoots.map(({ nodes }) => rounded(poseOf(world, nodes[0]).base))).toEqual([
      [0, 9, 0],
      [500, 9, 0],
    ])
  })

  it('stands plants upright at coordinates that only they have', () => {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    const { root, nodes } = createShoot([{ Length: 50, Width: 1 }], undefined, world, scene)
    setAttribute(world, root, 'XX', 300)
    autoReconstruct(world, scene, { unit: 'cm' })
    expect(rounded(poseOf(world, nodes[0]).tip)).toEqual([3, 0, 0.5])
  })

  it('finds coordinates and a radius under the names that scanners give them', () => {
    const { world, root, nodes } = createShoot([0, 100].map((z) => ({ x: 1, y: 2, z, radius: 1.5 })))
    autoReconstruct(world, root)
    expect([rounded(poseOf(world, nodes[1]).tip), resolvedValues(world, nodes[1]).Width]).toEqual([[1, 2, 100], 3])
  })

  it('does not make an unmeasured organ a metre long among others of ten centimetres', () => {
    const { world, root, nodes } = createShoot([{ Length: 0.1, Width: 0.01 }], {})
    autoReconstruct(world, root)
    expect(resolvedValues(world, nodes[1])).toMatchObject({ Length: 0.1, Width: 0.01, Thickness: 0.01 })
  })

  it("takes neither a plant's height for its thickness nor millimetres for metres", () => {
    const { world, root, nodes } = createShoot(Array(10).fill({ Length: 0.1, Width: 20 }))
    for (const node of nodes) setAttribute(world, node, 'Height', 0.9)
    autoReconstruct(world, root)
    expect(resolvedValues(world, nodes[0])).toMatchObject({ Width: 0.02, Thickness: 0.02 })
  })

  it('leans branches that have a phyllotaxy but no insertion angle, and keeps that phyllotaxy', () => {
    const { world, root, nodes } = createShoot(Array(3).fill({ Length: 1, Width: 0.1 }))
    const attributes = { Length: 1, Phyllotaxy: 90 }
    const leaves = nodes.map((node) => addNode(world, node, { symbol: 'Leaf', link: '+', attributes }))
    autoReconstruct(world, root)
    expect(rounded(poseOf(world, leaves[2]).heading)).toEqual(rounded([0, Math.SQRT1_2, Math.SQRT1_2]))
  })

  it('refuses a bad option before it changes anything', () => {
    const { world, root } = createShoot([{}])
    expect(() => autoReconstruct(world, root, { profile: 'nice' })).toThrow(/profile cannot be "nice".*digitised/)
    expect(() => autoReconstruct(world, root, { units: 'cm' })).toThrow(/no option units/)
    expect(() => autoReconstruct(world, root, { columns: { length: 'taille' } })).toThrow(/No node has "taille"/)
    expect(poseOf(world, root)).toBeUndefined()
  })
})

describeWithRealFiles('every well-formed public MTG', () => {
  it('gets meshes and finite poses with no options', async () => {
    const files = readdirSync(realFile('mtg')).filter((file) => file !== 'mtg_fig32.mtg')
    const profiles = {}
    for (const file of files) {
      const world = createWorld()
      const root = await load(world, realFile(`mtg/${file}`), { onWarning() {} })
      profiles[file] = autoReconstruct(world, root).profile
      const { min, max } = boundsOf(world, root)
      const isPosed = (node) => poseOf(world, node).matrix.every(Number.isFinite)
      expect(descendants(world, root).every(isPosed) && min.every((least, axis) => least < max[axis]), file).toBe(true)
    }
    expect(profiles).toMatchObject({
      'coffee.mtg': 'amapStudio',
      'noylum2.mtg': 'digitised',
      'agraf.mtg': 'digitised',
      'mtg5.mtg': 'diagram',
      'reconstruction_standard.mtg': 'amap',
    })
  })
})
