import { createReadStream, statSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { dirname, extname, join, normalize } from 'node:path'
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core'
import { PNG } from 'pngjs'
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest'
import { launchBrowser } from '../../src/node/browser.ts'
import { cliPath } from './cli.ts'

export const hasBrowser = Boolean(process.env.PHYTOMER_CHROME)

/** The build under test. Its `browser/phytomer.js` defines the global `Phytomer`. */
export const distFolder = dirname(dirname(cliPath))

let browser: Browser | undefined

/** A suite with one Chromium for all its tests. It is skipped when `PHYTOMER_CHROME` is empty. */
export function describeInBrowser(name: string, body: () => void) {
  describe.skipIf(!hasBrowser)(name, () => {
    beforeAll(async () => {
      browser = await launchBrowser()
    })
    afterAll(() => browser?.close())
    body()
  })
}

/** A page that is closed when the test ends. `errors` gathers console errors, WebGL's warnings and uncaught exceptions. */
export async function openPage(url?: string, options: BrowserContextOptions = {}) {
  const page = await (browser as Browser).newPage({ viewport: { width: 640, height: 480 }, ...options })
  onTestFinished(() => page.close())
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(String(error)))
  page.on('console', (message) => {
    if (message.type() === 'error' || /INVALID_|GL_OUT_OF/.test(message.text())) errors.push(message.text())
  })
  if (url) await page.goto(url)
  return { page, errors }
}

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
}

/** Serves a folder on loopback until the test ends, and other folders under `mounts`, such as `{ '/dist/': distFolder }`. */
export async function serveFolder(folder: string, mounts: Record<string, string> = {}) {
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname)
    const [prefix, base] = Object.entries(mounts).find(([start]) => path.startsWith(start)) ?? ['/', folder]
    const file = join(base, normalize(`/${path.slice(prefix.length)}`), path.endsWith('/') ? 'index.html' : '')
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) {
      response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' })
      createReadStream(file).pipe(response)
    } else response.writeHead(path === '/favicon.ico' ? 204 : 404).end()
  })
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
}

/** Red, green, blue and alpha, from 0 to 255. */
export type Pixel = [number, number, number, number]
export type Picture = ReturnType<typeof decodePng>

export function decodePng(bytes: Uint8Array) {
  const { width, height, data } = PNG.sync.read(Buffer.from(bytes))
  const at = (x: number, y: number) => {
    const first = 4 * (Math.floor(y) * width + Math.floor(x))
    return [data[first], data[first + 1], data[first + 2], data[first + 3]] as Pixel
  }
  /** The share of the pixels, from 0 to 1, that pass a test. */
  const share = (test: (pixel: Pixel, x: number, y: number) => boolean) => {
    let count = 0
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (test(at(x, y), x, y)) count++
    return count / (width * height)
  }
  return { width, height, data, at, share }
}

/** What a page, or one element of it, shows. */
export const screenshot = async (target: Page | Locator) => decodePng(await target.screenshot())

export const isGreen = ([red, green, blue]: Pixel) => green > red + 8 && green > blue + 8

/** The share of the pixels in which two pictures of one size differ by more than `tolerance` in some channel. */
export const difference = (a: Picture, b: Picture, tolerance = 8) =>
  a.share((pixel, x, y) => b.at(x, y).some((part, channel) => Math.abs(part - pixel[channel]) > tolerance))
