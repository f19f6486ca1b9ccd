import { spawn } from 'node:child_process'
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The exit code of a command that Ctrl-C stopped. */
export const INTERRUPTED = 130

/** Milliseconds. Under npm one Ctrl-C arrives twice: from the terminal, and passed on. */
export const ECHO = 1000

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const SENTINEL = new URL(`sentinel${extname(import.meta.url)}`, import.meta.url)

/** Aborts at the first Ctrl-C, SIGTERM or hang-up. One that comes more than a second later ends the process at once. */
export function watchForInterruption(): AbortSignal {
  const interruption = new AbortController()
  const stopWatching = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt)
  }
  const interrupt = (): void => {
    interruption.abort()
    setTimeout(stopWatching, ECHO).unref()
  }
  for (const signal of SIGNALS) process.on(signal, interrupt)
  // Node aborts if it exits normally on a terminal that has gone, so the signal is left to end it.
  const hangUp = (): void => {
    stopWatching()
    process.kill(process.pid, 'SIGHUP')
  }
  if (process.platform !== 'win32') process.once('SIGHUP', () => process.once('exit', hangUp))
  return interruption.signal
}

/** Node hears of a signal only between steps. This lets a second Ctrl-C end a step that never does. */
export function startSentinel(): void {
  const sentinel = spawn(process.execPath, [fileURLToPath(SENTINEL)], { stdio: ['pipe', 'ignore', 'inherit'] })
  // The run is no less right without it.
  sentinel.on('error', () => {}).unref()
}
