import { fileURLToPath } from 'node:url'
import type { Page } from 'playwright-core'
import { build, type Rolldown } from 'vite'
import { launchBrowser } from '../../src/node/browser.ts'

/** Bundles a module, and does some work in a browser page that has its exports under the global `name`. */
export async function withPage<Result>(
  module: URL,
  name: string,
  work: (page: Page) => Promise<Result>,
): Promise<Result> {
  const built = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { write: false, minify: false, lib: { entry: fileURLToPath(module), name, formats: ['iife'] } },
  })
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.addScriptTag({ content: (built as Rolldown.RolldownOutput[])[0].output[0].code })
    return await work(page)
  } finally {
    await browser.close()
  }
}
