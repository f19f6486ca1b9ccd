import type { Access } from '../variables/access.ts'

// The JIT learns about each function separately. So each model gets its own cursor class and its own loop, in which
// its equations and every access to a column are inlined. The source holds nothing that a user wrote: names and
// functions reach it as arguments.

/** Accesses of one variant share their source. */
export function variantOf({ readColumn, link, writeColumn }: Access): string {
  const width = readColumn?.values.BYTES_PER_ELEMENT ?? 0
  const write = writeColumn === readColumn ? 'same' : (writeColumn?.values.BYTES_PER_ELEMENT ?? 'none')
  return `${width} ${link ? 'linked' : 'own'} ${write}`
}

/** A start for the cursor's own fields that no variable's name has. */
function freePrefix(accesses: readonly Access[]): string {
  let prefix = '$'
  while (accesses.some(({ name }) => name.startsWith(prefix))) prefix += '$'
  return prefix
}

/** The source of one variable: the fields that the cursor takes from its access, and its property. */
function writeVariable(access: Access, index: number, prefix: string, isStructural: boolean): [string, string] {
  const fields = new Map<string, string>()
  const field = (path: string): string => {
    if (!fields.has(path)) fields.set(path, `this.${prefix}${index}_${fields.size}`)
    return fields.get(path) as string
  }
  // A birth may replace an array in the middle of a call, so a structural model looks it up each time.
  const array = (owner: string, name: string): string =>
    isStructural ? `${field(owner)}.${name}` : field(`${owner}.${name}`)
  const { readColumn, link, writeColumn, isFlag } = access
  const row = `this.${prefix}frame.row`
  const test = isFlag ? ' === 1' : ''
  let get = `return ${field('reader')}.get()`
  if (readColumn && !link) get = `return ${array('readColumn', 'values')}[${row}]${test}`
  else if (readColumn) {
    get = `const row = ${array('link', 'rows')}[${row}]
    if (row > 0) return ${array('readColumn', 'values')}[row - 1]${test}
    ${get}`
  }
  let set = `${field('writer')}.set(value)`
  if (writeColumn) {
    const column = writeColumn === readColumn ? 'readColumn' : 'writeColumn'
    set = `if (${field(column)}.isPlain === true) ${array(column, 'values')}[${row}] = value; else ${set}`
  }
  return [
    Array.from(fields, ([path, name]) => `${name} = accesses[${index}].${path}`).join('; '),
    `Object.defineProperty(Cursor.prototype, names[${index}], { get() { ${get} }, set(value) { ${set} } })`,
  ]
}

/** The body of a function of `run` and `names` that gives one model's cursor class and its pass. */
export function writeKit(accesses: readonly Access[], isStructural: boolean): string {
  const prefix = freePrefix(accesses)
  const variables = accesses.map((access, index) => writeVariable(access, index, prefix, isStructural))
  return `class Cursor {
  constructor(frame, accesses) {
    this.${prefix}frame = frame
    ${variables.map(([fields]) => fields).join('\n    ')}
    Object.preventExtensions(this)
  }
}
${variables.map(([, property]) => property).join('\n')}
return {
  Cursor,
  pass(cursor, parameters, from, to, isMixed) {
    const frame = cursor.${prefix}frame
    for (let row = from | 0, end = to | 0; row < end; row++) {
      if (isMixed && !frame.includes(row)) continue
      frame.row = row
      run(cursor, parameters, frame)
      ${isStructural ? 'frame.afterCall()' : ''}
    }
  },
}`
}

export const FIXED_PASS_NAMES = ['run', 'cursor', 'parameters', 'frame', 'nodes', 'entryOf', 'entry']

/**
 * The body of a function that gives a pass over one cursor. Compiled afresh, it is the only closure of its source, so
 * the JIT takes the cursor, its arrays and the parameters for constants.
 */
export const FIXED_PASS = `function whole(from, to) {
  for (let row = from | 0, end = to | 0; row < end; row++) {
    frame.row = row
    run(cursor, parameters, frame)
  }
}
function mixed(from, to) {
  for (let row = from | 0, end = to | 0; row < end; row++) {
    if (entryOf[nodes[row]] !== entry) continue
    frame.row = row
    run(cursor, parameters, frame)
  }
}
return (from, to, isMixed) => (isMixed ? mixed(from, to) : whole(from, to))`
