import { PhytomerError, type Warning } from '../error.ts'

const MOST_OF_A_KIND = 100
const LONGEST_QUOTE = 60

/** Words the errors and collects the warnings of one file. */
export class Report {
  readonly file: string
  private readonly onWarning: ((warning: Warning) => void) | undefined
  private readonly counts = new Map<string, number>()
  private readonly given = new Set<string>()

  constructor(file: string, onWarning?: (warning: Warning) => void) {
    this.file = file
    this.onWarning = onWarning
  }

  /** `file:line`, or the file alone. */
  place(line?: number): string {
    return line === undefined ? this.file : `${this.file}:${line}`
  }

  error(code: string, line: number | undefined, message: string): PhytomerError {
    return new PhytomerError(code, withoutControls(`${this.place(line)}: ${message}`))
  }

  /** Past the first hundred of a kind, warnings are only counted. A line that is costly to find may be a function. */
  warn(code: string, line: number | (() => number) | undefined, message: string): void {
    const count = (this.counts.get(code) ?? 0) + 1
    this.counts.set(code, count)
    if (count > MOST_OF_A_KIND) return
    const place = this.place(typeof line === 'function' ? line() : line)
    this.onWarning?.({ code, message: withoutControls(`${place}: ${message}`) })
  }

  /** A warning about the whole file, which is given once however often its cause is met. */
  warnOnce(code: string, message: string): void {
    if (this.given.has(message)) return
    this.given.add(message)
    this.warn(code, undefined, message)
  }

  /** Does some work on another file, whose warnings go to the same place. */
  about<Result>(file: string, work: (report: Report) => Result): Result {
    const report = new Report(file, this.onWarning)
    const result = work(report)
    report.finish()
    return result
  }

  /** Tells of the warnings that were only counted. */
  finish(): void {
    for (const [code, count] of this.counts) {
      if (count <= MOST_OF_A_KIND) continue
      this.onWarning?.({ code, message: `${this.file}: ${count - MOST_OF_A_KIND} more warnings of the kind ${code}.` })
    }
  }
}

/** Names come from files, and must not be able to steer a terminal. */
export function withoutControls(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd')
}

/** A user's text for a message: in quotes, on one line, with no control character, and cut if it is long. */
export function quote(text: unknown): string {
  const whole = String(text)
  return JSON.stringify(whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}…` : whole)
}

/** "a, b and c", cut short after twenty. */
export function listNames(names: Iterable<string>): string {
  const all = [...names]
  const shown = all.length > 20 ? [...all.slice(0, 20), `${all.length - 20} more`] : all
  return shown.length < 2 ? (shown[0] ?? 'none') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`
}
