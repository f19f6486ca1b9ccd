import { attempt } from './setup.mjs'

function installFromApt(name) {
  if (process.getuid?.() !== 0) return false
  console.error(`Installing ${name} with apt…`)
  process.env.DEBIAN_FRONTEND = 'noninteractive'
  return attempt('apt-get', ['update', '-qq']) && attempt('apt-get', ['install', '-y', '-qq', name])
}

/** A Chrome or Chromium: one that is there already, else apt's (as root), else Playwright's download. */
export async function obtainBrowser() {
  const { findBrowser, isProgram } = await import('../dist/node/find-program.js')
  const { chromium } = await import('playwright-core')
  const find = () => findBrowser() ?? [chromium.executablePath()].find(isProgram)
  if (!find()) installFromApt('chromium')
  if (!find()) attempt(process.execPath, ['node_modules/playwright-core/cli.js', 'install', 'chromium'])
  return find()
}

/** A Redis server: the one named by `PHYTOMER_REDIS_SERVER` or on the PATH, else apt's (as root). */
export async function obtainRedis() {
  const { findOnPath } = await import('../dist/node/find-program.js')
  const find = () => process.env.PHYTOMER_REDIS_SERVER || findOnPath(['redis-server'])
  if (!find()) installFromApt('redis-server')
  return find()
}
