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
