import {
  addNode,
  bendSegments,
  cantileverMap,
  createWorld,
  finalAngle,
  getNumber,
  localFlexion,
  PhytomerError,
  segmentAngles,
} from 'phytomer'
import { describe, expect, it } from 'vitest'
import { readCases } from '../../support/cases.ts'

const CALLS = {
  finalAngle: ({ threshold, maxIter, stepTest, ...beam }) => ({
    value: finalAngle(beam, { threshold, maxIterations: maxIter, stepTest }),
  }),
  localFlexion: (args) => ({
    value: localFlexion(args.currentAngle, args.finalAngle, args.modulus, args.tapering, args.relativePosition),
  }),
  segmentAngles: ({ positions, integrationSteps, ...beam }) => ({
    values: segmentAngles(beam, positions, { integrationSteps }),
  }),
  bendPoints: ({ points, nSamples, integrationSteps, xMin, xMax, up, ...beam }) => ({
    points: points.map(cantileverMap(beam, { samples: nSamples, integrationSteps, xMin, xMax, up })),
  }),
  updateSegmentAngles({ segments, positions, mode, degrees, ...beam }) {
    const world = createWorld()
    const chain = [addNode(world, undefined, { symbol: 'Leaflet' })]
    while (chain.length <= segments) chain.push(addNode(world, chain.at(-1), { symbol: 'LeafletSegment', link: '<' }))
    const values = bendSegments(world, chain[0], beam, { positions, mode, degrees })
    return { values, written: chain.slice(1).map((node) => getNumber(world, node, 'zenithal_angle')) }
  },
}

describe('the bending cases', () => {
  for (const {
    name,
    call,
    args: { youngModulus, ...others },
    expect: expected,
    tolerance,
  } of readCases('bending')) {
    const args = { modulus: youngModulus, ...others }
    it(name, () => {
      const { error, above, below, ...numbers } = expected
      if (error) return expect(() => CALLS[call](args)).toThrow(PhytomerError)
      const found = CALLS[call](args)
      if (above !== undefined) expect(found.value).toBeGreaterThan(above)
      if (below !== undefined) expect(found.value).toBeLessThan(below)
      for (const [key, wanted] of Object.entries(numbers)) {
        const [ours, theirs] = [[found[key]].flat(2), [wanted].flat(2)]
        expect(ours).toHaveLength(theirs.length)
        for (const [at, value] of ours.entries()) expect(Math.abs(value - theirs[at])).toBeLessThanOrEqual(tolerance)
      }
    })
  }
})
