import { compile } from './compile.ts'
import type { Memory } from './memory.ts'

/** In a smaller table, too few rows are born to repay compiling. */
const LEAST_ROWS = 2 ** 15

/** A part of the code: the constants that it needs, and its statements, given their names. They may use `row` and `given`. */
export type RowStep = readonly [constants: readonly unknown[], source: (...names: string[]) => string]

/** Whether it got to its end. A step gives up with `return false`. */
export type RowFunction = (row: number, given?: unknown) => boolean

const giveUp: RowFunction = () => false

/**
 * Code that fills the new rows of one table, with a statement for each column. A loop over the columns takes five times as
 * many instructions, since it must find and check each array. Whoever uses it needs such a loop too, for when it gives up.
 */
export class RowCode {
  private readonly plan: () => RowStep[]
  private layout = -1
  private parts: unknown[] = []
  private compiled = giveUp

  /** `plan` is asked for the steps again whenever columns may have moved. */
  constructor(plan: () => RowStep[]) {
    this.plan = plan
  }

  fill(memory: Memory, row: number, given?: unknown): boolean {
    if (row < LEAST_ROWS) return false
    if (this.layout !== memory.layout) this.renew(memory.layout)
    return this.compiled(row, given)
  }

  private renew(layout: number): void {
    const steps = this.plan()
    const names = steps.map(([constants], step) => constants.map((_, at) => `constant${step}_${at}`))
    const body = steps.map(([, source], step) => `{ ${source(...names[step])} }`).join('\n')
    const constants = steps.flatMap(([own]) => own)
    const parts = [body, ...constants]
    this.layout = layout
    if (parts.every((part, at) => Object.is(part, this.parts[at]))) return
    this.parts = parts
    const source = `return function fillRow(row, given) {\n${body}\nreturn true }`
    this.compiled = compile<RowFunction>(names.flat(), source)?.(...constants) ?? giveUp
  }
}
