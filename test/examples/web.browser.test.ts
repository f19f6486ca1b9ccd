import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Page } from 'playwright-core'
import { createServer } from 'vite'
import { expect, it, onTestFinished } from 'vitest'
import { describeInBrowser, distFolder, openPage, type Pixel, screenshot, serveFolder } from '../support/browser.ts'
import { scratchFolder } from '../support/cli.ts'

const examples = fileURLToPath(new URL('../../examples', import.meta.url))
const viewport = { width: 320, height: 320 }

/** Greener than any lawn, soil or sky in these pages. */
const isFoliage = ([red, green, blue]: Pixel) => green > 1.25 * red && green > 1.25 * blue

/** What `npx vite examples/web` serves. */
async function serveExamples() {
  const server = await createServer({
    root: join(examples, 'web'),
    cacheDir: scratchFolder(),
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, watch: null },
  })
  onTestFinished(() => server.close())
  await server.listen()
  return server.resolvedUrls?.local[0] as string
}

/** Opens a page whose frames come only when asked for, half a second apart, so that the machine's speed plays no part. */
async function openExample(url: string) {
  const { page, errors } = await openPage(undefined, { viewport })
  await page.addInitScript(() => {
    let waiting: FrameRequestCallback[] = []
    let now = 0
    performance.now = () => now
    window.requestAnimationFrame = (callback) => waiting.push(callback)
    const nextFrame = (milliseconds: number) => {
      const due = waiting
      waiting = []
      now += milliseconds
      for (const callback of due) callback(now)
    }
    Object.assign(window, { nextFrame })
  })
  await page.goto(url)
  await page.addStyleTag({ content: 'main { opacity: 0; pointer-events: none }' })
  await screenshot(page)
  return { page, errors }
}

declare const nextFrame: (milliseconds: number) => void

async function play(page: Page, frames: number, milliseconds = 500) {
  for (let frame = 0; frame < frames; frame++) await page.evaluate((time) => nextFrame(time), milliseconds)
  return screenshot(page)
}

/** Plays to the season's end, and expects the plants to have grown on the way. */
async function expectGrowth(page: Page, lastDay: number) {
  const young = await play(page, 6)
  const grown = await play(page, 26)
  expect(await page.textContent('#day')).toBe(`Day ${lastDay}`)
  expect(grown.share(isFoliage)).toBeGreaterThan(Math.max(0.02, 4 * young.share(isFoliage)))
  return grown
}

describeInBrowser('the web examples', () => {
  it('grow a tree in a three.js scene, and prune the branch that is clicked', async () => {
    const { page, errors } = await openExample(`${await serveExamples()}three/`)
    const young = await play(page, 5)
    const grown = await play(page, 26, 800)
    expect(await page.textContent('#day')).toBe('Year 8')
    expect(grown.share(isFoliage)).toBeGreaterThan(Math.max(0.02, 4 * young.share(isFoliage)))
    const around = [-1, 0, 1]
    let spot = [0, 0]
    grown.share((_, x, y) => {
      const isInside = around.every((dx) => around.every((dy) => isFoliage(grown.at(x + dx, y + dy))))
      if (isInside && spot[0] === 0) spot = [x, y]
      return isInside
    })
    await page.mouse.click(5, 5)
    expect(await page.textContent('#news')).toMatch(/^Click/)
    await page.mouse.click(spot[0], spot[1])
    expect(await page.textContent('#news')).toMatch(/^Pruned [4-9]\.\d m/)
    expect((await play(page, 1, 0)).share(isFoliage)).toBeLessThan(grown.share(isFoliage))
    expect(errors).toEqual([])
  })

  it("grow plants in a host's regl context, which goes on drawing its own fence", async () => {
    const { page, errors } = await openExample(`${await serveExamples()}regl/`)
    const grown = await expectGrowth(page, 110)
    expect(grown.share(([red, green]) => red > 140 && green < 70)).toBeGreaterThan(0.02)
    expect(grown.at(2, 2)).toEqual([219, 232, 242, 255])
    expect(errors).toEqual([])
  })

  it('grow plants from a plain script tag', async () => {
    const { page, errors } = await openExample(
      `${await serveFolder(examples, { '/dist/': distFolder })}script-tag.html`,
    )
    await expectGrowth(page, 110)
    expect(errors).toEqual([])
  })
})
