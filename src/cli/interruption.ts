/** The exit code of a command that Ctrl-C stopped. */
export const INTERRUPTED = 130

/** Aborts at the first Ctrl-C or SIGTERM. A second of the same kind ends the process at once. */
export function watchForInterruption(): AbortSignal {
  const interruption = new AbortController()
  const interrupt = (): void => interruption.abort()
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt)
  return interruption.signal
}
