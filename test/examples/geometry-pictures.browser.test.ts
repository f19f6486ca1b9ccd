import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { decodePng, hasBrowser, isGreen } from '../support/browser.ts'
import { runExample } from './run-example.ts'

describe.skipIf(!hasBrowser)('the script that illustrates geometry and reconstruction', () => {
  it('draws plants in every picture that those pages show', () => {
    const folder = runExample(['geometry-pictures', 'geometry-scenes', 'reconstruction-scenes'], (into) => [into])
    const pages = ['geometry', 'reconstruction'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join()
    const shown = Array.from(pages.matchAll(/\(images\/(.+?)\)/g), ([, name]) => name)
    expect(readdirSync(folder).filter((name) => name.endsWith('.png'))).toEqual(shown.sort())
    for (const name of shown) expect(decodePng(readFileSync(join(folder, name))).share(isGreen)).toBeGreaterThan(0.003)
  })
})
