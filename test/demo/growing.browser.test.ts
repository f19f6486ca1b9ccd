import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { createWorld, getNumber, nodesOf, runSimulation, startScenario } from '../../src/index.ts'
import { read } from '../../src/io/index.ts'
import { maize } from '../../src/library/index.ts'
import { decodePng, describeInBrowser, difference, isGreen } from '../support/browser.ts'
import { folderWith, STEM_MTG, startView, weatherCsv } from '../support/viewer.ts'
import { openViewer, staticViewer } from './viewer-page.ts'

describeInBrowser('the viewer on a growing stand', () => {
  it('opens playing from any static host, and grows the plants that Node grows', async () => {
    const { page, errors, text, until, sees, picture } = await openViewer(
      `${await staticViewer()}?plants=3&seed=5&speed=2`,
    )
    await until(async () => Number(await text('#step'))).toBeGreaterThan(0)
    await page.getByRole('button', { name: 'Pause' }).click()
    await page.getByRole('button', { name: 'Restart' }).click()
    await until(() => text('#step')).toBe('0')
    const sown = await picture()
    await page.getByLabel('Timeline').fill('70')
    await sees('#step', '70')
    expect((await picture()).share(isGreen)).toBeGreaterThan(sown.share(isGreen) + 0.02)
    await page.keyboard.press('.')
    await sees('#step', '71')
    expect(new URL(page.url()).search).toBe('?seed=5&plants=3&speed=2&step=71')

    const { world } = await startScenario(maize, { parameters: { plants: 3 }, seed: 5 })
    runSimulation(world, { steps: 71 })
    const mean = (name: string) =>
      nodesOf(world, 'Plant').reduce((sum, plant) => sum + Number(getNumber(world, plant, name)), 0) / 3
    expect(await text('#biomass b')).toBe(String(Number(mean('biomass').toPrecision(3))))
    expect(await text('#leaf-area b')).toBe(String(Number(mean('leaf_area').toPrecision(3))))
    expect(await text('#step-time')).toMatch(/\d ms/)
    expect(await text('#frame-time')).toMatch(/\d ms/)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340)
    expect(errors).toEqual([])
  })

  it('colours by light, saves the picture, and comes back from a lost context', async () => {
    const { page, errors, canvas, sees, picture, save } = await openViewer(`${await staticViewer()}?plants=2&step=70`)
    await sees('#step', '70')
    const natural = await picture()
    await page.getByLabel('Colour by').selectOption('Ra_PAR_f')
    await page.getByLabel('Scale').selectOption('magma')
    const saved = await save('PNG')
    expect(saved.name).toBe('maize-step-70.png')
    expect(decodePng(saved.bytes).share(([, , , alpha]) => alpha === 255)).toBe(1)
    const coloured = await picture()
    expect(coloured.share(isGreen)).toBeLessThan(natural.share(isGreen) / 4)

    await canvas.evaluate(async (element: HTMLCanvasElement) => {
      const extension = element.getContext('webgl')?.getExtension('WEBGL_lose_context')
      const next = (name: string) => new Promise((resolve) => element.addEventListener(name, () => setTimeout(resolve)))
      await Promise.all([next('webglcontextlost'), extension?.loseContext()])
      await Promise.all([next('webglcontextrestored'), extension?.restoreContext()])
    })
    expect(difference(await picture(), coloured)).toBeLessThan(0.002)
    expect(errors).toEqual([])
  })

  it('prunes by keyboard, and the plant grows on without what it lost', async () => {
    const { page, errors, text, until, sees, save } = await openViewer(`${await staticViewer()}?plants=1&step=60`)
    await sees('#step', '60')
    await page.locator('#picture').press('Enter')
    await page.locator('#ancestors button').first().press('Enter')
    await until(() => text('#organ')).toBe('Scene')
    for (const label of ['Plant', 'Internode 1', 'Internode 2', 'Internode 3']) {
      await page.locator('#children button', { hasText: label }).press('Enter')
      await until(() => text('#organ')).toContain(label)
    }
    const before = Number(await text('#leaf-area b'))
    await page.keyboard.press('Delete')
    await page.locator('#inspector').waitFor({ state: 'hidden' })
    await page.keyboard.press('.')
    await sees('#step', '61')
    expect(Number(await text('#leaf-area b'))).toBeLessThan(before / 4)
    const world = createWorld()
    await read(world, 'pruned.opf', (await save('OPF')).bytes)
    expect(nodesOf(world, 'Internode')).toHaveLength(2)
    expect(errors).toEqual([])
  })

  it('shows what is wrong with an address or a setting, and stays usable', async () => {
    const { page, errors, text, until } = await openViewer(`${await staticViewer()}?source=<b>kelp</b>&speed=fast`)
    await until(() => text('.notice.error')).toContain('<b>kelp</b>')
    expect(await text('.notice.warning')).toContain('speed=fast')
    await until(() => page.title()).toBe('Maize · Phytomer')
    await page.getByLabel('Per m²').fill('0')
    await page.keyboard.press('Enter')
    await until(() => text('#notices')).toMatch(/density/)
    expect(await page.getByLabel('Per m²').inputValue()).toBe('8')
    expect(errors).toEqual([])
  })

  it('says what to do where there is no WebGL', async () => {
    const { page, errors, text, until } = await openViewer('about:blank')
    await page.addInitScript('HTMLCanvasElement.prototype.getContext = () => null')
    await page.goto(await staticViewer())
    await until(() => text('.notice.error')).toContain('Turn on graphics acceleration')
    expect(errors).toEqual([])
  })

  it("takes the command line's options", async () => {
    const cwd = folderWith({ 'may.csv': weatherCsv(20).replace(',T,', ',warmth,') })
    const options =
      '--plants 2 --density 3 --seed 9 --steps 12 --set leafAngle=50 --weather may.csv --rename warmth=T'.split(' ')
    const { url } = await startView(['maize', ...options], { cwd })
    const { page, errors, text, sees } = await openViewer(`${url}?speed=128`)
    await sees('#date', '12 May 2003')
    const values = ['[title=plants]', '[title=density]', '#seed', '[title=leafAngle]'].map((field) =>
      page.inputValue(field),
    )
    expect(await Promise.all(values)).toEqual(['2', '3', '9', '50'])
    expect(await text('#step-count')).toBe(' of 12')
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true)
    expect(errors).toEqual([])
  })

  it("runs a user's scenario with its imports and files, and takes up edits on a restart", async () => {
    const model = (body: string) => `import { defineModel } from 'phytomer'
      export const growth = defineModel({ process: 'growth', outputs: { biomass: { default: 0 } }, weather: ['T'],
        run(plant, _, { weather }) { ${body} } })`
    const cwd = folderWith({
      'stem.mtg': STEM_MTG,
      'may.csv': weatherCsv(5),
      'growth.ts': model('plant.biomass += weather.T'),
      'trial.ts': `import { autoReconstruct, defineScenario, nodesOf, relabelNode } from 'phytomer'
        import { load, loadWeather } from 'phytomer/node'
        import { growth } from './growth.ts'
        export default defineScenario({
          async setup(world) {
            const root = await load(world, new URL('./stem.mtg', import.meta.url))
            relabelNode(world, nodesOf(world, 'P')[0], { symbol: 'Plant' })
            autoReconstruct(world, root)
          },
          weather: () => loadWeather('may.csv'),
          models: { Plant: [growth()] },
        })`,
    })
    const { page, errors, text, until, sees } = await openViewer(
      `${(await startView(['trial.ts'], { cwd })).url}?speed=128`,
    )
    await sees('#step', '5')
    expect(await text('#biomass b')).toBe('120')
    writeFileSync(join(cwd, 'growth.ts'), model('throw new Error("frost")'))
    await page.getByRole('button', { name: 'Restart' }).click()
    await until(() => text('.notice.error')).toMatch(/growth\.ts:3: .*frost/)
    expect(errors).toEqual([])
  })
})
