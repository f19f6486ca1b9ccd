import { expect, it, vi } from 'vitest'

it('the bitecs game picks the one ear of each of its twelve plants, once', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  await import('../../examples/harvest-game.ts')
  const lines = log.mock.calls.map(([line]) => line)
  log.mockRestore()
  const picks = lines.slice(0, -1).map((line) => /^Day \d+: picked ear (\d+), ([1-9]\d*) g$/.exec(line))
  expect(picks).toHaveLength(12)
  expect(new Set(picks.map((pick) => pick?.[1])).size).toBe(12)
  expect(lines.at(-1)).toMatch(/^12 ears in the basket, \d+ g; 0 left in the field$/)
})
