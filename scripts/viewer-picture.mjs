// Makes docs/images/viewer.jpg from a build: dist, or the folder given.
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { root } from './setup.mjs'

const built = (file) => import(pathToFileURL(join(resolve(process.argv[2] ?? join(root, 'dist')), file)))
const { launchBrowser } = await built('node/browser.js')
const { serveViewer } = await built('node/viewer/server.js')

const server = await serveViewer({ launch: {}, files: new Set(), port: 0 })
const browser = await launchBrowser()
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 760 } })
  page.setDefaultTimeout(300_000)
  await page.goto(`${server.url}?plants=100&step=105`)
  await page.locator('#step', { hasText: '105' }).waitFor()
  await page.locator('#picture[aria-busy=false]').waitFor()
  // Timings would be those of the machine that happens to make the picture.
  const style = '#figures div:has(#step-time, #frame-time) { display: none }'
  await page.screenshot({ path: join(root, 'docs/images/viewer.jpg'), quality: 88, style })
} finally {
  await browser.close()
  server.close()
}
