// Draws the picture of docs/embedding.md:  npm run build && node scripts/embedding-picture.mjs
import { join } from 'node:path'
import { createServer } from 'vite'
import { launchBrowser } from '../dist/node/browser.js'
import { root } from './setup.mjs'

const browser = await launchBrowser()
const server = await createServer({ root: join(root, 'examples/web'), server: { host: '127.0.0.1' } })
try {
  await server.listen()
  const page = await browser.newPage({ viewport: { width: 960, height: 640 } })
  await page.goto(`${server.resolvedUrls.local[0]}three/`)
  await page.getByText('Year 15').waitFor({ timeout: 600_000 })
  await page.waitForTimeout(15_000)
  await page.screenshot({ path: join(root, 'docs/images/embedding-three.png') })
} finally {
  await Promise.all([browser.close(), server.close()])
}
