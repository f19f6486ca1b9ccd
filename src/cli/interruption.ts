/** The exit code of a command that Ctrl-C stopped. */
export const INTERRUPTED = 130

/** Milliseconds. Under npm one Ctrl-C arrives twice: from the terminal, and passed on. */
const ECHO = 1000

/** Aborts at the first Ctrl-C or SIGTERM. One that comes more than a second later ends the process at once. */
export function watchForInterruption(): AbortSignal {
  const interruption = new AbortController()
  const interrupt = (): void => {
    interruption.abort()
    setTimeout(() => process.off('SIGINT', interrupt).off('SIGTERM', interrupt), ECHO).unref()
  }
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt)
  return interruption.signal
}
