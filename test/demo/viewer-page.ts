import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { BrowserContextOptions } from 'playwright-core'
import { expect } from 'vitest'
import { decodePng, distFolder, openPage, serveFolder } from '../support/browser.ts'
import { scratchFolder } from '../support/cli.ts'

const PATIENCE = 120_000

/** The static build, in a subfolder of a host that knows nothing of it. */
export const staticViewer = async () =>
  `${await serveFolder(scratchFolder(), { '/some/folder/': join(distFolder, 'viewer') })}some/folder/`

/** Opens the viewer at a phone's size, which is also the quickest to draw, and gives what a user can do in it. */
export async function openViewer(url: string, options: BrowserContextOptions = {}) {
  const { page, errors } = await openPage(url, { viewport: { width: 340, height: 520 }, ...options })
  page.setDefaultTimeout(PATIENCE)
  const canvas = page.locator('#picture')
  const text = (selector: string) => page.locator(selector).first().textContent()
  const until = (read: () => unknown) => expect.poll(read, { timeout: PATIENCE })
  const settle = () => page.locator('#picture[aria-busy=false]').waitFor()
  return {
    page,
    errors,
    canvas,
    text,
    until,
    /** Waits until an element has this text and the picture is at rest. */
    async sees(selector: string, wanted: string) {
      await until(() => text(selector)).toContain(wanted)
      await settle()
    },
    async picture() {
      await settle()
      return decodePng(await canvas.screenshot({ style: '#figures, header { visibility: hidden }' }))
    },
    async drop(files: Record<string, string | Buffer>) {
      const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')])
      await page.evaluate(async (list) => {
        const dataTransfer = new DataTransfer()
        for (const [name, bytes] of list)
          dataTransfer.items.add(new File([await (await fetch(`data:;base64,${bytes}`)).blob()], name))
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
      }, encoded)
    },
    async save(format: string) {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name: format }).click(),
      ])
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) }
    },
  }
}
