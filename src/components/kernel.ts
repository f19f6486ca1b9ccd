/** The arrays that a kernel works on. When one of them is replaced, so is this object. */
export interface Columns {
  /** Entities that the world has room for. */
  readonly capacity: number
}

/** Items to a call of a hot loop. One long call would be optimised in mid-loop, into code that knows of no constants. */
export const STRETCH = 512

/**
 * Calls with no items that should follow a stretch of a loop with rare branches. When such a branch is first taken, V8
 * drops the optimised loop, and may go on with the one that it made in mid-loop, which knows of no constants. Only calls
 * that never enter that one count towards optimising the loop again.
 */
export const EMPTY_CALLS = 8

/** In a smaller world, optimising a copy of a loop would take longer than the copy saves. */
const LEAST_CAPACITY_TO_COPY = 2 ** 15

let copies = 0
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
      return new Function(`'use strict' // kernel ${copies++}\nreturn ${make}`)()(columns, imports)
    } catch {
      // The page forbids generated code, or a bundler has put calls of its own into the source.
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
