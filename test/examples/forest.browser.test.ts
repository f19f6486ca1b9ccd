import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { decodePng, hasBrowser, isGreen } from '../support/browser.ts'
import { runExample } from './run-example.ts'

describe.skipIf(!hasBrowser)('the forest example', () => {
  it('draws green and golden crowns up to the horizon, under a sky', { timeout: 300_000 }, () => {
    const folder = runExample(['forest'], (into) => [join(into, 'forest.png'), '120'])
    const picture = decodePng(readFileSync(join(folder, 'forest.png')))
    expect(picture.share((pixel, _, y) => y > 18 && y < 28 && isGreen(pixel))).toBeGreaterThan(0.06)
    expect(picture.share(([red, green, blue]) => red > green + 20 && green > blue + 40)).toBeGreaterThan(0.005)
    expect(picture.at(60, 1)[2]).toBeGreaterThan(200)
  })
})
