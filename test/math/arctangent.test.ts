import { expect, it } from 'vitest'
import { roughAtan2 } from '../../src/math/arctangent.ts'

it('roughAtan2 is within 2e-8 of Math.atan2 all the way round, and 0 at the origin', () => {
  let worst = 0
  for (let step = -3600; step <= 3600; step++) {
    const [y, x] = [7 * Math.sin((step * Math.PI) / 3600), 7 * Math.cos((step * Math.PI) / 3600)]
    worst = Math.max(worst, Math.abs(roughAtan2(y, x) - Math.atan2(y, x)))
  }
  expect(worst).toBeLessThan(2e-8)
  expect(roughAtan2(0, 0)).toBe(0)
})
