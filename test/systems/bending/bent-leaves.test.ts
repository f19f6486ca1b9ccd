import { vec3 } from 'gl-matrix'
import {
  addNode,
  boundsOf,
  createWorld,
  finalAngle,
  INSTANCE_SIZE,
  instancesOf,
  leafMesh,
  meshArea,
  meshBounds,
  organArea,
  organMesh,
  poseOf,
  reconstruct,
  segmentAngles,
  setAttribute,
  tick,
} from 'phytomer'
import { load, save } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { scratchFolder } from '../../support/cli.ts'

const DEGREE = Math.PI / 180
const strap = leafMesh({ outline: [1, 1], rows: 31 })

function createLeaves(attributesOfEach, options = {}) {
  const world = createWorld()
  const root = addNode(world, undefined, { symbol: 'Plant', attributes: { Length: 0, Width: 0 } })
  const leaves = attributesOfEach.map((own) =>
    addNode(world, root, {
      symbol: 'Leaf',
      link: '+',
      attributes: { Length: 0.6, Width: 0.05, XInsertionAngle: 0, YInsertionAngle: 40, Modulus: 4000, ...own },
    }),
  )
  reconstruct(world, root, { meshes: { Leaf: strap }, bending: { Leaf: { modulus: 'Modulus' } }, ...options })
  tick(world)
  return { world, root, leaves, leaf: leaves[0] }
}

/** The midrib is the middle vertex of each row of three. */
function midribOf(world, leaf) {
  const { positions } = organMesh(world, leaf)
  return Array.from({ length: positions.length / 9 }, (_, row) => positions.subarray(9 * row + 3, 9 * row + 6))
}

const zenithOf = (from, to) => vec3.angle(vec3.subtract([], to, from), [0, 0, 1])

describe('a bent leaf', () => {
  it.each([20_000, 4000, 1500])(
    'of modulus %d keeps its length, and ends at the final angle of its beam',
    (Modulus) => {
      const { world, leaf } = createLeaves([{ Modulus }])
      const midrib = midribOf(world, leaf)
      const length = midrib.slice(1).reduce((sum, point, at) => sum + vec3.distance(point, midrib[at]), 0)
      const beam = { modulus: Modulus, initialAngle: 40 * DEGREE, length: 0.6 }
      expect(length).toBeCloseTo(0.6, 9)
      expect(Math.abs(zenithOf(midrib.at(-2), midrib.at(-1)) - finalAngle(beam, { stepTest: 'count' }))).toBeLessThan(
        3 * DEGREE,
      )
      expect(vec3.distance(midrib.at(-1), poseOf(world, leaf).tip)).toBeLessThan(1e-12)
    },
  )

  it('droops whichever face is up, and straightens when it loses its modulus', () => {
    const { world, leaves } = createLeaves([{}, { XEuler: 180 }])
    const [upright, flipped] = leaves.map((leaf) => poseOf(world, leaf).tip)
    expect(upright[2]).toBeLessThan(0.5 * 0.6 * Math.cos(40 * DEGREE) + 0.1)
    expect(vec3.distance(upright, flipped)).toBeLessThan(1e-9)
    setAttribute(world, leaves[0], 'Modulus', undefined)
    expect(poseOf(world, leaves[0]).tip[2]).toBeCloseTo(0.6 * Math.cos(40 * DEGREE), 12)
  })

  it('bends the same in centimetres as in metres', () => {
    const [metres, centimetres] = [createLeaves([{}]), createLeaves([{ Length: 60, Width: 5 }], { unit: 'cm' })]
    const tips = [metres, centimetres].map(({ world, leaf }) => poseOf(world, leaf).tip)
    expect(vec3.distance(tips[0], tips[1])).toBeLessThan(1e-12)
  })

  it('is drawn and measured as one shape', () => {
    const { world, leaf } = createLeaves([{ XInsertionAngle: 70 }])
    const mesh = organMesh(world, leaf)
    expect(organArea(world, leaf)).toBeCloseTo(meshArea(mesh), 12)
    expect(boundsOf(world, leaf)).toEqual(meshBounds(mesh))
    const { batches, curves } = instancesOf(world)
    const { data } = batches[0]
    const column = (at) => [data[at], data[4 + at], data[8 + at]]
    for (const [sample, point] of midribOf(world, leaf).entries()) {
      const [forward, upward] = curves.subarray(128 * data[14] + 4 * sample)
      const drawn = vec3.scaleAndAdd([], column(3), column(0), forward)
      vec3.scaleAndAdd(drawn, drawn, vec3.normalize([], column(2)), upward * vec3.length(column(0)))
      expect(vec3.distance(drawn, point)).toBeLessThan(1e-6)
    }
  })

  it.each(['opf', 'glb', 'obj', 'ply'])('is exported to %s with that shape', async (extension) => {
    const { world, root, leaf } = createLeaves([{ XInsertionAngle: 70 }])
    const file = `${scratchFolder()}/leaf.${extension}`
    await save(world, root, file)
    const [read, own] = [boundsOf(world, await load(world, file)), boundsOf(world, leaf)]
    expect(vec3.distance(read.min, own.min)).toBeLessThan(1e-5)
    expect(vec3.distance(read.max, own.max)).toBeLessThan(1e-5)
  })
})

describe('ten thousand leaves that all bend differently', () => {
  it('share one mesh, one batch and under three thousand curves', () => {
    const leaves = Array.from({ length: 10_000 }, (_, at) => ({
      YInsertionAngle: 10 + 0.7 * (at % 100),
      Modulus: 500 * 1.04 ** Math.floor(at / 100),
    }))
    const { batches, curveCount } = instancesOf(createLeaves(leaves).world)
    expect(batches.map(({ count }) => count)).toEqual([10_000])
    expect(leaves.every((_, slot) => batches[0].data[slot * INSTANCE_SIZE + 14] > 0)).toBe(true)
    expect(curveCount).toBeLessThan(3000)
  })
})

describe('a chain of segments', () => {
  it('takes the angles of its beam, and follows its modulus', () => {
    const { world, leaf } = createLeaves([{}], { bending: { Leaf: { modulus: 'Modulus', segments: 'Segment' } } })
    const chain = [leaf]
    for (const link of ['/', '<', '<', '<']) {
      chain.push(addNode(world, chain.at(-1), { symbol: 'Segment', link, scale: 2, attributes: { Length: 0.17 } }))
    }
    for (const modulus of [40_000, 9000]) {
      setAttribute(world, leaf, 'Modulus', modulus)
      const beam = { modulus, initialAngle: 40 * DEGREE, length: 0.68, tapering: 0.5 }
      for (const [at, angle] of segmentAngles(beam, [0, 1, 2, 3]).entries()) {
        expect(zenithOf([0, 0, 0], poseOf(world, chain[at + 1]).heading)).toBeCloseTo(angle, 6)
      }
    }
  })
})
