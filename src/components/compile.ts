let serial = 0
let isForbidden = false

/**
 * A function of these parameters and this body, or `undefined` where generating code is forbidden, as it is by some pages'
 * content security policy. The source must hold nothing that a user wrote.
 */
export function compile<Result>(names: string[], source: string): ((...values: unknown[]) => Result) | undefined {
  if (isForbidden) return undefined
  try {
    // Equal sources would share what the JIT has learnt.
    return new Function(...names, `'use strict' // source ${serial++}\n${source}`) as () => Result
  } catch (error) {
    if (error instanceof SyntaxError) throw error
    isForbidden = true
    return undefined
  }
}
