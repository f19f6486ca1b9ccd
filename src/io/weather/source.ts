import { PhytomerError, type Warning } from '../../error.ts'

/** The file being read, and what has been found odd in it so far. */
export interface Source {
  readonly file: string
  readonly warnings: Warning[]
}

/** A column as the file has it. */
export interface TextColumn {
  readonly title: string
  /** Trimmed, and empty where there is no value. */
  readonly cells: readonly string[]
  /** The line of each cell, from 1. */
  readonly lines: readonly number[]
}

export function refuse({ file }: Source, line: number, cause: string, code = 'bad-weather'): never {
  throw new PhytomerError(code, `${file}:${line}: ${cause}`)
}

export function warn({ file, warnings }: Source, line: number, code: string, cause: string): void {
  warnings.push({ code, message: `${file}:${line}: ${cause}` })
}

/** A cell in a message, cut to a readable length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text)
}

/** The ways to settle a doubt: in code, on the command line and in the file. */
export function howToSet(option: string, example: string): string {
  const flag = `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}${example === 'true' ? '' : ` ${example}`}`
  return `Set the option ${option} (${flag}), or add a line such as "#' ${option}: ${example}" above the table.`
}
