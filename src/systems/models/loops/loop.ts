import type { Table } from '../../../components/status.ts'
import type { Code, Procedure } from '../model.ts'
import type { Access, Position } from '../variables/access.ts'

/** What a loop needs of a model's context. */
export interface Frame extends Position {
  row: number
  readonly table: Table
  /** The number of the model's entry. */
  readonly entry: number
  /** Whether the node of a row is alive and belongs to the model's entry. */
  includes(row: number): boolean
  /** Sets change bits on the node that it is at. */
  mark(changes: number): void
  /** Follows each call of a structural unit's outermost model. */
  afterCall(): void
}

/** One model's way through the nodes of one entry. */
export interface Loop {
  /** Takes again the arrays that may have been replaced. Call it before a pass or a call if the layout is new. */
  followLayout(): void
  /** Runs the model on a range of rows or, if `isMixed`, on those of them that the frame includes. */
  pass(from: number, to: number, isMixed: boolean): void
  /** Runs the model on the row that the frame is at. */
  call(): void
  /** The same for one of its queries. */
  ask(query: Procedure): unknown
}

export interface LoopParts {
  readonly code: Code
  readonly parameters: object
  readonly frame: Frame
  readonly accesses: readonly Access[]
  readonly isStructural: boolean
}

/** A loop that needs no generated code. Every model shares its functions, so the JIT cannot specialise them. */
export function createPlainLoop({ parameters, frame, accesses, isStructural }: LoopParts, run: Procedure): Loop {
  const cursor = {}
  for (const { name, reader, writer } of accesses) {
    Object.defineProperty(cursor, name, {
      enumerable: true,
      get: () => reader.get(),
      set: (value: unknown) => writer.set(value as never),
    })
  }
  Object.preventExtensions(cursor)
  return {
    followLayout() {},
    pass(from, to, isMixed) {
      for (let row = from; row < to; row++) {
        if (isMixed && !frame.includes(row)) continue
        frame.row = row
        run(cursor, parameters, frame)
        if (isStructural) frame.afterCall()
      }
    },
    call: () => run(cursor, parameters, frame),
    ask: (query) => query(cursor, parameters, frame),
  }
}
