import { obtainBrowser } from './programs.mjs'
import { build, handOver, install } from './setup.mjs'

install()
build()
const browser = await obtainBrowser()
if (!browser) {
  console.error('The check of the package needs Chrome or Chromium. Install one, or set PHYTOMER_CHROME.')
  process.exit(1)
}
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/package/vitest.config.ts']
handOver([...vitest, ...process.argv.slice(2)], { env: { ...process.env, PHYTOMER_CHROME: browser } })
