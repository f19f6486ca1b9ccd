import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { startScenario } from 'phytomer'
import { readCheckpoint, writeCheckpoint } from 'phytomer/io'
import { build } from 'vite'
import { expect, it } from 'vitest'
import config from '../../../vitest.config.ts'
import { describeInBrowser, openPage, serveFolder } from '../../support/browser.ts'
import { scratchFolder } from '../../support/cli.ts'
import { advance, observe } from './observe.ts'
import orchard from './orchard.ts'

const PAGE = `
import { runSimulation, startScenario } from 'phytomer'
import { readCheckpoint, writeCheckpoint } from 'phytomer/io'
import orchard from ${JSON.stringify(fileURLToPath(new URL('orchard.ts', import.meta.url)))}

globalThis.goOn = async (bytes) => {
  const { world } = await startScenario(orchard)
  readCheckpoint(world, await new Blob([Uint8Array.from(bytes)]).arrayBuffer())
  runSimulation(world, { steps: 5 })
  return [...writeCheckpoint(world)]
}`

describeInBrowser('a checkpoint', () => {
  it('goes from Node to a page and back, and the run equals an unbroken one', async () => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'page.js'), PAGE)
    writeFileSync(join(folder, 'index.html'), '<script type="module" src="page.js"></script>')
    await build({ root: folder, configFile: false, logLevel: 'error', resolve: config.resolve })
    const { page, errors } = await openPage(await serveFolder(join(folder, 'dist')))
    const unbroken = advance(await startScenario(orchard), 5)
    const returned = await page.evaluate<number[]>(`goOn([${writeCheckpoint(unbroken.world)}])`)
    const run = await startScenario(orchard)
    readCheckpoint(run.world, Uint8Array.from(returned))
    expect(run.simulation.step).toBe(10)
    expect(observe(advance(run, 15))).toEqual(observe(advance(unbroken, 15)))
    expect(errors).toEqual([])
  })
})
