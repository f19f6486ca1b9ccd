import { describe, expect, it } from 'vitest'
import { runReconstructionCase } from '../../scripts/cases/reconstruction.ts'
import { readCases } from '../support/cases.ts'
import { hasRealFiles, realFile } from '../support/real-files.ts'

const dataFolder = realFile('')

describe('the reconstruction cases', () => {
  for (const testCase of readCases('reconstruction')) {
    it.skipIf(testCase.file && !hasRealFiles)(testCase.name, async () => {
      await expect(runReconstructionCase(testCase, { dataFolder })).resolves.toBeUndefined()
    })
  }
})

describe('the runner of reconstruction cases', () => {
  const stem = { id: 1, parent: null, link: '/', symbol: 'Stem', index: 1, scale: 1, attributes: { Length: 2 } }
  const good = { nodes: [stem], geometry: ['Stem'], options: {}, expect: [{ node: 1, tip: [0, 0, 2], tolerance: 0.1 }] }
  const run = (changes) => runReconstructionCase({ ...good, ...changes }, { dataFolder })
  const expecting = (checks) => ({ expect: [{ node: 1, tolerance: 0.1, ...checks }] })

  it('passes a value within the tolerance', async () => {
    await expect(run(expecting({ tip: [0, 0, 2.05] }))).resolves.toBeUndefined()
  })

  it.each([
    ['a wrong tip', expecting({ tip: [0, 0, 2.2] }), /tip is 0,0,2, expected 0,0,2.2/],
    ['a wrong direction', expecting({ direction: [1, 0, 0] }), /direction/],
    ['a wrong resolved value', expecting({ attributes: { StiffnessAngle: 0 } }), /StiffnessAngle is null/],
    ['a mesh that should not be', expecting({ hasGeometry: false }), /hasGeometry is true/],
    ['wrong bounds', { bounds: { min: [0, 0, 0], max: [0, 0, 1], tolerance: 0.1 } }, /bounds.max/],
    ['a node that is not there', expecting({ node: 7 }), /no node 7/],
    ['an error that does not come', { error: true }, /should have been refused/],
    ['an empty expectation', { expect: [] }, /expects nothing/],
  ])('fails on %s', async (_, changes, message) => {
    await expect(run(changes)).rejects.toThrow(message)
  })

  it.each([
    { surprise: 1 },
    { call: 'surprise' },
    { options: { surprise: 1 } },
    { nodes: [{ ...stem, surprise: 1 }] },
    expecting({ surprise: 1 }),
    expecting({ attributes: { surprise: null } }),
  ])('fails on a key or name that it does not know (%#)', async (changes) => {
    await expect(run(changes)).rejects.toThrow(/surprise/)
  })
})
