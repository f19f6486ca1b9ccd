import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { obtainBrowser, obtainRedis } from './programs.mjs'
import { build, install, root } from './setup.mjs'

install()
build()
const browser = await obtainBrowser()
const redis = await obtainRedis()
const gaps = [
  !browser &&
    'Every browser test (test/**/*.browser.test.ts): no Chrome or Chromium. Install one, or set PHYTOMER_CHROME.',
  !redis &&
    'The sweeps on Redis (test/node/sweep/redis.test.ts): no redis-server. Install it, or set PHYTOMER_REDIS_SERVER.',
  !existsSync(join(root, '../shared/data')) && 'The tests on real files: there is no ../shared/data beside this clone.',
].filter(Boolean)

const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, PHYTOMER_CHROME: browser ?? '', PHYTOMER_REDIS_SERVER: redis ?? '' },
})

if (gaps.length > 0) {
  const rule = '!'.repeat(100)
  console.error([rule, 'SKIPPED. THESE TESTS DID NOT RUN:', ...gaps.map((gap) => `  - ${gap}`), rule].join('\n'))
}
process.exit(gaps.length > 0 && process.env.PHYTOMER_SKIP_NOTHING ? 1 : (status ?? 1))
