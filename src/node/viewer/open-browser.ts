import { spawn } from 'node:child_process'

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
}

/** Asks the desktop to open an address, and calls `onFailure` if it cannot. */
export function openBrowser(url: string, onFailure: () => void): void {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env
  const desktopOpener = DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : []
  const [program, ...options] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? desktopOpener)
  if (program) {
    spawn(program, [...options, url], { stdio: 'ignore', detached: true })
      .once('error', onFailure)
      .once('exit', (status) => status && onFailure())
      .unref()
  } else onFailure()
}
