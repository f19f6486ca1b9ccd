import type { Browser, BrowserType } from 'playwright-core'
import { PhytomerError } from '../error.ts'
import { findBrowser, isProgram } from './find-program.ts'

/** Software WebGL gives the same picture on every machine. No name resolves but that of this machine. */
const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-watchdog',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
]

async function loadDriver(): Promise<BrowserType> {
  try {
    return (await import('playwright-core')).chromium
  } catch (cause) {
    throw new PhytomerError(
      'missing-peer',
      'Drawing with no window needs the package playwright-core. Install it with: npm install playwright-core',
      { cause },
    )
  }
}

/** Starts a headless Chrome or Chromium that has WebGL. The caller closes it. */
export async function launchBrowser(): Promise<Browser> {
  const chromium = await loadDriver()
  const executablePath = findBrowser() ?? chromium.executablePath()
  const advice =
    'Install Chrome or Chromium (npx playwright-core install chromium does), or set PHYTOMER_CHROME to its path.'
  if (!isProgram(executablePath)) {
    const cause = findBrowser() ? `${executablePath}: no such program.` : 'Drawing with no window needs a browser.'
    throw new PhytomerError('no-browser', `${cause} ${advice}`)
  }
  try {
    return await chromium.launch({ executablePath, args: FLAGS })
  } catch (cause) {
    throw new PhytomerError('no-browser', `${executablePath}: the browser did not start. ${advice}`, { cause })
  }
}
