export interface Progress {
  show(done: number): void
  end(): void
}

const BAR_WIDTH = 30
/** Milliseconds between lines of progress in a log. */
const LOG_INTERVAL = 10_000

/** Progress on standard error: a bar on a terminal, otherwise a line now and then. */
export function createProgress(noun: string, total: number): Progress {
  const { stderr } = process
  let lastLine = performance.now()
  return {
    show(done) {
      const text = `${noun} ${done} of ${total}`
      if (stderr.isTTY) {
        const filled = Math.round((BAR_WIDTH * done) / total)
        stderr.write(`\r${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${text}`)
      } else if (performance.now() - lastLine > LOG_INTERVAL) {
        lastLine = performance.now()
        stderr.write(`${text}\n`)
      }
    },
    end() {
      if (stderr.isTTY) stderr.write('\r\x1b[2K')
    },
  }
}
