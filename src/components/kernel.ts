import { compile } from './compile.ts'

/** The arrays that a kernel works on. When one of them is replaced, so is this object. */
export interface Columns {
  /** Entities that the world has room for. */
  readonly capacity: number
}

/** Items to a call of a hot loop. One long call would be optimised in mid-loop, into code that knows of no constants. */
export const STRETCH = 512

/** Calls with no items that follow each long stretch. */
const EMPTY_CALLS = 6

/**
 * Runs a hot loop over a range, a stretch at a time, until it returns true.
 *
 * When a loop first takes a rare branch, V8 drops its optimised code, and may go on for good with the code that it made in
 * mid-loop. Only calls that never get that far count towards optimising it again, so some are made with no items.
 */
export function inStretches(from: number, to: number, loop: (first: number, end: number) => unknown): void {
  for (let first = from; first < to; first += STRETCH) {
    const end = Math.min(first + STRETCH, to)
    if (loop(first, end) === true) return
    for (let call = 0; call < EMPTY_CALLS && 2 * (end - first) > STRETCH; call++) loop(end, end)
  }
}

/** In a smaller world, optimising a copy of a loop would take longer than the copy saves. */
const LEAST_CAPACITY_TO_COPY = 2 ** 15

let mayCopy = true

/**
 * Declares a hot loop over columns. `make` takes its arrays out of `columns` and returns the loop.
 *
 * A JIT treats what a closure has captured as constant only while that closure is the sole one of its code, and such a
 * loop is two or three times as fast. So a large world gets a copy of `make`, compiled from its source. It follows that
 * `make` can name nothing from its module: what it needs comes through `imports`.
 */
export function defineKernel<Arrays extends Columns, const Imports, Loop>(
  imports: Imports,
  make: (columns: Arrays, imports: Imports) => Loop,
): (columns: Arrays) => Loop {
  const loops = new WeakMap<Arrays, Loop>()
  const makeCopy = (columns: Arrays): Loop | undefined => {
    try {
      return compile<typeof make>([], `return ${make}`)?.()(columns, imports)
    } catch {
      // A bundler has put calls of its own into the source.
      mayCopy = false
      return undefined
    }
  }
  return (columns) => {
    let loop = loops.get(columns)
    if (loop === undefined) {
      loop = (mayCopy && columns.capacity >= LEAST_CAPACITY_TO_COPY && makeCopy(columns)) || make(columns, imports)
      loops.set(columns, loop)
    }
    return loop
  }
}

/** `known` if it has the very arrays of `fresh`, so that the loops made for it are kept. */
export function renewColumns<Arrays extends object>(known: Arrays | undefined, fresh: Arrays): Arrays {
  for (const name in fresh) if (known?.[name] !== fresh[name]) return fresh
  return known as Arrays
}
