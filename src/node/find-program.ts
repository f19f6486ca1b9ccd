import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome']
const BROWSER_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Google\\Chrome\\Application\\chrome.exe',
]

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** The first of these programs that is on the PATH. */
export function findOnPath(names: readonly string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  const ending = process.platform === 'win32' ? '.exe' : ''
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find(isProgram)
}

/** The browser named by `PHYTOMER_CHROME` or `CHROME_PATH`, else a Chrome or Chromium on the PATH or in its usual place. */
export function findBrowser(): string | undefined {
  return (
    process.env.PHYTOMER_CHROME ||
    process.env.CHROME_PATH ||
    findOnPath(BROWSER_NAMES) ||
    BROWSER_PLACES.find(isProgram)
  )
}
