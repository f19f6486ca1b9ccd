import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { decodePng, distFolder, hasBrowser, isGreen } from '../support/browser.ts'
import { scratchFolder } from '../support/cli.ts'

describe.skipIf(!hasBrowser)('the script that illustrates geometry and reconstruction', () => {
  it('draws plants in every picture that those pages show', () => {
    const folder = scratchFolder()
    for (const name of ['geometry-pictures', 'geometry-scenes', 'reconstruction-scenes']) {
      cpSync(`examples/${name}.ts`, join(folder, `${name}.ts`))
    }
    mkdirSync(join(folder, 'node_modules'))
    symlinkSync(join(distFolder, '..'), join(folder, 'node_modules/phytomer'), 'junction')
    const script = ['node_modules/jiti/lib/jiti-cli.mjs', join(folder, 'geometry-pictures.ts'), folder]
    expect(spawnSync(process.execPath, script, { encoding: 'utf8' })).toMatchObject({ status: 0 })
    const pages = ['geometry', 'reconstruction'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join()
    const shown = Array.from(pages.matchAll(/\(images\/(.+?)\)/g), ([, name]) => name)
    expect(readdirSync(folder).filter((name) => name.endsWith('.png'))).toEqual(shown.sort())
    for (const name of shown) expect(decodePng(readFileSync(join(folder, name))).share(isGreen)).toBeGreaterThan(0.003)
  })
})
