import fc from 'fast-check'
import { expect, it } from 'vitest'
import { sineAndCosine } from '../../src/math/sine-cosine.ts'

function errorAt(angle) {
  const out = new Float64Array(2)
  sineAndCosine(out, angle)
  return Math.max(Math.abs(out[0] - Math.sin(angle)), Math.abs(out[1] - Math.cos(angle)))
}

it('agrees with Math at every hundredth of a degree of four turns', () => {
  let worst = 0
  for (let step = -72_000; step <= 72_000; step++) worst = Math.max(worst, errorAt((step * Math.PI) / 18_000))
  expect(worst).toBeLessThan(3e-16)
})

it('agrees for any finite angle', () => {
  const angles = fc.oneof(
    fc.double({ min: -2e4, max: 2e4, noNaN: true }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  )
  fc.assert(
    fc.property(angles, (angle) => errorAt(angle) < 5e-16),
    { seed: 1, numRuns: 5000 },
  )
})

it('keeps the digits of a tiny angle', () => {
  const out = new Float64Array(2)
  sineAndCosine(out, 1e-200)
  expect([...out]).toEqual([1e-200, 1])
})
