import type { Code, Procedure } from '../model.ts'
import type { Access } from '../variables/access.ts'
import type { Loop, LoopParts } from './loop.ts'

// The JIT learns about each function separately. So each model gets its own cursor class and its own loop, in which
// its equations and every access to a column are inlined. The source holds nothing that a user wrote: names and
// functions reach it as arguments.

type LoopClass = new (parts: LoopParts) => Loop
type Factory = (run: Procedure, names: readonly string[]) => LoopClass

/** Compiled code outlives a run, so that a fit or a sweep warms it up once. */
const compiled = new WeakMap<Code, Map<string, LoopClass>>()
let serial = 0

/** `undefined` where generating code is forbidden, as it is by some pages' content security policy. */
export function createGeneratedLoop(parts: LoopParts): Loop | undefined {
  const { code, accesses, isStructural } = parts
  const key = `${isStructural} ${accesses.map(variantOf).join()}`
  const classes = compiled.get(code) ?? new Map<string, LoopClass>()
  compiled.set(code, classes)
  let Class = classes.get(key)
  if (!Class) {
    const names = accesses.map((access) => access.name)
    Class = compile(writeSource(accesses, freePrefix(names), isStructural))?.(code.run, names)
    if (!Class) return undefined
    classes.set(key, Class)
  }
  return new Class(parts)
}

function variantOf({ readColumn, link, writeColumn }: Access): string {
  const width = readColumn?.values.BYTES_PER_ELEMENT ?? 0
  return `${width} ${link ? 'linked' : 'own'} ${writeColumn === readColumn ? 'same' : writeColumn ? 'apart' : 'none'}`
}

let isForbidden = false

function compile(source: string): Factory | undefined {
  if (isForbidden) return undefined
  try {
    // Equal sources would share what the JIT has learnt.
    return new Function('run', 'names', `'use strict' // loop ${serial++}\n${source}`) as Factory
  } catch (error) {
    if (error instanceof SyntaxError) throw error
    isForbidden = true
    return undefined
  }
}

/** A start for the cursor's own fields that no variable's name has. */
function freePrefix(names: readonly string[]): string {
  let prefix = '$'
  while (names.some((name) => name.startsWith(prefix))) prefix += '$'
  return prefix
}

function writeGetter({ readColumn, link, isFlag }: Access, at: string, frame: string): string {
  const test = isFlag ? ' === 1' : ''
  if (!readColumn) return `return ${at}reader.get()`
  if (!link) return `return ${at}read.values[${frame}.row]${test}`
  return `const row = ${at}link.rows[${frame}.row]
    return row > 0 ? ${at}read.values[row - 1]${test} : ${at}reader.get()`
}

function writeSetter({ readColumn, writeColumn }: Access, at: string, frame: string): string {
  if (!writeColumn) return `${at}writer.set(value)`
  return `const column = ${at}${writeColumn === readColumn ? 'read' : 'write'}
    if (column.isPlain) column.values[${frame}.row] = value
    else ${at}writer.set(value)`
}

function writeSource(accesses: readonly Access[], prefix: string, isStructural: boolean): string {
  const frame = `this.${prefix}frame`
  const fields = accesses.map((_, index) => {
    const [at, access] = [`this.${prefix}${index}`, `accesses[${index}]`]
    return `${at}read = ${access}.readColumn; ${at}write = ${access}.writeColumn; ${at}link = ${access}.link
    ${at}reader = ${access}.reader; ${at}writer = ${access}.writer`
  })
  const properties = accesses.map(
    (access, index) => `Object.defineProperty(Cursor.prototype, names[${index}], {
  get() { ${writeGetter(access, `this.${prefix}${index}`, frame)} },
  set(value) { ${writeSetter(access, `this.${prefix}${index}`, frame)} },
})`,
  )
  return `class Cursor {
  constructor(frame, accesses) {
    ${frame} = frame
    ${fields.join('\n    ')}
    Object.preventExtensions(this)
  }
}
${properties.join('\n')}
return class Loop {
  constructor({ frame, accesses, parameters }) {
    this.cursor = new Cursor(frame, accesses)
    this.parameters = parameters
  }
  pass(from, to, isMixed) {
    const { cursor, parameters } = this
    const frame = cursor.${prefix}frame
    for (let row = from; row < to; row++) {
      if (isMixed && !frame.includes(row)) continue
      frame.row = row
      run(cursor, parameters, frame)
      ${isStructural ? 'frame.afterCall()' : ''}
    }
  }
  call() {
    run(this.cursor, this.parameters, this.cursor.${prefix}frame)
  }
}`
}
